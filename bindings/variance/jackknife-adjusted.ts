// The jackknife, with Satterthwaite's degrees of freedom from the effective clusters (docs/method.md):
//   ν_dim = min(G*, J − 1),   ν = min(G − 1, max(smallest ν_dim, V² / Σ (V_dim² / ν_dim))).
import { total } from "../arrays.js";
import type { Warning } from "../errors.js";
import { jackknife } from "./jackknife.js";
import type { VarianceEstimator } from "./variance.js";

const FEW_EFFECTIVE_CLUSTERS = 5;

export const jackknifeAdjusted: VarianceEstimator = {
  ...jackknife,
  description: "the jackknife, with degrees of freedom from the effective clusters",
  suitsCrossFitting: true,
  degreesOfFreedom({ df }, variance, oneWay) {
    const own = oneWay.map((one) => Math.min(one.effectiveClusters(), one.df));
    const satterthwaite = 1 / total(oneWay.map((one, at) => (one.variance / variance) ** 2 / own[at]));
    return Math.min(df, Math.max(Math.min(...own), satterthwaite));
  },
  warnings: fewEffectiveWarnings,
};

function fewEffectiveWarnings(treatment: string, effective: Record<string, number>): Warning[] {
  return Object.entries(effective)
    .filter(([, count]) => count < FEW_EFFECTIVE_CLUSTERS)
    .map(([name, count]) => ({
      code: "few-effective-clusters",
      message: `The variation in ${treatment} is worth only ${count.toFixed(1)} equal clusters of "${name}". The interval is widened for it, but is unreliable with fewer than ${FEW_EFFECTIVE_CLUSTERS}.`,
    }));
}
