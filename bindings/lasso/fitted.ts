import type { Combination } from "./pool.js";
import type { LassoProblem } from "./problem.js";
import { TOLERANCE } from "./solve.js";

export interface CrossValidation {
  /** From the largest useful one down, as far as the path was followed. */
  penalties: number[];
  /** The held-out mean squared error at each, and its standard error over the folds. */
  error: number[];
  se: number[];
  /** The penalty with the least error, and the largest within one standard error of that. */
  best: number;
  oneSe: number;
  folds: number;
}

/** A solved lasso. Its coefficients are for the pool's columns of norm one. */
export interface FittedLasso extends Combination {
  /** The λ of the paper's formula, or the number given or chosen. */
  lambda: number | null;
  /** λ_k of each selected column, in the data's own units. */
  penalties: number[];
  rounds: number;
  gap: number;
  converged: boolean;
  crossValidation?: CrossValidation;
}

export function fittedFrom(problem: LassoProblem, lambda: number, rounds = 1): FittedLasso {
  const { pool, solution, set, loadings } = problem;
  const penalties = solution.ids.map(
    (id) => 2 * set.penaltyScale * loadings[id] * pool.norm(id) * pool.norm(solution.target),
  );
  return { ...solution, lambda, penalties, rounds, gap: set.gap, converged: set.gap <= TOLERANCE };
}

/** Where no lasso was solved. */
export function unpenalised({ target, ids, coefficients }: Combination): FittedLasso {
  return { target, ids, coefficients, lambda: null, penalties: ids.map(() => 0), rounds: 0, gap: 0, converged: true };
}
