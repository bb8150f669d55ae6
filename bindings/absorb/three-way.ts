// The product with S for three effects with no trends. assembly/three-way.ts describes its runs of rows.
import { multiplied, RowSubset } from "../engine/algebra.js";
import type { Arena } from "../engine/arena.js";
import type { LinearSystems } from "../engine/conjugate-gradients.js";
import { sortedRows } from "../sample/partition.js";
import type { Dummies } from "./absorber.js";

export class ThreeWayRuns {
  private readonly order: RowSubset;
  private readonly runs: number;
  private readonly ends: number;

  constructor(arena: Arena, [first, second, largest]: readonly Dummies[]) {
    const { rows, starts } = sortedRows(largest.levels);
    const [runs, ends] = [new Int32Array(3 * rows.length), new Int32Array(starts.length)];
    const [firsts, seconds] = [first.levels.codes, second.levels.codes];
    let end = 0;
    for (let level = 1; level < starts.length; level++) {
      for (let at = starts[level - 1]; at < starts[level]; at++) {
        const a = firsts[rows[at]];
        const b = second.offset + seconds[rows[at]];
        const length = end > ends[level - 1] ? runs[end - 1] : 0;
        if (length > 0 && a === runs[end - 3] + length && b === runs[end - 2] + length) runs[end - 1]++;
        else {
          runs[end++] = a;
          runs[end++] = b;
          runs[end++] = 1;
        }
      }
      ends[level] = end;
    }
    this.order = new RowSubset(arena, rows);
    this.runs = arena.words(runs.subarray(0, end));
    this.ends = arena.words(ends);
  }

  /** Under the weights of these dummies of the largest effect. */
  multiplier(arena: Arena, { levels: largest, loadings }: Dummies): LinearSystems["multiply"] {
    const { runs, ends, order } = this;
    const weights = arena.blank(loadings.length);
    arena.scope((scratch) => order.pick(scratch, multiplied(scratch, loadings, loadings), weights));
    return (vectors, outs) =>
      arena.scope((lists) => {
        for (const out of outs) out.values.fill(0);
        const fields = { largest, runs, ends, weights, vectors: lists.list(vectors), outs: lists.list(outs) };
        lists.engine.run("multiplyThreeWay", vectors.length, fields);
      });
  }
}
