// What a link between sites asks of a variance, and what a result says of it.
import { indexOfMax } from "../arrays.js";
import { coverSums, groupAgainstRest } from "../dependence/cover.js";
import type { Dimension, Link, LinkSummary } from "../dependence/dependence.js";
import { LINKS } from "../dependence/table.js";
import type { Design } from "../design/design.js";
import { UsageError, type Warning } from "../errors.js";
import type { LinkName } from "../sample/link.js";
import type { Partition } from "../sample/partition.js";
import { DEFAULT_VARIANCE, VARIANCES, type Variance, type VarianceSettings } from "./table.js";

const FEW_CLUSTERS = 10;

export function requireLinkSupported(
  link: LinkName | undefined,
  { variance = DEFAULT_VARIANCE, adjust, crossFit }: Partial<VarianceSettings>,
): void {
  if (!link) return;
  const refuse = (what: string, why: string): never => {
    throw new UsageError("unsupported-combination", `${what} with ${link} is not supported: ${why}.`);
  };
  if (crossFit) refuse("Cross-fitting", "its folds would not be independent. Leave out one of the two");
  if (VARIANCES[variance].source === "lassos")
    refuse(`The variance ${variance}`, "it is defined for clusters alone. Use cgm or a jackknife");
  if (adjust === "each") refuse("adjust each", "a link has no clusters of its own to count. Use min or none");
}

export function linkSummary(link: Link, variance: Variance): LinkSummary {
  const used = VARIANCES[variance].source === "refits" ? link : (link.sandwich?.link ?? link);
  return { ...used.summary };
}

export function linkWarnings({ link, sample }: Design, variance: Variance): Warning[] {
  if (!link) return [];
  const { kind, name, sites, clusters } = linkSummary(link, variance);
  const warnings = link.warnings.map((warning) => ({ ...warning }));
  for (const dropped of sample.droppedClusters.filter(({ nestedIn }) => nestedIn === name)) {
    const message = `Each cluster of ${dropped.name} lies within one ${LINKS[kind].site}, so ${name} covers it.`;
    warnings.push({ code: "nested-clusters", message });
  }
  // The jackknife's t allows for a wide kernel, and a sandwich's does not.
  const count = VARIANCES[variance].source === "refits" ? Math.min(sites, link.sandwichClusters) : clusters;
  const message = `${name} is worth only ${+clusters.toFixed(1)} independent clusters. Robust errors are unreliable with fewer than ${FEW_CLUSTERS}.`;
  return count < FEW_CLUSTERS ? [...warnings, { code: "few-clusters", message }] : warnings;
}

/** Groups among which is the one with the most of v'v, and their parts of it. Nodes overlap, so one stands against the rest. */
export function heaviestGroups({ groups, link }: Dimension, leverages: Float64Array): [Partition, Float64Array] {
  if (!link?.cover || link.cover.slides) return [groups, leverages];
  const byNode = coverSums(link.cover, leverages);
  const node = indexOfMax(byNode);
  return [groupAgainstRest(link.cover, node), Float64Array.of(byNode[node], 0)];
}
