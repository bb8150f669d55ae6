// Calls on arrays.
import { checkedNumber, requireKnownKeys, wholeNumber } from "../checks.js";
import type { Design } from "../design/design.js";
import {
  type ArrayDataset,
  DESIGN_ARRAYS,
  type DesignArrays,
  datasetFromArrays,
  readIds,
  rowsOf,
} from "../design/from-arrays.js";
import { type Matrix, matrixColumns } from "../design/from-matrix.js";
import type { Arena } from "../engine/arena.js";
import { UsageError } from "../errors.js";
import { estimate, type Supplements } from "../estimators/estimate.js";
import { estimatePath, type LassoPath } from "../estimators/lasso-path.js";
import { estimateLasso, type LassoResult } from "../estimators/single-lasso.js";
import type { Columns } from "../formula/columns.js";
import {
  fitSettings,
  LASSO_OPTIONS,
  type LassoOptions,
  lassoSettings,
  OPTIONS,
  type Options,
  type Settings,
} from "../options.js";
import type { FitResult } from "../result.js";
import { assignFolds } from "../sample/folds.js";
import { LINK_KEYS } from "../sample/link.js";
import type { Codes } from "../sample/partition.js";
import { type ColumnInput, isArrayLike } from "../table/column.js";
import type { Numbers } from "../table/numeric-array.js";
import { checkDummies, sizedDesign } from "./checked-design.js";

/** The arrays that a prepared design leaves open. */
export interface QuestionArrays {
  /** One outcome, or several by name. */
  y: Numbers | Readonly<Record<string, Numbers>>;
  /** One treatment, or several by name. */
  d: Numbers | Readonly<Record<string, Numbers>>;
  /** Excluded instruments for the treatments, all of which they instrument. */
  instruments?: Matrix;
  /** Added to the index with a coefficient of one, such as the log of an exposure. */
  offset?: Numbers;
}

export type Arrays = QuestionArrays & DesignArrays;

export const QUESTION_ARRAYS = ["y", "d", "instruments", "offset"] as const;

export interface LassoArrays extends Pick<DesignArrays, "clusters" | "weights"> {
  y: Numbers;
  x: Matrix;
}

export interface PathOptions
  extends Pick<LassoOptions, "standardize" | "seed" | "folds" | "foldBy" | "stopEarly" | "maxIterations"> {
  /** Numeric penalties, in place of the usual grid. */
  penalties?: Numbers;
  /** The length of the grid. Default 100. */
  count?: number;
  /** Its last value over its first. Default 1e-4, or 1e-2 with fewer rows than columns. */
  ratio?: number;
}

const PATH_OPTIONS = [
  "penalties",
  "count",
  "ratio",
  "standardize",
  "seed",
  "folds",
  "foldBy",
  "stopEarly",
  "maxIterations",
];

/** What `doubleSelection` leaves to `fit`, to keep its bundle small. */
const BEYOND_CORE = [...LINK_KEYS, "coefficients", "save"] as const;

export type CoreArrays = Omit<Arrays, (typeof BEYOND_CORE)[number]>;
export type CoreOptions = Omit<Options, (typeof BEYOND_CORE)[number]>;

export function fitCoreArrays(arena: Arena, arrays: CoreArrays, options: CoreOptions = {}): FitResult {
  const given: Record<string, unknown>[] = [arrays, options];
  const beyond = BEYOND_CORE.find((key) => given.some((one) => one?.[key] !== undefined && one[key] !== false));
  if (!beyond) return fitArrays(arena, arrays, options, datasetFromArrays);
  throw new UsageError(
    "unsupported-combination",
    `doubleSelection does not take ${beyond}. Use fit() on a table, which does.`,
  );
}

export function fitArrays(
  arena: Arena,
  arrays: Arrays,
  options: Options,
  read: (arena: Arena, arrays: Arrays, length: number) => ArrayDataset,
  supplements?: Supplements,
): FitResult {
  requireKnownKeys("array", arrays, [...QUESTION_ARRAYS, ...DESIGN_ARRAYS]);
  requireKnownKeys("option", options, OPTIONS);
  const settings = fitSettings(options);
  const dataset = read(arena, arrays, rowsOf("y", isNamed(arrays.y) ? Object.values(arrays.y)[0] : arrays.y));
  const design = (whole: boolean): Design => sizedDesign(arena, dataset, settings, whole);
  return estimateFromArrays(arena, design, dataset, arrays, options, settings, supplements);
}

