// Dyads: two rows may be correlated if their pairs share a node, on either side (Aronow, Samii and Assenova 2015).
//   F = Σ_nodes (Σ x)² − Σ_pairs (Σ x)², over the pairs of two nodes.
// The jackknife is max(J(nodes) − J(pairs of two nodes), J(nodes) / 2), as in docs/dependence.md.

import { cached, total } from "../arrays.js";
import { PairsRecord } from "../engine/boundary.generated.js";
import type { Warning } from "../errors.js";
import { inner } from "../matrix.js";
import { intersect, partitionOf } from "../sample/partition.js";
import { type Cover, coverOf } from "./cover.js";
import type { LinkKind } from "./dependence.js";
import { everyIndex, jackknifeTerm, type Kernel, linked, linkRecord, valueByCell } from "./kernel.js";
import { linkMethods } from "./link-methods.js";

export const dyads: LinkKind = {
  label: "Dyads",
  description: "the two ends of each pair: pairs that share an end may be correlated",
  site: "pair",
  dimension(engine, { kind, name, columns }, { n }) {
    const nodeOf = new Map<string, number>();
    const sides = columns.map((side) => partitionOf(side.name, side.column, everyIndex(n)));
    const [a, b] = sides.map(({ codes, count, label }) => {
      const nodes = everyIndex(count).map((group) => cached(nodeOf, label(group), () => nodeOf.size));
      return codes.map((group) => nodes[group]);
    });
    const labels = [...nodeOf.keys()];
    const node = { name: "node", count: labels.length, label: (group: number): string => labels[group] };
    const [low, high] = [Math.min, Math.max].map((pick) => ({
      ...node,
      codes: a.map((end, row) => pick(end, b[row])),
    }));
    const sites = { ...intersect(low, high), name: "pair" };
    const [first, last] = [low, high].map(({ codes }) => valueByCell(sites, codes));
    const cover = coverOf({ ...node, sites, first, last, slides: false });
    const { load, ...term } = linked(engine, sites, sharingANode(cover));
    const areApart = node.count === sides[0].count + sides[1].count;
    return {
      ...term,
      name,
      clusters: node.count,
      effectiveClusters(leverages) {
        const byNode = cover.sumsOf(leverages);
        return total(byNode) ** 2 / inner(byNode, byNode);
      },
      link: {
        ...linkMethods(dyads.site),
        summary: { kind, name, sites: sites.count, clusters: node.count },
        warnings: labelWarnings(name, labels, areApart),
        factors: sides,
        cover,
        sandwichClusters: node.count,
        load,
        jackknife(changes) {
          const nodes = jackknifeTerm(changes(cover));
          const pairs = changes(sites).map((all) => all.filter((_, pair) => first[pair] !== last[pair]));
          return [nodes - jackknifeTerm(pairs), nodes / 2];
        },
      },
    };
  },
};

/** A node has a number of its own in each group. */
function sharingANode({ first, last, count: nodeCount }: Cover): Kernel {
  return (pairOf, groupOf) => {
    const latestGroup = new Int32Array(nodeCount).fill(-1);
    const numbers = new Int32Array(nodeCount);
    const [lows, highs] = [pairOf.slice(), pairOf.slice()];
    let nodes = 0;
    const numberOf = (node: number, group: number): number => {
      if (latestGroup[node] !== group) numbers[node] = nodes++;
      latestGroup[node] = group;
      return numbers[node];
    };
    pairOf.forEach((pair, cell) => {
      lows[cell] = numberOf(first[pair], groupOf[cell]);
      highs[cell] = numberOf(last[pair], groupOf[cell]);
    });
    return (arena) => {
      const fields = { count: pairOf.length, nodes, first: arena.words(lows), second: arena.words(highs) };
      return linkRecord(arena, "pairs", arena.record(PairsRecord, fields));
    };
  };
}

/** A node that is labelled in two ways counts as two, which makes the error too small. */
function labelWarnings(name: string, labels: readonly string[], areApart: boolean): Warning[] {
  const warn = (fault: string): Warning[] => [
    { code: "unmatched-nodes", message: `In ${name}, ${fault}. Each node needs one label, the same in both columns.` },
  ];
  if (areApart) return warn("no label is in both columns, so the dyads are two-way clusters");
  const firsts = new Map<string, string>();
  const firstLike = (label: string): string =>
    cached(firsts, label.trim().toLowerCase().replace(/^0+/, ""), () => label);
  const twin = labels.find((label) => firstLike(label) !== label);
  return twin === undefined ? [] : warn(`"${firstLike(twin)}" and "${twin}" count as two nodes`);
}
