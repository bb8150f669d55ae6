// The unpenalised Poisson or logit fit on the treatments, the kept columns, the effects and some controls.
import type { Arena } from "../engine/arena.js";
import { counted, DataError, listed, type Warning } from "../errors.js";
import { Irls, type WorkingProblem } from "./irls.js";
import { type Problem, regressorsOf, sidesOf, withoutRows } from "./problem.js";
import { rectify, type Separation, separatedLevels } from "./separation.js";

/** A fit that has not settled by now may be running off to infinity, and the rectifier is asked. */
const TRIAL_STEPS = 15;
const MOST_STEPS = 100;

export interface UnpenalisedFit extends WorkingProblem {
  /** Without the rows that were found to be separated. */
  problem: Problem;
  ids: readonly number[];
  logPseudoLikelihood: number;
  deviance: number;
  converged: boolean;
  warnings: Warning[];
}

/** Drops separated rows until there are none, and fits the rest. `gaps` are those of an earlier fit, to start from. */
export function fitUnpenalised(
  arena: Arena,
  problem: Problem,
  ids: readonly number[],
  gaps?: Float64Array,
): UnpenalisedFit {
  const sides = sidesOf(problem);
  const found =
    separatedLevels(problem.sample, sides) ?? arena.scope((scratch) => tryFit(scratch, problem, ids, sides, gaps));
  if (!("isSeparated" in found)) return found;
  const named = { ...problem, separatedBy: [...new Set([...problem.separatedBy, ...found.by])] };
  return fitUnpenalised(
    arena,
    blamingSeparation(named, () => withoutRows(named, found.isSeparated)),
    ids,
  );
}

/** The rectifier can take thousands of rounds, so it runs only where the fit itself does not rule separation out. */
function tryFit(
  arena: Arena,
  problem: Problem,
  ids: readonly number[],
  sides: Int8Array,
  gaps?: Float64Array,
): UnpenalisedFit | Separation {
  const columns = regressorsOf(problem, ids);
  const irls = new Irls(arena, problem, columns, gaps);
  irls.run(TRIAL_STEPS);
  const isSafe = irls.rulesOutSeparation(sides) || sides.every((side) => side === 0);
  const found = isSafe ? "none" : arena.scope((scratch) => rectify(scratch, problem.sample, columns, sides));
  if (typeof found === "object") return found;
  irls.run(MOST_STEPS);
  const { converged, deviance } = irls;
  const warnings: Warning[] = [];
  if (found === "unsettled") {
    const message = `The search for separated rows did not settle. If the regressors predict some rows of ${problem.outcome} perfectly, the estimate cannot be trusted.`;
    warnings.push({ code: "separation-unsettled", message });
  }
  if (!converged) {
    const message = `The fit had not settled after ${counted(MOST_STEPS, "step")}, and its estimate cannot be trusted.`;
    warnings.push({ code: "not-converged", message });
  }
  const logPseudoLikelihood = irls.logPseudoLikelihood();
  return { problem, ids, ...irls.workingProblem(), logPseudoLikelihood, deviance, converged, warnings };
}

/** Where rows have gone as separated, a fault in the data that are left is put down to that. */
export function blamingSeparation<Result>({ outcome, separatedBy }: Problem, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DataError) || separatedBy.length === 0 || !TOO_LITTLE_LEFT.test(error.code)) throw error;
    throw new DataError(
      "separated",
      `The outcome ${outcome} is separated by ${listed(separatedBy)}: some of its rows are predicted perfectly, and must be dropped. ${error.message}`,
    );
  }
}

const TOO_LITTLE_LEFT = /^(no-(rows|treatment-variation|degrees-of-freedom)|constant-treatment|one-cluster|exact-fit)$/;
