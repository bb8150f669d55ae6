// The dimensions of a sample. Only a sample with a link brings the code of links, which keeps it out of the core bundle.
import type { Engine } from "../engine/engine.js";
import type { LinkColumns } from "../sample/link.js";
import type { Sample } from "../sample/sample.js";
import { clusteredBy } from "./clusters.js";
import type { Dimension } from "./dependence.js";

export interface Dependence {
  sample: Sample;
  dimensions: Dimension[];
}

/** What `enableLink` makes of a sample's link. Subsets of the rows inherit it. */
export interface EnabledLink extends LinkColumns {
  dependenceOf(engine: Engine, sample: Sample, link: LinkColumns): Dependence;
}

/** The cluster dimensions, then any link. */
export function dependenceOf(engine: Engine, sample: Sample): Dependence {
  const link = sample.link as EnabledLink | undefined;
  return link ? link.dependenceOf(engine, sample, link) : { sample, dimensions: sample.clusters.map(clusteredBy) };
}

/** G: the smallest number of clusters, or n with none. */
export function fewestClusters(n: number, dimensions: readonly Dimension[]): number {
  return Math.min(n, ...dimensions.map(({ clusters }) => clusters));
}
