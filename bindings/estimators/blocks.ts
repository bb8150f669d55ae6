// The blocks of multi-way cross-fitting.
import { indices } from "../arrays.js";
import { counted, DataError } from "../errors.js";
import { dealFolds } from "../random.js";
import { intersect, type Partition, sortByGroup } from "../sample/partition.js";
import type { Sample } from "../sample/sample.js";

export interface Block {
  rows: Int32Array;
  /** The rows in none of the block's folds, which therefore share no cluster with it. */
  training(): Int32Array;
}

/** Deals each dimension's clusters, or with none the rows, into folds. A block is a combination of folds that holds a row. */
export function splitIntoBlocks({ n, clusters }: Sample, folds: number, uniform: () => number): Block[] {
  const all = Int32Array.from(indices(n));
  const dimensions = clusters.length > 0 ? clusters : [{ name: "", codes: all, count: n }];
  const dealt = dimensions.map(({ name, codes, count }): Partition => {
    if (count < folds) {
      const units = name ? `the ${counted(count, "cluster")} of ${name}` : counted(count, "row");
      throw new DataError("bad-folds", `Cross-fitting cannot make ${folds} folds of ${units}. Ask for fewer.`);
    }
    const foldOf = dealFolds(count, folds, uniform);
    return { name, codes: codes.map((cluster) => foldOf[cluster]), count: folds, label: String };
  });
  const blocks = dealt.reduce(intersect);
  const { rows, starts } = sortByGroup(blocks);
  return indices(blocks.count).map((block) => ({
    rows: rows.subarray(starts[block], starts[block + 1]),
    training: () => all.filter((row) => dealt.every(({ codes }) => codes[row] !== codes[rows[starts[block]]])),
  }));
}
