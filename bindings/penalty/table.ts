import { crossValidate } from "../lasso/cross-validate.js";
import { type FittedLasso, unpenalised } from "../lasso/fitted.js";
import { numericProblems, solveAt } from "../lasso/fixed-penalty.js";
import { penaltyGrid } from "../lasso/path.js";
import type { ColumnPool } from "../lasso/pool.js";
import type { LassoSpec } from "../lasso/problem.js";
import type { LassoSettings } from "../options.js";
import type { Codes } from "../sample/partition.js";
import { iterateLassos } from "./iterate.js";
import { paperLambda } from "./loadings.js";

/**
 * Solves the lassos under any penalty but `none`, sharing the passes over the design.
 * `folds` is called only for cross-validation.
 */
export function solveLassos(
  pool: ColumnPool,
  specs: readonly LassoSpec[],
  settings: LassoSettings,
  folds?: () => Codes,
): FittedLasso[] {
  const posed = specs.filter(({ candidates, extras }) => candidates.length + extras.length > 0);
  const fitted = posed.length > 0 ? solvePosed(pool, posed, settings, folds) : [];
  return specs.map(
    (spec) => fitted[posed.indexOf(spec)] ?? unpenalised({ target: spec.target, ids: [], coefficients: [] }),
  );
}

function solvePosed(
  pool: ColumnPool,
  specs: readonly LassoSpec[],
  settings: LassoSettings,
  folds?: () => Codes,
): FittedLasso[] {
  const { penalty, standardize, constant, penaltyFactor } = settings;
  const { sample } = pool.design;
  if (penalty === "auto" || penalty === "plugin" || (penalty === "paper" && standardize)) {
    return iterateLassos(pool, specs, penalty, settings);
  }
  const { problems, largest } = numericProblems(pool, specs, standardize);
  if (penalty === "paper" || typeof penalty === "number") {
    const penalties = problems.map(({ columnCount }) =>
      penalty === "paper" ? paperLambda(sample, columnCount, constant) : penalty,
    );
    return solveAt(
      problems,
      penalties.map((value) => value * penaltyFactor),
      settings,
    );
  }
  const grids = problems.map(({ columnCount }, at) => penaltyGrid(largest[at], sample.n, columnCount));
  const curves = crossValidate(pool, specs, grids, folds?.() as Codes, settings);
  const chosen = curves.map(({ curve }) => penaltyFactor * (penalty === "cv" ? curve.best : curve.oneSe));
  return solveAt(problems, chosen, settings).map((fitted, at) => ({
    ...fitted,
    converged: fitted.converged && curves[at].converged,
    crossValidation: curves[at].curve,
  }));
}
