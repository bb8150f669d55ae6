import { type FittedLasso, fittedFrom } from "./fitted.js";
import type { ColumnPool } from "./pool.js";
import { LassoProblem, type LassoSpec } from "./problem.js";
import type { SolverSettings } from "./solve.js";
import { solve, strongestColumns } from "./solve.js";

/** Keeps the path positive for a target that no column is correlated with. */
const UNCORRELATED = 1e-12;

/** The penaltyScale that stands for a numeric penalty. It is per row, so a training fold shares it with the whole sample. */
export function penaltyScaleOf({ pool, spec }: LassoProblem, penalty: number): number {
  return penalty / (2 * pool.design.sample.n * pool.norm(spec.target));
}

/** Lassos with the loadings of a numeric penalty, screened at zero. */
export function numericProblems(
  pool: ColumnPool,
  specs: readonly LassoSpec[],
  standardize: boolean,
): { problems: LassoProblem[]; largest: number[] } {
  const { n } = pool.design.sample;
  const loadings = new Float64Array(pool.cache.width);
  if (standardize) loadings.fill(Math.sqrt(n));
  else for (let id = 0; id < loadings.length; id++) loadings[id] = n / pool.norm(id);
  const problems = specs.map((spec) => new LassoProblem(pool, spec));
  for (const problem of problems) problem.loadings.set(loadings);
  // The smallest penalty at which nothing is selected.
  const largest = strongestColumns(problems, 1, loadings).map(([id], at) =>
    id === undefined
      ? 0
      : Math.max(UNCORRELATED, Math.abs(pool.product(id, specs[at].target))) /
        (loadings[id] * penaltyScaleOf(problems[at], 1)),
  );
  return { problems, largest };
}

/** Solves each lasso at its own penalty. */
export function solveAt(
  problems: readonly LassoProblem[],
  penalties: readonly number[],
  settings: SolverSettings,
): FittedLasso[] {
  for (const [at, problem] of problems.entries()) problem.set.penaltyScale = penaltyScaleOf(problem, penalties[at]);
  solve(problems, settings.maxIterations);
  return problems.map((problem, at) => fittedFrom(problem, penalties[at]));
}
