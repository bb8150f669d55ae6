import { listed, suggestion, UsageError } from "../../errors.js";
import type { Column } from "../../table/column.js";
import { findHeader, SAMPLE_ROWS, warnOfTotal } from "../cells/header.js";
import { MOST_NOTES, mayBeNote, opensNotes, warnOfNotes } from "../cells/notes.js";
import { guessMark } from "../cells/numerals.js";
import { theOption } from "../options.js";
import type { Chosen, Contents, Reading } from "../reading.js";
import { allBytes, type Input } from "../source.js";
import { sheetColumn, textOf } from "./column.js";
import type { Grid, SheetRow } from "./sheet.js";
import { type Sheet, Workbook } from "./workbook.js";

/** A sheet is read as its export to CSV would be, except that its numbers are never in doubt. */
export async function readXlsx(input: Input, reading: Reading): Promise<Contents> {
  const { options } = reading;
  const archive = await allBytes(input, reading, "Save the sheet as CSV.");
  const [sheet, grid] = await reading.decoding("xlsx", () => pickSheet(new Workbook(archive, reading), reading));
  reading.warnings.push(...grid.warnings);
  const rows = grid.rows.filter(({ line }) => line > (options.skip ?? 0));
  const sample = rows
    .slice(0, SAMPLE_ROWS)
    .map(({ line, cells }) => ({ line, cells: Array.from({ length: grid.width }, (_, at) => textOf(cells[at])) }));
  const { at, columns } = findHeader(sample, reading);
  const end = endOfTable(rows, at, columns, reading);
  const body = rows.slice(at + 1, end).map(({ cells }) => cells);
  const texts = body.slice(0, SAMPLE_ROWS).flatMap((cells) => cells.filter((cell) => typeof cell === "string"));
  const mark = guessMark(texts, options.decimal);
  const names = columns.map(({ name }) => name);
  const table = new Map<string, Column>();
  for (const { name, index } of reading.choose(names)) {
    const cells = body.map((row) => row[columns[index].index]);
    const column = sheetColumn(name, cells, mark, reading);
    if (column) table.set(name, column);
  }
  const last = rows[end - 1];
  warnOfTotal(textOf(last.cells.find((cell) => cell !== undefined)), last.line, reading);
  return { table, rows: body.length, names, dialect: { sheet: sheet.name, skip: rows[at].line - 1 } };
}

/** Where the notes below the table start, or the number of rows. */
function endOfTable(rows: readonly SheetRow[], header: number, columns: readonly Chosen[], reading: Reading): number {
  const textsAt = (at: number): string[] => columns.map(({ index }) => textOf(rows[at].cells[index]));
  let end = rows.length;
  const highest = Math.max(header + 1, rows.length - MOST_NOTES);
  for (let at = rows.length - 1; at >= highest && mayBeNote(textsAt(at), columns.length); at--)
    if (opensNotes(textsAt(at), rows[at].line > rows[at - 1].line + 1)) end = at;
  if (end < rows.length) warnOfNotes(rows.length - end, rows[end].line, textsAt(end)[0], reading);
  return end;
}

/** The one that was asked for, or else the first visible one that holds a table. */
function pickSheet(workbook: Workbook, reading: Reading): [Sheet, Grid] {
  const { sheets } = workbook;
  const wanted = reading.options.sheet;
  if (wanted !== undefined) {
    const sheet = sheets.find(({ name }) => name === wanted) ?? sheets[Number(wanted) - 1];
    if (sheet) return [sheet, workbook.gridOf(sheet)];
    const names = sheets.map(({ name }) => name);
    throw new UsageError("unknown-sheet", `There is no sheet "${wanted}".${suggestion(String(wanted), names)}`);
  }
  const visible = sheets.filter(({ hidden }) => !hidden);
  let first: [Sheet, Grid] | undefined;
  for (const sheet of visible) {
    const grid = workbook.gridOf(sheet);
    // A sheet of notes has one column, or one row.
    const isTable = grid.rows.length > 1 && grid.width > 1;
    if (isTable || (!first && grid.rows.length > 0)) first = [sheet, grid];
    if (isTable) break;
  }
  if (!first) throw reading.error("it has no visible sheet with any cells.");
  const others = visible.filter((sheet) => sheet !== first[0]).map(({ name }) => `"${name}"`);
  if (others.length > 0)
    reading.warn(
      "sheet-guessed",
      `Sheet "${first[0].name}" was read. For ${listed(others)}, set ${theOption("sheet")}.`,
    );
  return first;
}
