// One lasso, which minimises Σ (y − x'b)² + Σ λ_k |b_k| (docs/method.md), and least squares on what it selects.
import type { Design } from "../design/design.js";
import type { Arena } from "../engine/arena.js";
import { counted, DataError, type Warning } from "../errors.js";
import type { Columns } from "../formula/columns.js";
import { type FittedLasso, unpenalised } from "../lasso/fitted.js";
import { ColumnPool, type Combination } from "../lasso/pool.js";
import type { LassoSettings } from "../options.js";
import { solveLassos } from "../penalty/rule.js";
import { ruleOf } from "../penalty/table.js";
import { varyingTargets } from "../regression/diagnose.js";
import type { Dropped, LassoSummary } from "../result.js";
import type { Codes } from "../sample/partition.js";
import { designWarnings, droppedFrom, groupCounts, summariseLasso } from "./summary.js";

/** In the data's own units, with one coefficient for each column of x. */
export interface LinearModel {
  coefficients: number[];
  intercept: number;
}

export interface LassoResult extends LinearModel, Omit<LassoSummary, "name" | "target"> {
  /** Of the columns of x. */
  names: string[];
  /** Least squares on the selected columns. */
  postLasso: LinearModel;
  n: number;
  clusters: Record<string, number>;
  dropped: Dropped;
  warnings: Warning[];
}

export function estimateLasso(
  arena: Arena,
  design: Design,
  outcome: Columns,
  settings: LassoSettings,
  folds: () => Codes,
): LassoResult {
  const pool = new ColumnPool(arena, design, varyingTargets(arena, design, outcome, "outcome"));
  const target = pool.idOf(pool.targets[0]);
  const spec = { target, candidates: design.candidates, extras: [] };
  const { solve } = ruleOf(settings.penalty);
  const [fitted] = solve
    ? solveLassos(solve, { pool, specs: [spec], settings, folds })
    : [ordinaryLeastSquares(pool, target)];
  const { name: _name, target: targetName, ...summary } = summariseLasso(pool, "outcome", fitted);
  return {
    names: [...design.names],
    ...inOwnUnits(pool, fitted),
    postLasso: inOwnUnits(pool, pool.leastSquares(arena, [target], fitted.ids)[0]),
    ...summary,
    n: design.sample.n,
    clusters: groupCounts(design.sample.clusters),
    dropped: droppedFrom(design),
    warnings: designWarnings(design, settings, fitted.converged ? [] : [targetName]),
  };
}

function ordinaryLeastSquares(pool: ColumnPool, target: number): FittedLasso {
  const { candidates, sample } = pool.design;
  if (candidates.length >= sample.n) {
    throw new DataError(
      "no-degrees-of-freedom",
      `Least squares cannot fit ${counted(candidates.length, "column")} and an intercept to ${counted(sample.n, "row")}. Use a penalty.`,
    );
  }
  pool.include(candidates);
  return unpenalised(pool.leastSquares(pool.arena, [target], candidates)[0]);
}

/** Undoes the scaling to unit length, for a pool whose only target is the outcome. */
export function inOwnUnits(pool: ColumnPool, { ids, coefficients }: Combination): LinearModel {
  const { measures } = pool.design;
  const [outcome] = pool.targets;
  const model = { coefficients: new Array<number>(measures.norms.length).fill(0), intercept: outcome.mean };
  ids.forEach((id, at) => {
    model.coefficients[id] = (coefficients[at] * outcome.norm) / measures.norms[id];
    model.intercept -= model.coefficients[id] * measures.means[id];
  });
  return model;
}
