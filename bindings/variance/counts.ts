// K, G and the degrees of freedom of a set of dimensions (docs/method.md, docs/dependence.md).
import { absorbedRank, addedColumns } from "../absorb/rank.js";
import type { Dimension } from "../dependence/dependence.js";
import { type Codes, isNested } from "../sample/partition.js";
import type { Sample } from "../sample/sample.js";
import type { Counts } from "./variance.js";

/** `rank` is of the regressors that are not absorbed. A link counts one way for a jackknife, and another for a sandwich. */
export function countsOf(
  { n, absorbed }: Sample,
  dimensions: readonly Dimension[],
  rank: number,
  isJackknife: boolean,
): Pick<Counts, "n" | "parameters" | "clusters" | "df"> {
  // K follows fixest: an absorbed effect that is nested in a cluster dimension costs only its slopes.
  const isFree = (effect: Codes): boolean => dimensions.some(({ groups, link }) => !link && isNested(effect, groups));
  const parameters = rank + (dimensions.length > 0 ? 1 + addedColumns(absorbed, isFree) : absorbedRank(absorbed));
  const fewest = Math.min(
    ...dimensions.map(({ clusters, link }) => (link && !isJackknife ? link.sandwichClusters : clusters)),
  );
  return { n, parameters, clusters: Math.min(n, fewest), df: Number.isFinite(fewest) ? fewest - 1 : n - parameters };
}
