import type { Warning } from "../errors.js";

export const ADJUSTMENTS = ["min", "each", "none"] as const;
export type Adjustment = (typeof ADJUSTMENTS)[number];

/** The counts on which a small-sample correction depends. */
export interface Counts {
  n: number;
  /** K, as fixest counts it. */
  parameters: number;
  /** G, or n with no clusters. */
  clusters: number;
  /** G − 1, or n − K with no clusters. */
  df: number;
  adjust: Adjustment;
  crossFit?: number;
}

/** One dimension's own variance, with its degrees of freedom and G*. */
export interface OneWay {
  variance: number;
  df: number;
  effectiveClusters(): number;
}

/** A way to estimate a variance. Each partition of the rows gives a term, and the terms are put together. */
export interface VarianceEstimator {
  /** For help texts and menus. */
  description: string;
  /** Where each group's score comes from: refits without the group, or the residuals of the regression or the lassos. */
  source: "refits" | "regression" | "lassos";
  /** Whether it reads the option `adjust`, and whether cross-fitting can use it. */
  isAdjustable?: boolean;
  suitsCrossFitting?: boolean;
  /** Multiplies the term of a partition into this many groups. */
  factor?(counts: Counts, groups: number): number;
  /** From each dimension's own term, and the sum by inclusion and exclusion. */
  combine(oneWay: readonly number[], multiWay: () => number): number;
  /** Of the t distribution; null for the normal. */
  degreesOfFreedom(counts: Counts, variance: number, oneWay: readonly OneWay[]): number | null;
  warnings?(treatment: string, effectiveClusters: Record<string, number>): Warning[];
}
