// Groups of rows that may overlap: the nodes of a network, or windows of periods.
import type { Projection } from "../absorb/projection.js";
import type { Vector } from "../engine/arena.js";
import { type Partition, sortByGroup } from "../sample/partition.js";

export interface Cover {
  readonly name: string;
  readonly count: number;
  label(group: number): string;
  /** A group is made of whole sites. */
  readonly sites: Partition;
  /** For each site, the first and the last group that hold it. */
  readonly first: Int32Array;
  readonly last: Int32Array;
  /** Whether a site also lies in every group between its first and its last. */
  readonly slides: boolean;
  /** From a value for each site, the sum in each group. */
  sumsOf(values: Float64Array): Float64Array;
  /** A row is listed once for each group that holds it. */
  rowsIn(order?: Int32Array): SortedRows;
  /** What `leaveGroupsOut` gives, where the groups have a quicker way to it. */
  downdates?(projection: Projection, basis: readonly Vector[], residuals: readonly Vector[]): Float64Array | undefined;
}

type SortedRows = ReturnType<typeof sortByGroup>;

export function coverOf(groups: Omit<Cover, "sumsOf" | "rowsIn">): Cover {
  const cover: Cover = {
    ...groups,
    sumsOf: (values) => coverSums(cover, values),
    rowsIn: (order) => coverRows(cover, order),
  };
  return cover;
}

export type Groups = Partition | Cover;

export function isCover(groups: Groups): groups is Cover {
  return "sites" in groups;
}

function eachGroup({ first, last, slides }: Cover, site: number, visit: (group: number) => void): void {
  const step = slides ? 1 : last[site] - first[site] || 1;
  for (let group = first[site]; group <= last[site]; group += step) visit(group);
}

function coverSums(cover: Cover, values: Float64Array): Float64Array {
  const sums = new Float64Array(cover.count);
  for (let site = 0; site < values.length; site++) {
    eachGroup(cover, site, (group) => {
      sums[group] += values[site];
    });
  }
  return sums;
}

export function rowsByGroup(groups: Groups, order?: Int32Array): SortedRows {
  return isCover(groups) ? groups.rowsIn(order) : sortByGroup(groups, order);
}

function coverRows(groups: Cover, order?: Int32Array): SortedRows {
  const { codes, count } = groups.sites;
  const sizes = new Float64Array(count);
  for (const site of codes) sizes[site]++;
  const starts = new Int32Array(groups.count + 1);
  for (const [group, size] of coverSums(groups, sizes).entries()) starts[group + 1] = starts[group] + size;
  const next = starts.slice();
  const rows = new Int32Array(starts[groups.count]);
  let row = 0;
  const add = (group: number): void => {
    rows[next[group]++] = row;
  };
  for (let at = 0; at < codes.length; at++) {
    row = order ? order[at] : at;
    eachGroup(groups, codes[row], add);
  }
  return { rows, starts };
}

/** The rows of one node, as group 0, against all the others. */
export function groupAgainstRest(cover: Cover, group: number): Partition {
  const codes = cover.sites.codes.map((site) => Number(cover.first[site] !== group && cover.last[site] !== group));
  return { name: cover.name, codes, count: 2, label: () => cover.label(group) };
}
