// The library's calls, off the calling thread. The data are copied to a worker, so leave them unchanged until the end.

import type { Arrays, LassoArrays, PathOptions } from "../api/arrays.js";
import { checkModel, type Model, parseCall } from "../api/table.js";
import type { LassoPath } from "../estimators/lasso-path.js";
import type { LassoResult } from "../estimators/single-lasso.js";
import type { LassoOptions, Options } from "../options.js";
import type { FitResult } from "../result.js";
import type { Reach } from "../sample/link.js";
import { type Table, TableView } from "../table/table.js";
import { inBackground, type RunOptions } from "./background.js";

export async function fitAsync(table: Table, model: Model, run?: RunOptions): Promise<FitResult> {
  checkModel(model);
  const view = new TableView(table);
  const parsed = parseCall(view.names, model, view);
  const columns = new Map(parsed.needed.map((name) => [name, view.columnOrFault(name)]));
  return inBackground("fit", [columns, model, {}, parsed], run);
}

export function doubleSelectionAsync(arrays: Arrays, options?: Options & Reach, run?: RunOptions): Promise<FitResult> {
  return inBackground("doubleSelection", [arrays, options], run);
}

export function lassoAsync(arrays: LassoArrays, options?: LassoOptions, run?: RunOptions): Promise<LassoResult> {
  return inBackground("lasso", [arrays, options], run);
}

export function lassoPathAsync(arrays: LassoArrays, options?: PathOptions, run?: RunOptions): Promise<LassoPath> {
  return inBackground("lassoPath", [arrays, options], run);
}

export type { Progress, Stage } from "../engine/engine.js";
export type { RunOptions } from "./background.js";
export { usableThreads } from "./helpers.js";
