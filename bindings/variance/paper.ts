// Chiang and Sasaki (2019): the sum over the dimensions of Σ_clusters (Σ v_i e_i)² / (v'v)², with the lassos' residuals.
import { total } from "../arrays.js";
import type { VarianceEstimator } from "./variance.js";

export const paper: VarianceEstimator = {
  description: "the paper's sum of the one-way variances",
  source: "lassos",
  suitsCrossFitting: true,
  combine: total,
  degreesOfFreedom: ({ df, crossFit }) => (crossFit ? df : null),
};
