// Comparisons of text, value labels and dates. Missing values and faults are marked as in evaluate.ts.
import { cached } from "../arrays.js";
import { DataError, listed, suggestion, type Warning, warnOnce } from "../errors.js";
import type { Panel } from "../sample/panel.js";
import { type Column, type Factor, isFactor } from "../table/column.js";
import { daysOf, holdsDates, levelDays, storedDays } from "../table/dates.js";
import type { TableView } from "../table/table.js";
import { isText, levelNumbers } from "../table/text-column.js";
import type { Expression } from "./arithmetic.js";
import { COMPARISONS, columnsIn, type ExpressionOf, isStoredColumn, OPERATORS, type Operator } from "./arithmetic.js";
import { combine, FAULT, isFault } from "./logic.js";

/** Some rows of a column. A row of -1 is missing. */
export interface Cells {
  name: string;
  column: Column;
  rows: Int32Array;
}

/** The column behind `x` or `lag(x)`, and the row of it that each of `rows` reads. Nothing for other expressions. */
export function cellsOf(expression: Expression, table: TableView, rows: Int32Array, panel?: Panel): Cells | undefined {
  if (expression.kind === "column") return { name: expression.name, column: table.column(expression.name), rows };
  if (expression.kind !== "lag" || !isStoredColumn(expression)) return undefined;
  return cellsOf(expression.argument, table, (panel as Panel).lagged(rows, expression.periods), panel);
}

/** The column behind `x` or `lag(x)`. */
export function storedColumn(expression: Expression, table: TableView): Column | undefined {
  return isStoredColumn(expression) ? table.column(columnsIn(expression)[0]) : undefined;
}

/** For each row, the value that is given for its level. */
export function lookUp({ codes }: Factor, rows: Int32Array, byLevel: ArrayLike<number>): Float64Array {
  const values = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) {
    const code = rows[at] < 0 ? -1 : codes[rows[at]];
    values[at] = code < 0 ? Number.NaN : byLevel[code];
  }
  return values;
}

const isEquality = (operator: Operator): boolean => operator === "==" || operator === "!=";

/** A column against a label or a date. With `isStrict`, text that is no date is an error at once, and not a fault. */
export function withQuoted(
  cells: Cells,
  { operator, text }: ExpressionOf<"quoted">,
  isStrict: boolean,
  warnings: Warning[],
): Float64Array {
  const [values, wanted] = isEquality(operator)
    ? [matchTexts(cells, [text], []), 1]
    : [daysIn(cells, text, isStrict), daysOf(text)];
  const compare = (value: number): number => OPERATORS[operator](value, wanted);
  const isWholeDay = COMPARISONS.includes(operator) && !isEquality(operator) && Number.isInteger(wanted);
  const movesWithZone = (day: number): boolean => Number.isFinite(day) && compare(day) !== compare(Math.round(day));
  if (isWholeDay && values.some(movesWithZone) && shareTimeOfDay(values)) {
    const message = `The times in "${cells.name}" look like midnights in another time zone, but "${text}" is midnight in UTC, so a day falls on the wrong side of it. Store plain dates, or give the zone, as in "2020-03-01 00:00+01:00".`;
    warnOnce(warnings, { code: "time-zone", message });
  }
  return combine(values, values, compare);
}

/** To within the hour of summer time. */
function shareTimeOfDay(days: Float64Array): boolean {
  const first = days.find(Number.isFinite) ?? 0;
  return days.every((day) => !(Math.abs(day - first - Math.round(day - first)) * 24 > 1.001));
}

/** 1 where a cell is one of the texts, or the same date as one. A text that no row holds is likely to be a slip. */
export function matchTexts(cells: Cells, texts: readonly string[], warnings: Warning[]): Float64Array {
  const { name, column, rows } = cells;
  const days = texts.map(daysOf).filter((day) => !Number.isNaN(day));
  if (!isFactor(column) && days.length === texts.length) {
    const values = daysIn(cells, texts[0], false);
    return combine(values, values, (day) => Number(days.includes(day)));
  }
  const levels = isFactor(column) ? column.levels : [];
  const held = new Set<string | number>([...levels, ...(days.length > 0 ? levels.map(daysOf) : [])]);
  held.delete(Number.NaN);
  const absent = texts.filter((text) => !held.has(text) && !held.has(daysOf(text)));
  if (absent.length > 0) {
    const hint =
      absent[0] === ""
        ? ` Empty text is missing: write is.na(${name}).`
        : suggestion(absent[0], levels) || " It holds numbers: write them without quotes.";
    const message = `Column "${name}" never holds the text ${listed(absent.map((text) => `"${text}"`))}.${hint}`;
    if (absent.length === texts.length || !isFactor(column)) throw new DataError("unknown-level", message);
    warnOnce(warnings, { code: "unknown-level", message });
  }
  const isMatch = (level: string): boolean =>
    texts.includes(level) || (days.length > 0 && days.includes(daysOf(level)));
  return lookUp(
    column as Factor,
    rows,
    levels.map((level) => Number(isMatch(level))),
  );
}

/** Two columns of dates, or two of text, as in origin != destination. Nothing if they compare as numbers. */
export function compareLabels(
  left: Cells,
  operator: Operator,
  right: Cells,
  isStrict: boolean,
): Float64Array | undefined {
  const sides = [left, right];
  if (sides.every(({ column }) => holdsDates(column)))
    return combine(daysIn(left, right.name, isStrict), daysIn(right, left.name, isStrict), OPERATORS[operator]);
  const areLabels = sides.every(({ column }) => isFactor(column)) && sides.some(({ column }) => isText(column));
  if (!isEquality(operator) || !areLabels) return undefined;
  const ids = new Map<string | number, number>();
  const [a, b] = sides.map(({ column, rows }) => {
    const { levels } = column as Factor;
    // Numerals are equal if their numbers are, but long ids that share a double are not.
    const numbers = levelNumbers({ codes: [], levels });
    const keyOf = (level: string, at: number): string | number =>
      Math.abs(numbers[at]) <= Number.MAX_SAFE_INTEGER ? numbers[at] : level;
    return lookUp(
      column as Factor,
      rows,
      levels.map((level, at) => cached(ids, keyOf(level, at), () => ids.size)),
    );
  });
  return combine(a, b, OPERATORS[operator]);
}

/** Days since 1970. `other` is what they are to be compared with. */
function daysIn({ name, column, rows }: Cells, other: string, isStrict: boolean): Float64Array {
  if (!isText(column) && !holdsDates(column)) {
    throw new DataError(
      "not-a-date",
      `Column "${name}" holds numbers, not dates, so it cannot be compared with "${other}". Write a number in the column's own units.`,
    );
  }
  if (!isFactor(column)) return storedDays(column as Float64Array, rows);
  const days = lookUp(
    column,
    rows,
    levelDays(column).map((day) => (Number.isNaN(day) ? FAULT : day)),
  );
  const row = isStrict ? rows[days.findIndex(isFault)] : undefined;
  if (row === undefined) return days;
  throw new DataError(
    "not-a-date",
    `Column "${name}" should hold dates such as 2020-03-01, but row ${row + 1} has "${column.levels[column.codes[row]]}". Write its dates year first.`,
  );
}
