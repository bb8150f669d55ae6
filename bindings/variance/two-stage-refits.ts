// The jackknife of two-stage least squares, with both stages fitted again. With P the projection on the instruments, D'Pe
// is D'e less the product of their residuals on the instruments, and a group takes its share from each of the two.
// So does it from D'PD, and without the group α changes by (what is left of D'PD)⁻¹ (what is left of D'Pe).
import { subtractProducts } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import type { Regression } from "../regression/regression.js";
import type { Changes, Jackknife } from "./leave-out.js";

export interface TwoStages {
  /** The second stage. Its regressors are PD, and its residual is y − Dα. */
  regression: Regression;
  /** Of each treatment, and of that residual, on the instruments. */
  first: Regression[];
  reduced: Regression;
  /** What the controls leave of each treatment. */
  d: Vector[];
}

/** Σ weight · column, for each list of weights. */
export function combinations(arena: Arena, columns: readonly Vector[], weights: readonly number[][]): Vector[] {
  const sums = weights.map(() => arena.zeros(columns[0].length));
  subtractProducts(
    sums,
    columns,
    weights.flat().map((weight) => -weight),
  );
  return sums;
}

export function twoStageRefits(
  arena: Arena,
  jackknife: Jackknife,
  { regression, first, reduced, d }: TwoStages,
): Changes {
  const { coordinates, e } = regression;
  // These combinations of the treatments have orthonormal fits, so that D'PD is the identity.
  const weights = coordinates.map((_, column) => coordinates.map((row) => row[column]));
  const v = first.map((stage) => stage.e);
  const before = [...combinations(arena, d, weights), e];
  const after = [...combinations(arena, v, weights), reduced.e];
  return jackknife.twoStages(reduced.span, before, after, coordinates);
}
