// What to make of text where a number or a factor is wanted.
import { counted, DataError, type Warning } from "../errors.js";
import { CURRENCY, PUNCTUATION } from "./characters.js";
import { type Column, type Factor, isFactor, pickRows } from "./column.js";

const NUMERAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;
/** A number with a unit or a separator that text keeps and `Number` does not take: 12%, $5 or 1,5. */
const AMOUNT = new RegExp(
  String.raw`^\s*(?:[+-]?[${CURRENCY}]\s?[+-]?\d[\d.,]*|[+-]?\d[\d.,]*\s?[%${CURRENCY}]|[+-]?\d+,\d+)\s*$`,
);
/** A number with a statistical office's flag, a footnote or a bound: 18 p, 18.5e, 18 (b), 18*, or <0.5. */
const FLAGGED =
  /^\s*(?:[+-]?\d[\d.,]*(?:\s+[bcdefimnprsuz]{1,3}|\s*[*†]+|\s*[([][a-z]{1,3}[)\]])|[+-]?\d*\.\d+\s?[a-z]|[<>]\s?\d*\.\d+)\s*$/i;
/** What tables print where they have no number: punctuation alone, or a usual abbreviation. */
const NO_NUMBER = new RegExp(
  String.raw`^\s*(?:[${PUNCTUATION}\s−]+|: [a-z]+|#?n[./]?[ad]\.?|nan|null|missing|x|\([a-z]{1,2}\))\s*$`,
  "i",
);
/** More distinct numerals than this are likelier to be measurements than codes. */
const MOST_NUMERAL_CODES = 50;

function wordError(name: string, factor: Factor, row: number, mend: string): DataError {
  const text = factor.levels[factor.codes[row]];
  return new DataError(
    "not-numeric",
    `Column "${name}" should hold numbers, but row ${row + 1} has the text "${text}". ${mend}`,
  );
}

/** The number behind each level, or NaN for a word. */
export function levelNumbers({ levels, values }: Factor): number[] {
  return values ? Array.from(values) : levels.map((level) => (NUMERAL.test(level) ? Number(level) : Number.NaN));
}

/** The numbers of a column on the given rows, none of them missing. */
export function numbersOf(name: string, column: Column, rows: Int32Array): Float64Array {
  if (!isFactor(column)) return pickRows(column, rows);
  const values = levelNumbers(column);
  const numbers = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    numbers[at] = values[column.codes[rows[at]]];
    if (Number.isNaN(numbers[at])) throw wordError(name, column, rows[at], "Correct that cell, or mark it as missing.");
  }
  return numbers;
}

export function isText(column: Column): column is Factor {
  return isFactor(column) && !column.values;
}

/** Counts the rows that are present and those that are numerals. `firstWord` is the first other row, or -1. */
function countCells({ codes, levels }: Factor): Record<"present" | "distinct" | "numerals" | "firstWord", number> {
  const isNumeral = levels.map((level) => NUMERAL.test(level));
  const seen = new Uint8Array(levels.length);
  const counts = { present: 0, distinct: 0, numerals: 0, firstWord: -1 };
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code < 0) continue;
    counts.present++;
    counts.distinct += 1 - seen[code];
    seen[code] = 1;
    if (isNumeral[code]) counts.numerals++;
    else if (counts.firstWord < 0) counts.firstWord = row;
  }
  return counts;
}

/** The first word of a text column that is mostly numerals. Rows count from 1. */
export function strayWord(factor: Factor): { row: number; text: string } | undefined {
  const { present, numerals, firstWord } = countCells(factor);
  if (firstWord < 0 || 2 * numerals <= present) return undefined;
  return { row: firstWord + 1, text: factor.levels[factor.codes[firstWord]] };
}

/** Whether a text column names its rows rather than sorts them: words, with a level for most rows. */
export function namesRows(column: Column): boolean {
  if (!isText(column)) return false;
  const { present, distinct, numerals } = countCells(column);
  return (
    2 * numerals <= present && 2 * distinct > present && !mostLevelsAre(AMOUNT, column) && !isMarkedNumbers(column)
  );
}

/** A file's factor, in its own order. But R makes one of numbers with a stray word too, so that stays open to doubt. */
export function asDeclared(factor: Factor): Factor {
  const isDoubtful = factor.levels.length > MOST_NUMERAL_CODES && factor.levels.some((level) => /^\W*\d/.test(level));
  return isDoubtful || (isMarkedNumbers(factor) && factor.levels.some((level) => !Number.isInteger(Number(level))))
    ? factor
    : { ...factor, categorical: true };
}

/** Text is a factor, unless it looks like numbers gone wrong. Then the caller must say which it is. */
export function checkTextFactor(name: string, factor: Factor, warnings: Warning[]): void {
  if (factor.categorical) return;
  const { present, distinct, numerals, firstWord } = countCells(factor);
  const asFactor = `If it holds categories, write factor(${name}).`;
  if (numerals === present) {
    if (distinct > MOST_NUMERAL_CODES || factor.levels.some((level) => !Number.isInteger(Number(level)))) {
      throw new DataError(
        "numbers-as-text",
        `Column "${name}" holds numbers written as text. Convert it, or write I(${name}). ${asFactor}`,
      );
    }
    warnings.push({
      code: "numerals-as-factor",
      message: `Column "${name}" holds whole numbers written as text, and enters as a factor. Write I(${name}) for the numbers.`,
    });
  } else if (
    2 * numerals > present ||
    (numerals > 0 && distinct > MOST_NUMERAL_CODES && mostLevelsAre(NUMERAL, factor))
  ) {
    throw wordError(name, factor, firstWord, `Correct that cell, or mark it as missing. ${asFactor}`);
  } else if (mostLevelsAre(AMOUNT, factor)) {
    throw wordError(name, factor, firstWord, `Write plain numbers, with no unit or comma. ${asFactor}`);
  } else if (isMarkedNumbers(factor)) {
    throw wordError(name, factor, firstWord, `Remove the flags, or mark such cells as missing. ${asFactor}`);
  } else if (2 * distinct > present && distinct > MOST_NUMERAL_CODES) {
    const counts = `It has ${counted(distinct, "different value")} in ${counted(present, "row")}.`;
    throw wordError(name, factor, firstWord, `${counts} ${asFactor}`);
  }
}

/** Numbers among flags or marks, however few rows hold a plain one. Fractions are seldom categories, whatever the word. */
function isMarkedNumbers({ levels }: Factor): boolean {
  const numbers = levels.filter((level) => NUMERAL.test(level) || AMOUNT.test(level) || FLAGGED.test(level));
  if (numbers.length === 0) return false;
  const words = levels.length - numbers.length - levels.filter((level) => NO_NUMBER.test(level)).length;
  return words === 0 || (numbers.length > 2 * words && numbers.some((level) => /\.\d/.test(level)));
}

function mostLevelsAre(pattern: RegExp, { levels }: Factor): boolean {
  return 2 * levels.filter((level) => pattern.test(level)).length > levels.length;
}
