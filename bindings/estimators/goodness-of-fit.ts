// What the options `coefficients` and `save` add to a result. As in fixest, and with weighted sums of squares,
//   R² = 1 − Σ e² / Σ (y − ȳ)²,   within R² = 1 − Σ e² / Σ (y with the absorbed effects projected out)².
// With instruments fixest takes the second stage's own residual for e there, and so does this.

import type { Design } from "../design/design.js";
import { norm } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import type { UnpenalisedFit } from "../family/fit.js";
import { NO_COLUMNS, type Recipe, valuesOf } from "../formula/columns.js";
import type { FitResult } from "../result.js";
import { controlCoefficients, withinDesign } from "./coefficients.js";
import type { Fit } from "./summary.js";
import type { Task } from "./task.js";

type Description = Pick<FitResult, "rSquared" | "withinRSquared" | "coefficients" | "fitted" | "residuals">;

export function describeFit(arena: Arena, fit: Fit): Description | undefined {
  const { design, task, findings, offset, unpenalised } = fit;
  if (!unpenalised)
    return (
      findings.regression && describeLinear(arena, design, task, { ...findings, e: findings.regression.e, offset })
    );
  return {
    ...(task.settings.coefficients && { coefficients: coefficientsOf(arena, fit, unpenalised) }),
    ...(task.settings.save && savedRows(unpenalised)),
  };
}

/** `e` is the weighted residual of the regression on the controls `ids`. */
function describeLinear(
  arena: Arena,
  design: Design,
  { outcome, treatments, settings, warnings }: Task,
  fit: { ids: readonly number[]; e: Vector; secondStageResidual?: Vector; offset?: Float64Array },
): Description {
  const { name, recipe } = outcome;
  const written = { ...recipe, parts: recipe.written ?? recipe.parts };
  const [y] = withinDesign(arena, design, NO_COLUMNS).targets(arena, { names: [name], recipes: [written] });
  const squares = norm(fit.secondStageResidual ?? fit.e) ** 2;
  return {
    rSquared: 1 - squares / y.centredNorm ** 2,
    ...(design.sample.absorbed.length > 0 && { withinRSquared: 1 - squares / y.norm ** 2 }),
    ...(settings.coefficients && { coefficients: controlCoefficients(arena, design, y, treatments, fit, warnings) }),
    ...(settings.save && rowValues(design, written, fit.e, fit.offset)),
  };
}

/** One entry for each of the caller's rows, and null for those that were dropped. */
function rowValues({ sample, projection }: Design, { parts }: Recipe, e: Vector, offset?: Float64Array): Description {
  const fitted = new Array<number | null>(sample.given).fill(null);
  const residuals = [...fitted];
  const [factors, weighted, sqrtWeights] = [parts.map(valuesOf), e.values, projection.sqrtWeights.values];
  sample.rows.forEach((row, at) => {
    const residual = weighted[at] / sqrtWeights[at];
    residuals[row] = residual;
    fitted[row] = factors.reduce((y, factor) => y * factor[at], 1) + (offset?.[at] ?? 0) - residual;
  });
  return { fitted, residuals };
}

/** The index is a combination of the regressors, so it has no residual. */
function coefficientsOf(
  arena: Arena,
  { design, task, findings }: Fit,
  { index }: UnpenalisedFit,
): FitResult["coefficients"] {
  const [target] = withinDesign(arena, design, NO_COLUMNS).targets(arena, {
    names: [""],
    recipes: [{ parts: [index] }],
  });
  const fit = { ids: findings.ids, e: arena.zeros(index.length) };
  return controlCoefficients(arena, design, target, task.treatments, fit, task.warnings);
}

/** μ and y − μ for each of the caller's rows, and null for those that were dropped. */
function savedRows({ problem: { sample, y }, gaps }: UnpenalisedFit): Pick<FitResult, "fitted" | "residuals"> {
  const fitted = new Array<number | null>(sample.given).fill(null);
  const residuals = [...fitted];
  sample.rows.forEach((row, at) => {
    [fitted[row], residuals[row]] = [y[at] - gaps[at], gaps[at]];
  });
  return { fitted, residuals };
}
