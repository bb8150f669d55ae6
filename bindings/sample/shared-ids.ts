// Two cluster dimensions that name the same units, as exporters and importers do. Shared ids alone do not show it:
// firms 1 to N and years 1 to T share theirs too.
import { indices } from "../arrays.js";
import type { Warning } from "../errors.js";
import { LETTERS } from "../table/characters.js";
import { intersect, type Partition } from "./partition.js";

/** How unlikely it must be that unrelated dimensions never pair an id with itself. */
const CHANCE = 0.01;
const LETTER = new RegExp(`[${LETTERS}]`);
/** The first letters of names for the two ends of a pair. */
const ENDS = [
  [/^export/i, /^import/i],
  [/^orig/i, /^dest/i],
  [/^send/i, /^rec[ei]/i],
  [/^reporter/i, /^partner/i],
  [/_o$/i, /_d$/i],
];

export function dyadWarnings(clusters: readonly Partition[]): Warning[] {
  return clusters.flatMap((a, at) =>
    clusters
      .slice(at + 1)
      .filter((b) => (a.count < b.count ? comeFromOneSet(b, a) : comeFromOneSet(a, b)))
      .map((b) => ({
        code: "shared-cluster-ids",
        message:
          `The ids of ${a.name} and ${b.name} seem to come from one set. Two-way clustering takes a unit's rows as ${a.name} ` +
          `to be independent of its rows as ${b.name}, so the error may be too small. If the rows are pairs, give the two columns as dyads instead: --dyads ${a.name},${b.name}.`,
      })),
  );
}

function comeFromOneSet(a: Partition, b: Partition): boolean {
  const groupInB = new Map(indices(b.count).map((group) => [b.label(group), group]));
  const twins = indices(a.count).map((group) => groupInB.get(a.label(group)) ?? -1);
  const shared = twins.filter((twin) => twin >= 0).map(b.label);
  if (shared.length < 3 || 2 * shared.length < Math.min(a.count, b.count)) return false;
  return (
    shared.every((label) => LETTER.test(label)) ||
    ENDS.some((ends) => ends.every((end) => end.test(a.name) || end.test(b.name))) ||
    (2 * shared.length >= Math.max(a.count, b.count) && areScattered(shared.map(Number))) ||
    avoidsSelfPairs(a, b, twins)
  );
}

/** Codes such as 4, 8, 12, 31, 40 are not what counting two different things would give. */
function areScattered(codes: number[]): boolean {
  const gaps = codes
    .sort((x, y) => x - y)
    .slice(1)
    .map((code, at) => code - codes[at]);
  const smallest = gaps.reduce((least, gap) => Math.min(least, gap));
  return 2 * gaps.filter((gap) => gap > 1.5 * smallest).length > gaps.length;
}

/** Whether no unit is ever paired with itself, though many would be by chance. `twins` maps the groups of a to b's. */
function avoidsSelfPairs(a: Partition, b: Partition, twins: readonly number[]): boolean {
  if (a.codes.some((group, row) => twins[group] === b.codes[row])) return false;
  const pairs = intersect(a, b);
  const seen = new Uint8Array(pairs.count);
  const [partnersA, partnersB] = [new Int32Array(a.count), new Int32Array(b.count)];
  pairs.codes.forEach((pair, row) => {
    if (seen[pair]) return;
    seen[pair] = 1;
    partnersA[a.codes[row]]++;
    partnersB[b.codes[row]]++;
  });
  const chanceOfNone = twins.reduce(
    (chance, twin, group) =>
      twin < 0 ? chance : chance * Math.max(0, 1 - (partnersA[group] * partnersB[twin]) / pairs.count),
    1,
  );
  return chanceOfNone < CHANCE;
}
