import { cached, indices } from "../arrays.js";
import { columnsFromRows } from "../engine/algebra.js";
import type { Arena } from "../engine/arena.js";
import { DataError, UsageError } from "../errors.js";
import type { Columns, Recipe } from "../formula/columns.js";
import { valuesOf } from "../formula/columns.js";
import { requireColumns, requireRoom } from "../limits.js";
import { sortByGroup } from "../sample/partition.js";
import { isEveryRow, isNumberArray, pickRows } from "../table/column.js";
import { badValue, type Numbers, requireFinite, requireLength, requireNumbers } from "../table/numeric-array.js";

export interface DenseMatrix {
  data: Numbers;
  rows: number;
  cols: number;
  order: "column" | "row";
  names?: readonly string[];
}

/** Compressed sparse columns, as in scipy and R's Matrix: column k is entries columnStarts[k] up to columnStarts[k + 1]. */
export interface SparseMatrix {
  data: Numbers;
  rows: number;
  cols: number;
  /** Ascending within each column. */
  rowIndices: Numbers;
  columnStarts: Numbers;
  names?: readonly string[];
}

/** Named columns, an array of rows, or one flat array. Columns without names are x1, x2, … */
export type Matrix = Readonly<Record<string, Numbers>> | readonly Numbers[] | DenseMatrix | SparseMatrix;

/** A matrix of `n` rows, of which `rows` are in the sample. Typed arrays are scanned for NaN only when a kernel meets one. */
export function matrixColumns(arena: Arena, label: string, matrix: Matrix, n: number, rows: Int32Array): Columns {
  const columns = readMatrix(arena, label, matrix, n);
  requireColumns(columns.names.length, label);
  if (isEveryRow(rows, n)) return columns;
  const { starts } = sortByGroup({ codes: rows, count: n });
  return { ...columns, recipes: columns.recipes.map((recipe) => onRows(recipe, rows, starts)) };
}

/** The caller's row i is the sample's rows from starts[i] up to starts[i + 1]: none, one, or its repeats. */
function onRows({ parts, rows: listed, values }: Recipe, rows: Int32Array, starts: Int32Array): Recipe {
  if (!listed || !values) return { parts: parts.map((part) => pickRows(valuesOf(part), rows)) };
  const [places, picked]: number[][] = [[], []];
  listed.forEach((row, entry) => {
    for (let place = starts[row]; place < starts[row + 1]; place++) {
      places.push(place);
      picked.push(values[entry]);
    }
  });
  return { parts, rows: Int32Array.from(places), values: Float64Array.from(picked) };
}

function readMatrix(arena: Arena, label: string, matrix: Matrix, n: number): Columns {
  if (typeof matrix !== "object" || matrix === null || ArrayBuffer.isView(matrix)) {
    throw new UsageError(
      "bad-option",
      `${label} must be named columns, an array of rows, or { data, rows, cols, order }.`,
    );
  }
  if (Array.isArray(matrix)) return fromRows(arena, label, matrix, n);
  if (typeof (matrix as DenseMatrix).rows !== "number") return fromNamed(label, matrix as Record<string, Numbers>, n);
  const flat = matrix as DenseMatrix | SparseMatrix;
  if (flat.rows !== n) throw new DataError("length-mismatch", `${label}.rows is ${flat.rows}, and should be ${n}.`);
  if (!Number.isInteger(flat.cols) || flat.cols < 0)
    throw new UsageError("bad-option", `${label}.cols must be a whole number.`);
  requireColumns(flat.cols, label);
  if (flat.names) requireLength(`${label}.names`, flat.names, flat.cols);
  const names = flat.names ? [...flat.names] : numbered(label, flat.cols);
  const recipes = "columnStarts" in flat ? fromSparse(label, flat) : fromDense(arena, label, flat);
  return { names, recipes, blame: () => requireFinite(`${label}.data`, flat.data) };
}

const numberedNames = new Map<string, string[]>();

