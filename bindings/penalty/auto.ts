// The paper's penalty, held between what independent rows and the measured clustering call for (docs/method.md):
//   λ_k = min(max(paper_k, q √R_k), q √S_k).
import { iterateLassos } from "./iterate.js";
import type { Loading } from "./loadings.js";
import type { PenaltyRule } from "./rule.js";

export const autoLoading: Loading = (paper, independent, clustered) =>
  Math.min(Math.max(paper, independent), clustered);

export const auto = {
  description: "the paper's rule, bounded by the measured clustering",
  options: ["constant"],
  suitsFamilies: true,
  solve: (task) => iterateLassos(task, autoLoading),
  hasReducedForm: true,
} satisfies PenaltyRule;
