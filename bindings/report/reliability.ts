// How far an interval can be trusted: its degrees of freedom, the effective clusters, and the estimate with all controls.
import { grouped } from "../errors.js";
import type { Effect, FitResult } from "../result.js";
import { formatCount, formatNumber } from "./numbers.js";

/** One count, or the least and the greatest of several. Empty if there is none. */
export function formatSpan(counts: readonly (number | null | undefined)[]): string {
  const known = counts.filter((count) => typeof count === "number");
  if (known.length === 0) return "";
  return [...new Set([Math.min(...known), Math.max(...known)].map(formatCount))].join(" to ");
}

/** The effective number of clusters in each dimension, or of rows where there are no clusters, by label. */
export function effectiveCounts(
  { clusters, link }: FitResult,
  { effectiveClusters = {} }: Effect,
  nameOf = (name: string): string => name,
): Map<string, number> {
  const label = (name: string): string =>
    Object.hasOwn(clusters, name) || name === link?.name ? `Effective clusters: ${nameOf(name)}` : "Effective rows";
  return new Map(Object.entries(effectiveClusters).map(([name, count]) => [label(name), count]));
}

export function withAllControls(
  { allControls }: FitResult,
  term: string,
): { estimate: number; se: number } | undefined {
  return allControls?.effects.find(({ name }) => name === term);
}

function describeAllControls({ allControls, effects, candidates }: FitResult): string {
  if (!allControls) return "";
  const { estimate, se, used } = allControls;
  return [
    ...(effects.length === 1 ? [`estimate ${formatNumber(estimate)}, cgm error ${formatNumber(se)}`] : []),
    ...(used ? [`the selection's estimate was far from theirs, so all ${grouped(candidates)} entered`] : []),
  ].join("; ");
}

/** As labels and texts. With several treatments the figures are in `reliabilityCells`. */
export function reliabilityFacts(result: FitResult): string[][] {
  const { effects, clusters } = result;
  const counts = effects.length === 1 ? Object.entries(effects[0].effectiveClusters ?? {}) : [];
  return [
    Object.keys(clusters).length > 0 || result.link
      ? ["Effective clusters", counts.map(([name, count]) => `${name} (${formatCount(count)})`).join(", ")]
      : ["Effective rows", counts.map(([, count]) => formatCount(count)).join("")],
    ["All controls", describeAllControls(result)],
  ];
}

/** One row for each of several treatments, header first. Empty if there is nothing to add to the facts. */
export function reliabilityCells(result: FitResult): string[][] {
  const { effects, allControls } = result;
  const labels = [...effectiveCounts(result, effects[0]).keys()];
  if (effects.length === 1 || (labels.length === 0 && !allControls)) return [];
  const rows = effects.map((effect) => {
    const counts = effectiveCounts(result, effect);
    const all = withAllControls(result, effect.name);
    return [
      effect.name,
      formatSpan([effect.df]) || "inf",
      ...labels.map((label) => formatSpan([counts.get(label)])),
      ...(all ? [formatNumber(all.estimate), formatNumber(all.se)] : []),
    ];
  });
  return [["", "df", ...labels, ...(allControls ? ["All controls", "cgm error"] : [])], ...rows];
}
