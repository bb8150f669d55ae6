import { absoluteSum } from "../arrays.js";
import { DataError, type Warning } from "../errors.js";

export type Cell = number | bigint | string | boolean | Date | null | undefined;

/** A column of repeated labels, stored once each. Readers return text in this form. */
export interface Factor {
  /** Each row's index into `levels`; negative if it is missing. */
  codes: ArrayLike<number>;
  levels: readonly string[];
  /** The number behind each level. With it the column is numeric, and its labels tell ids apart and name them. */
  values?: ArrayLike<number>;
  /** Whether the caller declares it a factor. Its levels are then never numerals, and they keep their order. */
  categorical?: boolean;
  /** Why a reader could not make sense of the column. It becomes an error when a model uses the column, and not before. */
  fault?: Warning;
}

export type ColumnInput = ArrayLike<Cell> | Factor;

/** A table's column, read. Missing numbers are NaN. */
export type Column = Float64Array | Factor;

export function isFactor(column: unknown): column is Factor {
  return typeof column === "object" && column !== null && "codes" in column && "levels" in column;
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && value !== null && typeof (value as ArrayLike<unknown>).length === "number";
}

export function isNumberArray(value: unknown): value is ArrayLike<number> {
  return (
    ArrayBuffer.isView(value) &&
    "length" in value &&
    !(value instanceof BigInt64Array || value instanceof BigUint64Array)
  );
}

export function lengthOf(column: ColumnInput): number {
  return isFactor(column) ? column.codes.length : column.length;
}

export function readColumn(name: string, input: ColumnInput): Column {
  if (input instanceof Float64Array) return input;
  if (isFactor(input)) return checkedFactor(name, input);
  if (isNumberArray(input)) return new Float64Array(input);
  const numbers = new Float64Array(input.length);
  for (let row = 0; row < input.length; row++) {
    const cell = input[row];
    if (typeof cell === "number") numbers[row] = cell;
    else if (typeof cell === "boolean" || isSafeBigInt(cell)) numbers[row] = Number(cell);
    else if (isMissing(cell)) numbers[row] = Number.NaN;
    else return readLabels(name, input);
  }
  return numbers;
}

function isSafeBigInt(cell: Cell): boolean {
  return typeof cell === "bigint" && Number.isSafeInteger(Number(cell));
}

function isMissing(cell: Cell): boolean {
  return (
    cell === null || cell === undefined || cell === "" || Number.isNaN(cell instanceof Date ? cell.getTime() : cell)
  );
}

/** Text, and values that a double would not keep apart or name well: big integers and dates. */
export function readLabels(name: string, cells: ArrayLike<Cell>): Factor {
  const codes = new Int32Array(cells.length);
  const codeOf = new Map<Cell, number>();
  const levels: string[] = [];
  const values: number[] = [];
  let numeric = true;
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row];
    const key = cell instanceof Date || isSafeBigInt(cell) ? Number(cell) : cell;
    let code = isMissing(cell) ? -1 : codeOf.get(key);
    if (code === undefined) {
      if (!["string", "number", "bigint", "boolean"].includes(typeof key)) {
        throw new DataError(
          "unsupported-column",
          `Column "${name}" holds an object in row ${row + 1}. Give numbers or text.`,
        );
      }
      code = levels.length;
      codeOf.set(key, code);
      levels.push(cell instanceof Date ? dateLabel(cell) : String(cell));
      values.push(Number(key));
      if (typeof cell === "string") numeric = false;
    }
    codes[row] = code;
  }
  return numeric ? { codes, levels, values } : { codes, levels };
}

export function dateLabel(date: Date): string {
  return Number.isNaN(date.getTime()) ? "" : date.toISOString().replace("T00:00:00.000Z", "");
}

function checkedFactor(name: string, factor: Factor): Factor {
  const { codes, levels, values, fault } = factor;
  if (fault) throw new DataError(fault.code, fault.message);
  let valid = Array.isArray(levels) && isArrayLike(codes) && (!values || values.length === levels.length);
  for (let row = 0; valid && row < codes.length; row++)
    valid = Number.isInteger(codes[row]) && codes[row] < levels.length;
  if (valid) return factor;
  throw new DataError(
    "unsupported-column",
    `Column "${name}" needs whole-number codes below its number of levels, and one value a level if any.`,
  );
}

/** Sets the flag of each missing row, among those listed or else all, and returns how many there are. */
export function flagMissing(column: Column, flags: Uint8Array, rows?: Int32Array): number {
  let count = 0;
  if (rows) {
    for (const row of rows)
      if (isFactor(column) ? column.codes[row] < 0 : Number.isNaN(column[row])) count += flags[row] = 1;
  } else if (isFactor(column)) {
    const { codes } = column;
    for (let row = 0; row < flags.length; row++) if (codes[row] < 0) count += flags[row] = 1;
  } else if (Number.isNaN(absoluteSum(column))) {
    for (let row = 0; row < flags.length; row++) if (Number.isNaN(column[row])) count += flags[row] = 1;
  }
  return count;
}

/** The listed rows of some numbers, with no copy if that is all of them. */
export function pickRows(values: ArrayLike<number>, rows: Int32Array): Float64Array {
  if (values instanceof Float64Array && isEveryRow(rows, values.length)) return values;
  const picked = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = values[rows[at]];
  return picked;
}

const withRepeats = new WeakMap<Int32Array, boolean>();

/** For indices in order. Their count alone does not tell, since repeated rows can make up for dropped ones. */
export function isEveryRow(rows: Int32Array, length: number): boolean {
  if (rows.length !== length) return false;
  if (!withRepeats.has(rows)) {
    let at = 0;
    while (at < length && rows[at] === at) at++;
    withRepeats.set(rows, at < length);
  }
  return !withRepeats.get(rows);
}
