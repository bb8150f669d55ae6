import type { PenaltyRule } from "./rule.js";

export const none: PenaltyRule = {
  description: "no selection: every control enters",
  options: ["standardize"],
  suitsFamilies: true,
};