export function estimateFromArrays(
  arena: Arena,
  design: (whole: boolean) => Design,
  dataset: ArrayDataset,
  { y, d, instruments, offset }: QuestionArrays,
  options: Options,
  settings: Settings,
  supplements?: Supplements,
): FitResult {
  const specification = {
    dataset,
    offset: offset === undefined ? undefined : dataset.column("offset", offset),
    outcome: namedArrays(dataset, "y", y),
    treatment: namedArrays(dataset, "d", d),
    instruments:
      instruments === undefined
        ? undefined
        : matrixColumns(arena, "instruments", instruments, dataset.length, dataset.sample.rows),
    folds: () => foldsOf(dataset, options, settings.seed),
  };
  const checked = (whole: boolean): Design => checkDummies(design(whole), settings, options, specification.folds);
  return estimate(arena, checked, specification, settings, supplements);
}

function isNamed(arrays: QuestionArrays["y" | "d"]): arrays is Readonly<Record<string, Numbers>> {
  return typeof arrays === "object" && arrays !== null && !isArrayLike(arrays);
}

function namedArrays(dataset: ArrayDataset, role: "y" | "d", arrays: QuestionArrays["y" | "d"]): Columns {
  if (!isNamed(arrays)) return dataset.column(role, arrays);
  const names = Object.keys(arrays);
  return { names, recipes: names.flatMap((name) => dataset.column(`${role}.${name}`, arrays[name]).recipes) };
}

export function fitLasso(arena: Arena, arrays: LassoArrays, options: LassoOptions = {}): LassoResult {
  requireKnownKeys("option", options, LASSO_OPTIONS);
  const settings = lassoSettings(options);
  const dataset = lassoDataset(arena, arrays);
  const outcome = dataset.column("y", arrays.y);
  const folds = (): Codes => foldsOf(dataset, options, settings.seed);
  const design = checkDummies(sizedDesign(arena, dataset, settings), settings, options, folds);
  return estimateLasso(arena, design, outcome, settings, folds);
}

export function fitPath(arena: Arena, arrays: LassoArrays, options: PathOptions = {}): LassoPath {
  requireKnownKeys("option", options, PATH_OPTIONS);
  const { seed, ...solver } = lassoSettings({ ...options, penalty: "cv" });
  const settings = {
    ...solver,
    penalties: options.penalties === undefined ? undefined : fallingPenalties(options.penalties),
    count: options.count === undefined ? undefined : wholeNumber("count", options.count, 1),
    ratio:
      options.ratio === undefined
        ? undefined
        : checkedNumber("ratio", options.ratio, "between 0 and 1", (ratio) => ratio > 0 && ratio < 1),
  };
  const dataset = lassoDataset(arena, arrays);
  const outcome = dataset.column("y", arrays.y);
  const folds = (options.folds ?? options.foldBy) === undefined ? undefined : foldsOf(dataset, options, seed);
  return estimatePath(arena, sizedDesign(arena, dataset, { penalty: "cv" }), outcome, settings, folds);
}

function fallingPenalties(given: Numbers): number[] {
  if (rowsOf("penalties", given) === 0) throw new UsageError("bad-option", "penalties is empty.");
  return Array.from(given, (value, at) => checkedNumber(`penalties[${at}]`, value, "positive", (v) => v > 0)).sort(
    (a, b) => b - a,
  );
}

function lassoDataset(arena: Arena, arrays: LassoArrays): ArrayDataset {
  requireKnownKeys("array", arrays, ["y", "x", "clusters", "weights"]);
  if (arrays.x === undefined) throw new UsageError("missing-option", "A lasso needs x, the columns to choose among.");
  return datasetFromArrays(arena, arrays, rowsOf("y", arrays.y));
}

function foldsOf(dataset: ArrayDataset, options: LassoOptions, seed: number): Codes {
  return assignFolds(dataset.sample, options, seed, (option, ids) =>
    readIds(option, ids as ColumnInput, dataset.length),
  );
}
