// MacKinnon, Nielsen and Webb's multi-way jackknife. A partition into J groups gives (J − 1)/J · Σ (α without the
// group − α)², and the variance is the largest of V₁ + V₂ − V₁₂ and each dimension's own term.
import type { VarianceEstimator } from "./variance.js";

export const jackknife: VarianceEstimator = {
  description: "leaves each cluster out, with t(G - 1)",
  source: "refits",
  factor: (_, groups) => (groups - 1) / groups,
  combine: (oneWay, multiWay) => Math.max(multiWay(), ...oneWay),
  degreesOfFreedom: ({ df }) => df,
};
