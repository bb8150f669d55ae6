// Logit: μ = 1 / (1 + exp −η), and ℓ = yη − log(1 + exp η). Only the mean must be right, so y may be a share (Papke and
// Wooldridge 1996).
import { type Family, timesLog } from "./family.js";

export const logit: Family = {
  label: "Logit",
  description: "log-odds equal to the index, for 0 or 1 and for shares",
  likelihood: {
    ratio: "Odds ratio",
    kernel: "logitRows",
    range: [0, 1],
    outOfRange: "is not between 0 and 1",
    start: (y) => Math.log((0.5 + y) / (1.5 - y)),
    saturated: (y) => timesLog(y) + timesLog(1 - y),
    constant: () => 0,
    // In simulations a second pass loses confounders.
    passes: 1,
    incidentalBias: () => "the estimate is biased away from zero",
  },
};
