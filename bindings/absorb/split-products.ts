// Products a_h'M b_g, where a_h is the part of a vector in group h and M is the residual maker of the absorbed effects.
// Projecting each b_g would take passes over all the rows. Here the rows are summed by level, once for all the groups:
//   A'MB = A'M₁B − (D₂'M₁A)' S⁻¹ (D₂'M₁B), in the notation of several-effects.ts.
import { indices } from "../arrays.js";
import { dot, subtractProducts } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { DummiesRecord } from "../engine/boundary.generated.js";
import type { Grouping } from "../engine/grouping.js";
import { sortedRows } from "../sample/partition.js";
import type { Absorber } from "./absorber.js";
import { levelSums } from "./assemble.js";

/** A vector, cut into its part in each group. */
export interface Split {
  levels: Grouping;
  loadings: Vector;
}

/** The addresses of some blocks of dummies, and how many columns they have together. */
type Blocks = [addresses: number[], count: number];

/** For each of `lefts`, and in it for each group of `right`: a vector over the left's groups. */
export function splitProducts(arena: Arena, absorber: Absorber, lefts: readonly Split[], right: Split): Vector[][] {
  return arena.scope((scratch) => {
    const { kernels } = scratch.engine;
    const sorted = sortedRows(absorber.largest[0].levels);
    const [order, starts] = [scratch.words(sorted.rows), scratch.words(sorted.starts)];
    const withoutLargest = (owner: Arena, [as, height]: Blocks, [bs, width]: Blocks): Vector[] => {
      const columns = indices(width).map(() => owner.zeros(height));
      const [out, ofA, ofB] = [scratch.list(columns), levelSums(scratch, height), levelSums(scratch, width)];
      for (const a of as) {
        for (const b of bs) {
          kernels.addBlockProducts({ a, b, out });
          for (const largest of absorber.largest)
            kernels.subtractLevelProducts({ largest, order, starts, a, b, ofA, ofB, out });
        }
      }
      return columns;
    };
    const blocksOf = (split: Split): Blocks => [
      [scratch.record(DummiesRecord, { ...split, offset: 0 })],
      split.levels.count,
    ];
    const others: Blocks = [absorber.others.map(({ address }) => address), absorber.otherLevels];
    const thetas = withoutLargest(scratch, others, blocksOf(right));
    absorber.solveOthers?.(thetas, dot(right.loadings, right.loadings) / thetas.length);
    const factors = new Float64Array(thetas.length * absorber.otherLevels);
    for (const [at, { values }] of thetas.entries()) factors.set(values, at * values.length);
    return lefts.map(blocksOf).map((left) => {
      const products = withoutLargest(arena, left, blocksOf(right));
      subtractProducts(products, withoutLargest(scratch, left, others), factors);
      return products;
    });
  });
}
