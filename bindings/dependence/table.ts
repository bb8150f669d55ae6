import type { Sample } from "../sample/sample.js";
import { clusters } from "./clusters.js";
import type { DependenceKind, Dimension } from "./dependence.js";

/** By the name of the option. */
export const DEPENDENCES = { cluster: clusters } satisfies Record<string, DependenceKind>;

export function dimensionsOf(sample: Sample): Dimension[] {
  return Object.values(DEPENDENCES).flatMap((kind) => kind.dimensions(sample));
}

/** G: the smallest number of clusters, or n with none. */
export function fewestClusters(n: number, dimensions: readonly Dimension[]): number {
  return Math.min(n, ...dimensions.map(({ clusters }) => clusters));
}
