import type { Arena, Vector } from "../engine/arena.js";
import type { Grouping } from "../engine/grouping.js";
import type { AbsorbedEffect } from "../sample/partition.js";

/**
 * Weighted least squares on the dummies D of some absorbed effects: x = Dθ + residual. The columns that it is given
 * are already multiplied by the roots of the weights.
 */
export interface Absorber {
  /** Of D, which spans the intercept. */
  readonly rank: number;
  /** The length of θ. */
  readonly levels: number;
  /** The length of the part of θ that belongs to `others`, which comes first. */
  readonly otherLevels: number;
  readonly sqrtWeights: Vector;
  /** The blocks of dummies of the effect with most levels, orthogonal to each other: its means, and any trends. */
  readonly largest: readonly Dummies[];
  /** Those of the other effects. */
  readonly others: readonly Dummies[];
  /** Whether a projection ever ran out of iterations. */
  readonly stalled: boolean;
  /** The same effects under other positive weights, of any scale. It shares this absorber's memory, so must not outlive it. */
  reweighted(arena: Arena, weights: Float64Array): Absorber;
  /**
   * Overwrites each column with its residual. If `coefficients` are given, each column's θ is written there. What they
   * hold beforehand is the starting point: zeros, or the solution for a similar column or other weights. Given a
   * `reduction`, an iterative solve stops once it has shrunk its residual by that factor, as a Newton step can afford.
   */
  project(block: readonly Vector[], coefficients?: readonly Vector[], reduction?: number): void;
  /** As `project`, bit for bit and with nothing to solve, given the coefficients that it found for these columns. */
  subtract(block: readonly Vector[], coefficients: readonly Vector[]): void;
  /**
   * Overwrites each b = D₂'M₁x with the θ₂ of `others`, where M₁ takes out `largest`. `squares` is about x'x. It never sees
   * the rows, so unlike `project` it cannot correct its rounding. Absent if there can be no others.
   */
  solveOthers?(vectors: readonly Vector[], squares: number): void;
  /** target += Dθ, with no weights. */
  addFitted(target: Float64Array, coefficients: Float64Array): void;
}

/** A block of columns of D, in which each row has one entry: its loading, in the column of its level. */
export interface Dummies {
  /** Its sizes are the columns' sums of squares. */
  readonly levels: Grouping;
  /** The roots of the weights, times the trend if there is one. */
  readonly loadings: Vector;
  /** Whether any loading may differ from one. */
  readonly isWeighted: boolean;
  /** The trend's variable, centred within each level. */
  readonly trend?: Float64Array;
  /** Where its levels start in θ. */
  readonly offset: number;
  readonly address: number;
}

export interface AbsorberKind {
  suits(effects: readonly AbsorbedEffect[]): boolean;
  /** With no effects, the intercept is absorbed. */
  create(arena: Arena, rows: number, effects: readonly AbsorbedEffect[], weights?: Float64Array): Absorber;
}
