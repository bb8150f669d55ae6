// Finds the header among the first rows of a text file or a sheet.
import { counted } from "../../errors.js";
import { theOption } from "../options.js";
import type { Chosen, Reading } from "../reading.js";
import { markOf } from "./numerals.js";

export interface SampleRow {
  /** Where it starts, counted from 1. */
  line: number;
  cells: string[];
}

export interface Header {
  /** Its place in the sample. */
  at: number;
  /** Columns with neither a name nor a value are left out. */
  columns: Chosen[];
  /** The fields that a row must have. Any more must be empty. */
  width: number;
}

export const SAMPLE_ROWS = 100;
/** A header of years is looked for in this many rows. */
const YEAR_ROWS = 10;

/** The value that occurs most often, or of several, the largest. */
export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

const filled = ({ cells }: SampleRow): number => cells.filter((cell) => cell !== "").length;
const numeralsOf = ({ cells }: SampleRow): string[] => cells.filter((cell) => markOf(cell) !== "word");
const isComment = ({ cells }: SampleRow): boolean => cells[0].startsWith("#");
const extent = ({ cells }: SampleRow): number => cells.findLastIndex((cell) => cell !== "") + 1;

/** `rows` has no empty row, and starts below any lines that the caller skips. */
export function findHeader(
  rows: readonly SampleRow[],
  reading: Reading,
  namesAt = (at: number): string[] => rows[at].cells,
): Header {
  if (rows.length === 0) throw reading.error("it has no header and no rows.");
  const at = reading.options.skip === undefined ? belowTitle(rows) : 0;
  if (at > 0) {
    reading.warn(
      "title-skipped",
      `Line ${rows[at].line} was taken for the header, and ${counted(at, "line")} of text above it skipped. If that is wrong, set ${theOption("skip")}.`,
    );
  }
  const body = rows.slice(at + 1);
  const names = namesAt(at).map((name) => name.normalize());
  if (hasRowNames(rows[at], body)) {
    names.unshift("");
    if (!body.every(({ cells }, row) => cells[0] === String(row + 1))) {
      reading.warn(
        "row-names-guessed",
        "The header is one name short, so the first column was taken for row names, as R writes them. If it is not, complete the header.",
      );
    }
  }
  const columns = names.flatMap((name, index) => {
    if (name !== "") return [{ name, index }];
    return body.some(({ cells }) => cells[index]) ? [{ name: `...${index + 1}`, index }] : [];
  });
  return { at, columns, width: (columns.at(-1)?.index ?? 0) + 1 };
}

function belowTitle(rows: readonly SampleRow[]): number {
  const width = commonest(rows.map(({ cells }) => cells.length));
  const usual = commonest(rows.filter(({ cells }) => cells.length === width).map(filled));
  // A header may leave one column unnamed, as it does for row names.
  const isFull = (row: SampleRow): boolean =>
    row.cells.length >= width && extent(row) <= width && filled(row) >= usual - 1;
  const isWide = (row: SampleRow): boolean => 2 * filled(row) > usual || (isFull(row) && row.cells[0] === "");
  const first = Math.max(0, rows.findIndex(isWide));
  // Years are names if no other row near them is years alone, as it would be if they were data.
  const years = rows.slice(0, first + YEAR_ROWS).filter((row) => isFull(row) && isYears(numeralsOf(row)));
  const hasNumbers = (row: SampleRow): boolean =>
    numeralsOf(row).length > 0 && !(years.length === 1 && row === years[0]);
  const firstData = rows.findIndex((row, at) => at >= first && hasNumbers(row) && isFull(row) && !isComment(row));
  // Names above a row of numbers are a header that is too short, and the error will say so.
  if (first > 0 && firstData === first && filled(rows[first - 1]) > 1 && !hasNumbers(rows[first - 1])) return first - 1;
  // A title with commas, or a row of group headings, is wide too. Then a fuller row of words follows it.
  let at = first;
  for (let next = first + 1; next < firstData; next++) {
    const isTitle = isComment(rows[at]) || (!isFull(rows[at]) && filled(rows[at]) !== filled(rows[next]));
    if (isTitle && !hasNumbers(rows[next]) && filled(rows[next]) >= usual - 1) at = next;
  }
  return at;
}

/** Whether they are years, in rising or falling order. */
function isYears(numerals: readonly string[]): boolean {
  if (numerals.length === 0 || !numerals.every((numeral) => /^(?:1[5-9]|2[01])\d\d$/.test(numeral))) return false;
  const steps = new Set(numerals.slice(1).map((year, at) => Math.sign(Number(year) - Number(numerals[at]))));
  return steps.size <= 1 && !steps.has(0);
}

/** R's write.table() gives the column of row names no place in the header. */
function hasRowNames({ cells: names }: SampleRow, body: readonly SampleRow[]): boolean {
  return (
    commonest(body.map(({ cells }) => cells.length)) === names.length + 1 &&
    body[0].cells.length === names.length + 1 &&
    body.some(({ cells }) => cells[names.length]) &&
    new Set(body.map(({ cells }) => cells[0])).size === body.length
  );
}

/** A row of sums would pass for one more observation. */
export function warnOfTotal(firstCell: string, line: number, reading: Reading): void {
  if (!/^(?:grand )?(?:totals?|sum):?$/i.test(firstCell)) return;
  reading.warn(
    "total-row",
    `The last row (line ${line}) starts with "${firstCell}", and was read as data. If it sums the others, delete it.`,
  );
}
