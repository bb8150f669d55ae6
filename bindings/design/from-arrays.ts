import type { Arena } from "../engine/arena.js";
import { DataError, UsageError } from "../errors.js";
import { type Columns, NO_COLUMNS } from "../formula/columns.js";
import type { Dataset } from "../formula/dataset.js";
import type { LinkColumns, Reach } from "../sample/link.js";
import { LINK_KEYS } from "../sample/link.js";
import { type Ids, type NamedColumn, selectSample } from "../sample/sample.js";
import { type ColumnInput, flagMissing, isArrayLike, isFactor, pickRows, readColumn } from "../table/column.js";
import { finiteNumbers, type Numbers, requireLength } from "../table/numeric-array.js";
import { type Matrix, matrixColumns } from "./from-matrix.js";

/** Arrays of ids, in a list or by name. */
export type IdArrays = readonly ColumnInput[] | Readonly<Record<string, ColumnInput>>;

/** The arrays that do not depend on the outcome or the treatment. */
export interface DesignArrays extends Reach {
  /** Candidate controls. */
  x?: Matrix;
  /** Controls that are always in. */
  keep?: Matrix;
  clusters?: IdArrays;
  /** The two ends of each pair, with labels from one set. */
  dyads?: IdArrays;
  /** Each row's time, as numbers or dates. */
  serial?: ColumnInput;
  /** Latitudes and longitudes, in degrees. */
  spatial?: IdArrays;
  /** Fixed effects to project out. */
  absorb?: IdArrays;
  /** A variable on which each level of an effect has its own slope, under that effect's name or position in `absorb`. */
  trends?: readonly (Numbers | undefined)[] | Readonly<Record<string, Numbers>>;
  /** Sampling weights. */
  weights?: Numbers;
  /** How many times each row counts. */
  frequencyWeights?: Numbers;
}

export const DESIGN_ARRAYS = [
  "x",
  "keep",
  "clusters",
  ...LINK_KEYS,
  "absorb",
  "trends",
  "weights",
  "frequencyWeights",
] as const;

export interface ArrayDataset extends Dataset {
  /** Rows given, before any were dropped. */
  length: number;
  /** One more array, on the rows of the sample. */
  column(name: string, values: Numbers): Columns;
}

/** Arrays have no missing values: one is an error. Only zero weights and singletons drop a row. */
export function datasetFromArrays(
  arena: Arena,
  arrays: DesignArrays,
  length: number,
  link?: LinkColumns,
): ArrayDataset {
  const [weights, frequencyWeights] = (["weights", "frequencyWeights"] as const).map(
    (name) => arrays[name] && { name, column: finiteNumbers(name, arrays[name], length) },
  );
  const sample = selectSample({
    used: [{ name: "row", column: new Float64Array(length) }],
    weights,
    frequencyWeights,
    clusters: readIdArrays("clusters", "cluster", arrays.clusters, length),
    absorbed: readIdArrays("absorb", "effect", arrays.absorb, length),
    trends: readTrends(arrays, length),
    link,
    numbersOf: (_, column, rows) => pickRows(column as Float64Array, rows),
    describeRow: (index) => `index ${index}`,
  });
  const read = (label: string, matrix?: Matrix): Columns =>
    matrix === undefined ? NO_COLUMNS : matrixColumns(arena, label, matrix, length, sample.rows);
  return {
    sample,
    length,
    controls: read("x", arrays.x),
    keep: read("keep", arrays.keep),
    column: (name, values) => ({
      names: [name],
      recipes: [{ parts: [pickRows(finiteNumbers(name, values, length), sample.rows)] }],
    }),
  };
}

/** The length of the array that sets the number of rows. */
export function rowsOf(name: string, array: unknown): number {
  if (isArrayLike(array)) return array.length;
  throw new UsageError("bad-option", `${name} must be an array of numbers.`);
}

/** The number of rows, where there is no outcome yet to say. */
export function designRows({ x, keep }: DesignArrays): number {
  const matrix = x ?? keep;
  if (typeof matrix !== "object" || matrix === null)
    throw new UsageError("missing-option", "A prepared design needs x.");
  if (Array.isArray(matrix)) return matrix.length;
  return "rows" in matrix && typeof matrix.rows === "number"
    ? matrix.rows
    : rowsOf("Each column of x", Object.values(matrix)[0]);
}

function readIdArrays(option: string, noun: string, given: IdArrays | undefined, length: number): Ids[] {
  if (given === undefined) return [];
  const isList = Array.isArray(given);
  if (
    typeof given !== "object" ||
    given === null ||
    ArrayBuffer.isView(given) ||
    (isList && given.some((ids) => typeof ids !== "object"))
  ) {
    throw new UsageError(
      "bad-option",
      `${option} must be a list of arrays, one for each dimension, such as [firm, year].`,
    );
  }
  return Object.entries(given).map(([key, ids]) => {
    const { column } = readIds(isList ? `${option}[${key}]` : `${option}.${key}`, ids, length);
    return [{ name: isList ? `${noun}${Number(key) + 1}` : key, column }];
  });
}

function readTrends({ absorb = [], trends = [] }: DesignArrays, length: number): (NamedColumn | undefined)[] {
  const [effects, given] = [Object.keys(absorb), new Map(Object.entries(trends ?? [0]))];
  if (
    typeof trends !== "object" ||
    [...given].some(([key, trend]) => !effects.includes(key) || typeof trend === "number")
  )
    throw new UsageError("bad-option", "trends must follow absorb, as in absorb: { state }, trends: { state: year }.");
  return effects.map((key) => {
    const trend = given.get(key);
    return trend && { name: "trend", column: finiteNumbers(`trends.${key}`, trend, length) };
  });
}

/** One array of times, or two arrays in a list or by name. */
export function readSiteArrays(
  option: string,
  given: IdArrays | ColumnInput | undefined,
  length: number,
): NamedColumn[] {
  const isOne = isFactor(given) || (isArrayLike(given) && !isArrayLike(given[0]) && !isFactor(given[0]));
  if (isOne) return [{ ...readIds(option, given as ColumnInput, length), name: "time" }];
  return readIdArrays(option, "column", given as IdArrays, length).flat();
}

export function readIds(name: string, ids: ColumnInput, length: number): NamedColumn {
  requireLength(name, isFactor(ids) ? ids.codes : ids, length);
  const column = readColumn(name, ids);
  const missing = new Uint8Array(length);
  if (flagMissing(column, missing) > 0) {
    throw new DataError(
      "missing-value",
      `${name}[${missing.indexOf(1)}] is missing. Drop that row, or use fit() on a table, which does.`,
    );
  }
  return { name, column };
}
