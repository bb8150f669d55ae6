// Clusters: rows of different clusters are independent, so a covariance is Σ_g a_g b_g (Liang and Zeger 1986).
// With L_g a cluster's part of v'v, there are G* = (Σ L_g)² / Σ L_g² effective ones (Carter, Schnepel and Steigerwald 2017).
import { cached, everyRow, total } from "../arrays.js";
import type { Partition } from "../sample/partition.js";
import { cellsOf } from "../sample/partition.js";
import type { Sample } from "../sample/sample.js";
import type { DependenceKind, Dimension } from "./dependence.js";

export const clusters: DependenceKind = {
  label: "Clusters",
  description: "up to four cluster dimensions",
};

export function clusteredBy(groups: Partition): Dimension {
  const cells = new WeakMap<Partition, Dimension>();
  return {
    name: groups.name,
    groups,
    clusters: groups.count,
    covariance(a, b) {
      let sum = 0;
      for (let group = 0; group < a.length; group++) sum += a[group] * b[group];
      return sum;
    },
    effectiveClusters(leverages) {
      const whole = total(leverages);
      return 1 / leverages.reduce((sum, leverage) => sum + (leverage / whole) ** 2, 0);
    },
    within: (others) => cached(cells, others, () => clusteredBy(cellsOf(others, groups))),
  };
}

/** With no dependence declared, each row is a cluster. */
export function independentRows({ n, rows, given, repeatedBy, describeRow }: Sample): Dimension {
  const codes = n === given && !repeatedBy ? rows : everyRow(n);
  return { ...clusteredBy({ name: "", codes, count: n, label: describeRow }), name: "rows" };
}
