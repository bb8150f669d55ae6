// Poisson pseudo-maximum likelihood: μ = exp η, and ℓ = yη − μ − log Γ(y + 1). Only the mean must be right, so y need not
// be a count (Gourieroux, Monfort and Trognon 1984; Santos Silva and Tenreyro 2006).
import { logGamma } from "../distributions.js";
import { type Family, timesLog } from "./family.js";

export const poisson: Family = {
  label: "Poisson",
  description: "a mean of exp(index), for counts and amounts with zeros (PPML)",
  likelihood: {
    ratio: "Ratio of means",
    kernel: "poissonRows",
    range: [0, Number.POSITIVE_INFINITY],
    outOfRange: "is negative",
    start: (y, mean) => Math.log((y + mean) / 2),
    saturated: (y) => timesLog(y) - y,
    constant: (y) => (y === 0 ? 0 : -logGamma(y + 1)),
    // The weights are the means, which change greatly once the first selection is in the model.
    passes: 2,
    incidentalBias: (effects) =>
      effects > 2 ? "the estimate has a small bias, and its error is too low (Weidner and Zylkin 2021)" : undefined,
  },
};
