import type { Design, Target } from "../design/design.js";
import { addScaled, norm } from "../engine/algebra.js";
import { type Arena, padded } from "../engine/arena.js";
import { checkNoise } from "../regression/regression.js";
import type { UnpenalisedFit } from "./fit.js";

/**
 * z = η − offset + (y − μ)/h, weighted and projected. At a fit the second part is orthogonal to the regressors already, so
 * it is added after the projection. One row of it can be 1e12, and would cost the others their digits.
 */
export function workingOutcome(arena: Arena, design: Design, { problem, within, residuals }: UnpenalisedFit): Target {
  const [fitted] = design.targets(arena, { names: [problem.outcome], recipes: [{ parts: [within] }] });
  const noise = arena.copy(residuals);
  arena.engine.kernels.multiply({
    out: noise,
    a: noise,
    b: design.projection.sqrtWeights,
    stride: padded(noise.length),
  });
  addScaled(fitted.vector, 1, noise);
  // An index has no units, so what counts as an exact fit is also measured against 1 in every row.
  const centredNorm = Math.hypot(fitted.centredNorm, norm(noise), Math.sqrt(noise.length));
  const outcome = { ...fitted, centredNorm, norm: norm(fitted.vector) };
  checkNoise(outcome, norm(noise), []);
  return outcome;
}
