import { norm } from "../engine/algebra.js";
import { type FittedLasso, fittedFrom, unpenalised } from "../lasso/fitted.js";
import type { Combination } from "../lasso/pool.js";
import { reportSelecting } from "../lasso/progress.js";
import { solve, strongestColumns } from "../lasso/solve.js";
import type { Loading } from "./loadings.js";
import { RuleProblem } from "./loadings.js";
import type { LassoTask } from "./rule.js";

const STARTING_COLUMNS = 5;
const MOST_ROUNDS = 15;
/** A residual below this share of the target leaves no noise to set a penalty by. */
export const EXACT_FIT = 1e-6;

/** Alternates between penalties from a least-squares residual and a lasso, until a selection comes round again. */
export function iterateLassos({ pool, specs, settings }: LassoTask, loading?: Loading): FittedLasso[] {
  const residuals = pool.arena.child();
  const problems = specs.map(
    (spec) => new RuleProblem(pool, spec, residuals.blank(pool.design.sample.n), settings.constant, loading),
  );
  const results = new Map<RuleProblem, FittedLasso>();
  const seen = new Set<string>();
  const starts = strongestColumns(problems, STARTING_COLUMNS);
  let running = problems.filter((problem, at) => {
    problem.set.penaltyScale = settings.penaltyFactor;
    problem.admit(problem.set.nonMembersAmong(starts[at]));
    const start = refit(problem, starts[at]);
    results.set(problem, unpenalised(withoutNegligible(start)));
    return norm(problem.residual) >= EXACT_FIT;
  });
  for (let round = 1; running.length > 0; round++) {
    RuleProblem.updateLoadings(running);
    solve(running, settings.maxIterations, RuleProblem.computeLoadings);
    running = running.filter((problem) => {
      const fitted = fittedFrom(problem, problem.lambda, round);
      results.set(problem, fitted);
      const selection = `${problems.indexOf(problem)}: ${[...fitted.ids].sort((a, b) => a - b)}`;
      if (seen.has(selection) || round === MOST_ROUNDS) return false;
      seen.add(selection);
      refit(problem, fitted.ids);
      return norm(problem.residual) >= EXACT_FIT;
    });
    reportSelecting(pool.arena.engine, running.length === 0 ? 1 : 1 - 0.6 ** round);
  }
  residuals.release();
  return [...results.values()];
}

/** Sets the problem's residual to that of least squares on these columns. */
function refit({ pool, spec, residual }: RuleProblem, ids: readonly number[]): Combination {
  return pool.leastSquares(pool.arena, [spec.target], ids, residual)[0];
}

function withoutNegligible({ target, ids, coefficients }: Combination): Combination {
  const matters = (_: number, at: number): boolean => Math.abs(coefficients[at]) >= EXACT_FIT;
  return { target, ids: ids.filter(matters), coefficients: Array.from(coefficients).filter(matters) };
}
