// Cluster-robust loadings, after Belloni, Chernozhukov, Hansen and Kozbur (2016): λ_k = q √S_k.
import { iterateLassos } from "./iterate.js";
import type { PenaltyRule } from "./rule.js";

export const plugin: PenaltyRule = {
  description: "cluster-robust loadings",
  options: ["constant"],
  suitsFamilies: true,
  solve: (task) => iterateLassos(task, (_paper, _independent, clustered) => clustered),
};
