// K-fold cross-validation along a path, by glmnet's conventions (Friedman, Hastie and Tibshirani 2010). With e_f the
// held-out mean squared error of fold f, and w_f its weight:
//   error = Σ w_f e_f / Σ w_f,   se² = Σ w_f (e_f − error)² / ((K − 1) Σ w_f).

import { indexOfMax, total } from "../arrays.js";
import type { Codes } from "../sample/partition.js";
import { CovarianceUpdates, isTall } from "./covariance-updates.js";
import type { CrossValidation } from "./fitted.js";
import { penaltyScaleOf } from "./fixed-penalty.js";
import { FoldProblem, meanSquaredErrors, splitFolds, trainingNorms } from "./fold.js";
import type { ColumnPool } from "./pool.js";
import type { LassoSpec } from "./problem.js";
import { reportSelecting } from "./progress.js";
import type { SolverSettings } from "./solve.js";
import { screen, solve, TOLERANCE } from "./solve.js";

// The error has clearly passed its minimum when it has risen for this many steps in a row, to a height above the
// minimum of this many of the minimum's standard errors, and of this many standard errors of the rise itself.
const RISING_STEPS = 3;
const RISE_OVER_SE = 0.5;
const RISE_OVER_PAIRED_SE = 3;
/** Paths seldom run further than this, which is all that progress has to go by. */
const USUAL_STEPS = 50;

interface Mean {
  mean: number;
  se: number;
}

/** One lasso's path, on every fold. */
class Curve {
  readonly problems: FoldProblem[];
  readonly grid: readonly number[];
  converged = true;
  /** By step, then by fold. */
  private readonly errors: number[][] = [];
  private readonly means: Mean[] = [];

  constructor(problems: FoldProblem[], grid: readonly number[]) {
    this.problems = problems;
    this.grid = grid;
  }

  record(): void {
    const errors = meanSquaredErrors(this.problems);
    this.errors.push(errors);
    this.means.push(this.overFolds(errors));
    this.converged &&= this.problems.every(({ set }) => set.gap <= TOLERANCE);
  }

  get isPastMinimum(): boolean {
    const { means, errors, best } = this;
    const last = means.length - 1;
    if (last - best < RISING_STEPS) return false;
    for (let step = last; step > last - RISING_STEPS; step--)
      if (means[step].mean <= means[step - 1].mean) return false;
    const rise = this.overFolds(errors[last].map((error, fold) => error - errors[best][fold]));
    return rise.mean > RISE_OVER_SE * means[best].se && rise.mean > RISE_OVER_PAIRED_SE * rise.se;
  }

  get summary(): CrossValidation {
    const { means, grid, best } = this;
    return {
      penalties: grid.slice(0, means.length),
      error: means.map(({ mean }) => mean),
      se: means.map(({ se }) => se),
      best: grid[best],
      oneSe: grid[means.findIndex(({ mean }) => mean <= means[best].mean + means[best].se)],
      folds: this.problems.length,
    };
  }

  private get best(): number {
    return indexOfMax(this.means.map(({ mean }) => -mean));
  }

  private overFolds(values: readonly number[]): Mean {
    const weights = this.problems.map(({ fold }) => fold.weight);
    const average = (terms: readonly number[]): number =>
      total(terms.map((term, fold) => term * weights[fold])) / total(weights);
    const mean = average(values);
    return { mean, se: Math.sqrt(average(values.map((value) => (value - mean) ** 2)) / (values.length - 1)) };
  }
}

/** Follows each lasso down its grid on every fold at once, so that all share the passes and the Gram entries. */
export function crossValidate(
  pool: ColumnPool,
  specs: readonly LassoSpec[],
  grids: readonly number[][],
  foldCodes: Codes,
  settings: SolverSettings,
): { curve: CrossValidation; converged: boolean }[] {
  const folds = splitFolds(pool, foldCodes);
  const norms = settings.standardize ? trainingNorms(pool, folds) : [];
  const onFolds = (spec: LassoSpec): FoldProblem[] =>
    folds.map((fold, f) => new FoldProblem(pool, spec, fold, norms[f]));
  const curves = specs.map((spec, at) => new Curve(onFolds(spec), grids[at]));
  const all = curves.flatMap(({ problems }) => problems);
  if (isTall(pool, folds.length)) new CovarianceUpdates(pool, folds, all);
  screen(all);
  for (let step = 0, running = curves; running.length > 0; step++) {
    for (const { problems, grid } of running)
      for (const problem of problems) problem.set.penaltyScale = penaltyScaleOf(problem, grid[step]);
    const unfinished = running.flatMap(({ problems }) => problems);
    solve(unfinished, settings.maxIterations);
    for (const curve of running) curve.record();
    running = running.filter((curve) => step + 1 < curve.grid.length && !(settings.stopEarly && curve.isPastMinimum));
    reportSelecting(pool.arena.engine, running.length === 0 ? 1 : 1 - Math.exp(-((step / USUAL_STEPS) ** 3)));
  }
  return curves.map(({ summary, converged }) => ({ curve: summary, converged }));
}
