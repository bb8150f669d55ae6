// Chiang and Sasaki (2019): λ = C n √(log max(p, n) / G). Standardised, it is times rms(column) · rms(residual).
import { solveFixed } from "./fixed.js";
import { iterateLassos } from "./iterate.js";
import { paperLambda } from "./loadings.js";
import type { PenaltyRule } from "./rule.js";

export const paper: PenaltyRule = {
  description: "the paper's rule",
  options: ["constant", "standardize"],
  solve(task) {
    if (task.settings.standardize) return iterateLassos(task);
    return solveFixed(task, ({ columnCount }) => paperLambda(task.pool.design, columnCount, task.settings.constant));
  },
};
