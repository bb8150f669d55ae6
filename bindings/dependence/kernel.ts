// What all links share: F(a, b) = Σ k_st a_s b_t over the sites, for a kernel k that the engine applies.
import { Arena } from "../engine/arena.js";
import { LinkRecord } from "../engine/boundary.generated.js";
import type { Engine } from "../engine/engine.js";
import { inner } from "../matrix.js";
import { intersect, type Partition } from "../sample/partition.js";
import type { Dimension, Link } from "./dependence.js";

/**
 * Makes the kernel between cells, each of which lies at a site and in a group. Cells of different groups are unrelated.
 * They come in order of group, and within it of site.
 */
export type Kernel = (siteOf: Int32Array, groupOf: Int32Array) => Link["load"];

export function linkRecord(arena: Arena, field: "pairs" | "periods" | "neighbours", address: number): number {
  return arena.record(LinkRecord, { pairs: 0, periods: 0, neighbours: 0, [field]: address });
}

/** How many doubles of scratch the engine needs for F. */
export function formScratch(sites: number): number {
  return 2 * (sites + 1);
}

export function everyIndex(count: number): Int32Array {
  const all = new Int32Array(count);
  for (let index = 0; index < count; index++) all[index] = index;
  return all;
}

/** For each cell, the value that its rows have. */
export function valueByCell({ codes, count }: Partition, values: ArrayLike<number>): Int32Array {
  const byCell = new Int32Array(count);
  for (let row = 0; row < codes.length; row++) byCell[codes[row]] = values[row];
  return byCell;
}

/** The link between the sites, within each group of `outer` if that is given. */
export function linked(
  engine: Engine,
  sites: Partition,
  kernel: Kernel,
  outer?: Partition,
): Pick<Dimension, "groups" | "covariance" | "within"> & Pick<Link, "load"> {
  const groups = outer ? intersect(outer, sites) : sites;
  const { count } = groups;
  const load = outer
    ? kernel(valueByCell(groups, sites.codes), valueByCell(groups, outer.codes))
    : kernel(everyIndex(count), new Int32Array(count));
  const bilinear = (a: Float64Array, b: Float64Array): number =>
    new Arena(engine).scope((arena) => {
      const [link, scratch] = [load(arena), arena.blank(formScratch(count))];
      const form = (x: Float64Array): number => engine.kernels.linkForm({ link, x: arena.copy(x), scratch });
      if (a === b) return form(a);
      // 4 F(a, b) = F(a + b) − F(a − b), which is accurate once a and b have one length.
      const ratio = Math.sqrt(inner(a, a) / inner(b, b));
      if (!(ratio > 0 && Number.isFinite(ratio))) return 0;
      const [sum, difference] = [ratio, -ratio].map((factor) => form(a.map((value, at) => value + factor * b[at])));
      return (sum - difference) / (4 * ratio);
    });
  // A fit asks for the same variance several times.
  const known = new WeakMap<Float64Array, number>();
  const covariance = (a: Float64Array, b: Float64Array): number => {
    if (a !== b) return bilinear(a, b);
    if (!known.has(a)) known.set(a, bilinear(a, a));
    return known.get(a) as number;
  };
  return {
    groups,
    load,
    covariance,
    within: (others) => linked(engine, sites, kernel, outer ? intersect(outer, others) : others),
  };
}

/** J = (count − 1)/count · Σ δ², for two coefficients. */
export function jackknifeTerm([a, b]: readonly Float64Array[]): number {
  return a.length > 0 ? ((a.length - 1) / a.length) * inner(a, b) : 0;
}
