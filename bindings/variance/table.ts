import { cgm } from "./cgm.js";
import { jackknife } from "./jackknife.js";
import { jackknifeAdjusted } from "./jackknife-adjusted.js";
import { paper } from "./paper.js";
import type { Adjustment, VarianceEstimator } from "./variance.js";

export const VARIANCES = { "jackknife-adjusted": jackknifeAdjusted, jackknife, paper, cgm } satisfies Record<
  string,
  VarianceEstimator
>;

export type Variance = keyof typeof VARIANCES;

export const DEFAULT_VARIANCE: Variance = "jackknife-adjusted";

export interface VarianceSettings {
  variance: Variance;
  adjust: Adjustment;
  level: number;
  seed: number;
  influence: boolean;
  influenceIfCheap?: boolean;
  crossFit?: number;
}
