// What the cells of a column mean. It is decided once all are known, so no result depends on the order of the rows.
import type { Column, Factor } from "../../table/column.js";
import { type DecimalMark, type ReadOptions, theOption } from "../options.js";
import { withMissing } from "../overrides.js";
import type { Reading } from "../reading.js";
import { confirmMark, type Kind, likeliestMark } from "./column-mark.js";
import { type FileMark, isIdSpelling, markOf, standardNumeral } from "./numerals.js";
import { firstRowOf, type RawColumn, toFactor, toNumbers } from "./raw-column.js";

/** The World Bank writes `..`, and Eurostat `:`, at times with a flag. */
const MISSING = /^(?:NA|NaN|nan|#N\/A|NULL|null|<NA>|\.[a-z]?|\.{2,3}|…|:(?: [a-z]{1,3})?)$/;
const INFINITE = /^[+-]?inf(?:inity)?$/i;
const LOGICAL = /^(?:true|false)$/i;

export function isMissingText(text: string, { missing }: ReadOptions): boolean {
  return text === "" || (missing ? missing.includes(text) : MISSING.test(text));
}

/** Nothing if the column has a fault, which `reading` then holds. */
export function interpretColumn(name: string, raw: RawColumn, file: FileMark, reading: Reading): Column | undefined {
  const { missing, text } = reading.options;
  if (text?.includes(name)) {
    const labels = raw.cells.map((_, at) => raw.textOf(at));
    return toFactor(
      raw,
      labels.map((label) => (label === "" || missing?.includes(label) ? undefined : label)),
    );
  }
  const kinds = raw.cells.map((cell): Kind => {
    if (typeof cell === "number") return "number";
    if (isMissingText(cell, reading.options)) return "missing";
    return INFINITE.test(cell) ? "neither" : markOf(cell);
  });
  const mark = likeliestMark(raw, kinds, file, reading);
  if (kinds.includes("word"))
    return withMissing(logicalColumn(raw, kinds) ?? textColumn(name, raw, kinds, mark, reading), reading.options);
  if (!confirmMark(name, raw, kinds, mark, file, reading)) return undefined;
  return withMissing(numericColumn(raw, kinds, mark), reading.options);
}

/** TRUE and FALSE as 1 and 0, unless they stand among other values. */
function logicalColumn(raw: RawColumn, kinds: readonly Kind[]): Float64Array | undefined {
  const fits = (cell: string | number, at: number): boolean =>
    kinds[at] === "missing" || cell === 0 || cell === 1 || LOGICAL.test(String(cell));
  if (raw.numbers || !raw.cells.every(fits)) return undefined;
  const value = (cell: string | number, at: number): number =>
    kinds[at] === "missing" ? Number.NaN : Number(/^[t1]/i.test(String(cell)));
  return toNumbers(raw, Float64Array.from(raw.cells, value));
}

function numericColumn(raw: RawColumn, kinds: readonly Kind[], mark: DecimalMark): Column {
  const values = new Float64Array(raw.cells.length).fill(Number.NaN);
  const numerals = new Map<number, string>();
  raw.cells.forEach((cell, at) => {
    if (typeof cell === "number") values[at] = cell;
    else if (kinds[at] !== "missing") {
      const numeral = standardNumeral(cell, mark) ?? cell.replace(/inf.*/i, "Infinity");
      numerals.set(at, numeral);
      values[at] = Number(numeral);
    }
  });
  if (![...numerals.values()].some(isIdSpelling) && !zerosTellApart(raw, numerals, values))
    return toNumbers(raw, values);
  const labels = raw.cells.map((cell, at) => {
    if (kinds[at] === "missing") return undefined;
    const numeral = numerals.get(at) ?? (raw.numbers ? raw.spell(cell as number) : String(cell));
    return isIdSpelling(numeral) || hasTrailingZero(numeral) ? numeral : String(values[at]);
  });
  const spell = (value: number): string => (hasTrailingZero(raw.spell(value)) ? raw.spell(value) : String(value));
  const factor = toFactor({ ...raw, spell }, labels);
  return { ...factor, values: Float64Array.from(factor.levels, Number) };
}

/** As in 1.10. A whole number such as 7.0 is just 7. */
function hasTrailingZero(numeral: string): boolean {
  return numeral.endsWith("0") && /^[+-]?\d*\.\d+$/.test(numeral) && !Number.isInteger(Number(numeral));
}

/** Whether the column holds both 1.1 and 1.10, say. No program writes a measurement both ways, so they are codes. */
function zerosTellApart(raw: RawColumn, numerals: Map<number, string>, values: Float64Array): boolean {
  const spellings = new Map<number, string>();
  for (const [at, numeral] of numerals) {
    if (Number.isInteger(values[at])) continue;
    const spelling = hasTrailingZero(numeral) ? numeral : "";
    if ((spellings.get(values[at]) ?? spelling) !== spelling) return true;
    spellings.set(values[at], spelling);
  }
  if (spellings.size === 0) return false;
  const differs = (value: string | number): boolean => {
    const spelling = spellings.get(value as number);
    if (spelling === undefined) return false;
    const plain = raw.spell(value as number);
    return spelling !== (hasTrailingZero(plain) ? plain : "");
  };
  return raw.cells.some(differs) || (raw.numbers?.some(differs) ?? false);
}

function textColumn(name: string, raw: RawColumn, kinds: readonly Kind[], mark: DecimalMark, reading: Reading): Factor {
  const guessed = reading.options.missing === undefined;
  const labels = raw.cells.map((cell, at) =>
    kinds[at] === "missing" && !(guessed && cell !== "" && raw.isQuoted(at)) ? undefined : raw.textOf(at),
  );
  if (guessed) warnOfNamibia(name, raw, labels, reading);
  if (!isMostlyNumerals(raw, kinds)) return toFactor(raw, labels);
  // Numbers with a stray word. In standard spelling they let a fit name the word, and not the first decimal comma.
  const standard = labels.map((label, at) =>
    kinds[at] === "missing" || label === undefined ? undefined : (standardNumeral(label, mark) ?? label),
  );
  return toFactor(raw, standard);
}

function isMostlyNumerals({ codes, numbers }: RawColumn, kinds: readonly Kind[]): boolean {
  const votes = kinds.map((kind) => (kind === "missing" ? 0 : kind === "word" ? -1 : 1));
  if (!numbers && !votes.includes(1)) return false;
  return codes.reduce((lead, code) => lead + votes[code], (numbers ?? codes).length - codes.length) > 0;
}

function warnOfNamibia(name: string, raw: RawColumn, labels: readonly (string | undefined)[], reading: Reading): void {
  const bare = raw.cells.indexOf("NA");
  if (bare < 0 || labels.includes("NA")) return;
  const present = labels.filter((label) => label !== undefined);
  if (2 * present.filter((label) => /^[A-Z]{2}$/.test(label)).length <= present.length) return;
  reading.warn(
    "ambiguous-missing",
    `Column "${name}" holds two-letter codes, and NA (first in row ${firstRowOf(raw, bare)}) was read as missing. If it is Namibia, name the column in ${theOption("text")}; if not, list NA in ${theOption("missing")}.`,
  );
}
