import type { Arena } from "../engine/arena.js";
import type { Engine } from "../engine/engine.js";
import type { Warning } from "../errors.js";
import type { Square } from "../matrix.js";
import type { LinkColumns, LinkName, Reach } from "../sample/link.js";
import type { Partition } from "../sample/partition.js";
import type { Sample } from "../sample/sample.js";
import type { Cover, Groups } from "./cover.js";

/** One way in which the errors of different rows may be correlated. */
export interface Dimension {
  readonly name: string;
  /** Rows of one group may be correlated in any way. A link's groups are its sites. */
  readonly groups: Partition;
  /** G: how many independent clusters it is worth. */
  readonly clusters: number;
  /** Of two sums over all rows, each given by its part in every group. */
  covariance(a: Float64Array, b: Float64Array): number;
  /** G*, from each group's part of v'v. */
  effectiveClusters(leverages: Float64Array): number;
  /** The same dependence, between rows that also share one of these groups. */
  within(groups: Partition): CovarianceTerm;
  /** Present if the groups are correlated with each other. */
  readonly link?: Link;
}

/** What a term of the inclusion and exclusion needs. */
export type CovarianceTerm = Pick<Dimension, "groups" | "covariance">;

/** For two coefficients, how each changes when each of these groups is left out. */
export type ChangesOfTwo = (groups: Groups) => [Float64Array, Float64Array];

/** What a link adds to a dimension. */
export interface Link {
  readonly summary: LinkSummary;
  readonly warnings: readonly Warning[];
  /** The groups that share a shock, whose dummies should be absorbed and not selected. */
  readonly factors: readonly Partition[];
  /** The nodes or windows, if it is these that the jackknife leaves out, and not the sites. */
  readonly cover?: Cover;
  /** What `cgm` counts as its clusters. Infinite if it counts the rows. */
  readonly sandwichClusters: number;
  /** The dimension that `cgm` uses, if that is another. */
  readonly sandwich?: Dimension;
  /** The jackknife's covariance, and a floor that cannot be negative. A variance is the larger of the two. */
  jackknife(changes: ChangesOfTwo): [covariance: number, floor: number];
  /** Writes the kernel between the sites into the engine, and returns its address. */
  load(arena: Arena): number;
  /** Its own warnings, and those that depend on the clusters beside it and on the variance. */
  allWarnings(used: LinkSummary, sample: Sample, isJackknife: boolean): Warning[];
  /** Nodes overlap, so the one with the most of v'v stands against the rest. These are the two groups and their parts. */
  heaviestNode(leverages: Float64Array): [Partition, Float64Array] | undefined;
  /** Its covariance matrix can be indefinite. This one is not. */
  repaired(arena: Arena, matrix: Square, floor: Square, isJackknife: boolean): Square;
}

/** A link, as a result reports it. `lags` are those of the error. */
export interface LinkSummary extends Reach {
  kind: LinkName;
  /** Its key in `byDimension` and `effectiveClusters`, such as `serial(year)`. */
  name: string;
  /** How many pairs, periods or places there are. */
  sites: number;
  /** G: how many independent clusters it is worth. For dyads, the nodes. */
  clusters: number;
}

/** An option that declares dependence. */
export interface DependenceKind {
  /** For reports and the page. */
  label: string;
  /** For help texts. */
  description: string;
}

export interface LinkKind extends DependenceKind {
  /** What the sites are, in the singular. */
  site: string;
  dimension(engine: Engine, link: LinkColumns & { name: string }, sample: Sample): Dimension;
}
