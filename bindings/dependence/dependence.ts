import type { Partition } from "../sample/partition.js";
import type { Sample } from "../sample/sample.js";

/** One way in which the errors of different rows may be correlated. */
export interface Dimension {
  readonly name: string;
  /** Rows of one group may be correlated in any way. */
  readonly groups: Partition;
  /** G: how many independent clusters it is worth. */
  readonly clusters: number;
  /** Of two sums over all rows, each given by its part in every group. */
  covariance(a: Float64Array, b: Float64Array): number;
  /** G*, from each group's part of v'v. */
  effectiveClusters(leverages: Float64Array): number;
  /** The same dependence, between rows that also share one of these groups. */
  within(groups: Partition): Dimension;
}

/** An option that declares dependence. */
export interface DependenceKind {
  /** For reports and the page. */
  label: string;
  /** For help texts. */
  description: string;
  dimensions(sample: Sample): Dimension[];
}