/** Remembered, since making thousands of names anew is a noticeable part of a quick lasso. */
function numbered(label: string, count: number): string[] {
  const names = cached(numberedNames, label, () => []);
  while (names.length < count) names.push(`${label}${names.length + 1}`);
  return names.slice(0, count);
}

function typedData(label: string, data: Numbers, length: number): Float64Array {
  requireLength(`${label}.data`, data, length);
  requireNumbers(`${label}.data`, data);
  return isNumberArray(data) ? (data as Float64Array) : new Float64Array(data);
}

function fromNamed(label: string, columns: Record<string, Numbers>, n: number): Columns {
  const names = Object.keys(columns);
  const recipes = names.map((name) => {
    requireLength(`${label}.${name}`, columns[name], n);
    requireNumbers(`${label}.${name}`, columns[name]);
    return { parts: [columns[name]] };
  });
  return { names, recipes, blame: (id) => requireFinite(`${label}.${names[id]}`, columns[names[id]]) };
}

function transposed(arena: Arena, n: number, count: number, copyRows: Parameters<typeof columnsFromRows>[3]): Recipe[] {
  requireRoom(8 * n * count, "A matrix given by rows", "Give it by columns, which are read where they lie.");
  return columnsFromRows(arena, n, count, copyRows).map((column) => ({ parts: [column] }));
}

function fromRows(arena: Arena, label: string, rows: readonly Numbers[], n: number): Columns {
  requireLength(label, rows, n, "row");
  const count = rows[0]?.length ?? 0;
  const recipes = transposed(arena, n, count, (from, to, block) => {
    for (let row = from; row < to; row++) {
      requireLength(`${label}[${row}]`, rows[row], count);
      requireNumbers(`${label}[${row}]`, rows[row]);
      block.set(rows[row], (row - from) * count);
    }
  });
  const blame = (id: number): void => {
    const row = rows.findIndex((values) => !Number.isFinite(Number(values[id])));
    if (row >= 0) throw badValue(`${label}[${row}][${id}]`, rows[row][id]);
  };
  return { names: numbered(label, count), recipes, blame };
}

function fromDense(arena: Arena, label: string, { data, rows, cols, order }: DenseMatrix): Recipe[] {
  if (order !== "column" && order !== "row")
    throw new UsageError("bad-option", `${label}.order must be "column" or "row".`);
  const values = typedData(label, data, rows * cols);
  if (order === "column") return indices(cols).map((k) => ({ parts: [values.subarray(k * rows, (k + 1) * rows)] }));
  return transposed(arena, rows, cols, (from, to, block) => block.set(values.subarray(from * cols, to * cols)));
}

function fromSparse(label: string, { data, rows, cols, rowIndices, columnStarts }: SparseMatrix): Recipe[] {
  requireLength(`${label}.columnStarts`, columnStarts, cols + 1);
  const values = typedData(label, data, columnStarts[cols]);
  requireLength(`${label}.rowIndices`, rowIndices, values.length);
  const listed = rowIndices instanceof Int32Array ? rowIndices : new Int32Array(rowIndices);
  return indices(cols).map((k) => {
    const [start, end] = [columnStarts[k], columnStarts[k + 1]];
    if (!(Number.isInteger(start) && start <= end && (k > 0 || start === 0))) {
      throw new DataError("bad-matrix", `${label}.columnStarts must rise from 0, and does not at index ${k}.`);
    }
    const entry = firstOutOfOrder(rowIndices, start, end, rows);
    if (entry >= 0) {
      throw new DataError(
        "bad-matrix",
        `${label}.rowIndices[${entry}] is ${rowIndices[entry]}. Within a column they must rise, from 0 to at most ${rows - 1}.`,
      );
    }
    return { parts: [], rows: listed.subarray(start, end), values: values.subarray(start, end) };
  });
}

function firstOutOfOrder(rowIndices: Numbers, start: number, end: number, rows: number): number {
  for (let entry = start, last = -1; entry < end; entry++) {
    const row = rowIndices[entry];
    if (!(row > last && row < rows && (row | 0) === row)) return entry;
    last = row;
  }
  return -1;
}
