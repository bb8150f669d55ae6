// Cameron, Gelbach and Miller (2011): V₁ + V₂ − V₁₂, with V_P = Σ_groups (Σ v_i e_i)² / (v'v)².
// The factor is G/(G − 1) · (n − 1)/(n − K), with the smallest G as in fixest, or with each term's own as in sandwich.
import type { VarianceEstimator } from "./variance.js";

export const cgm: VarianceEstimator = {
  description: "Cameron, Gelbach and Miller's, as in fixest",
  source: "regression",
  isAdjustable: true,
  factor({ n, parameters, clusters, adjust }, groups) {
    const count = adjust === "each" ? groups : clusters;
    return adjust === "none" ? 1 : (count * (n - 1)) / ((count - 1) * (n - parameters));
  },
  combine: (_, multiWay) => multiWay(),
  degreesOfFreedom: ({ df, adjust }) => (adjust === "none" ? null : df),
};
