// biome-ignore-all assist/source/organizeImports: the engine comes first, since its text gzips better ahead of the code.
import { withArena } from "./engine/default-engine.js";
import {
  type CoreArrays,
  type CoreOptions,
  fitCoreArrays,
  fitLasso,
  fitPath,
  type LassoArrays,
  type PathOptions,
} from "./api/arrays.js";
import { fitTable, type Model } from "./api/table.js";
import type { LassoPath } from "./estimators/lasso-path.js";
import type { LassoResult } from "./estimators/single-lasso.js";
import type { LassoOptions, Options } from "./options.js";
import type { FitResult } from "./result.js";
import type { Table } from "./table/table.js";

/** The effect of a treatment on an outcome, from a table and terms in R's notation. Options may go in either object. */
export function fit(table: Table, model: Model, options?: Options): FitResult {
  return withArena((arena) => fitTable(arena, table, model, options));
}

/** The same as `fit`, from arrays, but for links, `coefficients` and `save`. */
export function doubleSelection(arrays: CoreArrays, options?: CoreOptions): FitResult {
  return withArena((arena) => fitCoreArrays(arena, arrays, options));
}

/** One lasso with an intercept, and least squares on what it selects. */
export function lasso(arrays: LassoArrays, options?: LassoOptions): LassoResult {
  return withArena((arena) => fitLasso(arena, arrays, options));
}

/** The lasso along a grid of penalties, cross-validated if `folds` or `foldBy` is given. */
export function lassoPath(arrays: LassoArrays, options?: PathOptions): LassoPath {
  return withArena((arena) => fitPath(arena, arrays, options));
}

export type { Arrays, LassoArrays, PathOptions, QuestionArrays } from "./api/arrays.js";
export { type PreparedArrays, type PreparedTable, type PrepareTerms, prepare, prepareArrays } from "./api/prepare.js";
export { columnsUsed, type Model, type QuestionTerms } from "./api/table.js";
export type { DesignArrays, IdArrays } from "./design/from-arrays.js";
export type { DenseMatrix, Matrix, SparseMatrix } from "./design/from-matrix.js";
export { memoryHeld, releaseMemory } from "./engine/default-engine.js";
export { DataError, LimitError, MultiwayLassoError, UsageError, type Warning } from "./errors.js";
export type { LassoPath } from "./estimators/lasso-path.js";
export type { LassoResult, LinearModel } from "./estimators/single-lasso.js";
export type { DesignTerms } from "./formula/model.js";
export type { Terms } from "./formula/parse.js";
export { quoteName } from "./formula/tokens.js";
export type { CrossValidation } from "./lasso/fitted.js";
export { LIMITS } from "./limits.js";
export type { LassoOptions, Options } from "./options.js";
export type { Penalty } from "./penalty/table.js";
export type * from "./result.js";
export type { SimulationOptions } from "./simulate/options.js";
export type { SimulationResult } from "./simulate/result.js";
export { simulate } from "./simulate/simulate.js";
export type { Cell, ColumnInput, Factor } from "./table/column.js";
export type { ArrowTable, NamedColumns, Table } from "./table/table.js";
export type { Variance } from "./variance/table.js";
export type { Adjustment } from "./variance/variance.js";
