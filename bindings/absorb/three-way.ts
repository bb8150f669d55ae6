// The product with S for three effects with no trends, on a copy of the rows in the order of the largest effect.
import { multiplied, RowSubset } from "../engine/algebra.js";
import type { Arena } from "../engine/arena.js";
import { ThreeWayRecord } from "../engine/boundary.generated.js";
import type { LinearSystems } from "../engine/conjugate-gradients.js";
import { sortedRows } from "../sample/partition.js";
import type { Absorber } from "./absorber.js";
import { inPairs } from "./reduced-system.js";

/** Of one coefficient for two columns. */
const PAIR_BYTES = 16;

type Effects = Pick<Absorber, "largest" | "others" | "otherLevels">;

/** What does not depend on the weights. */
export class ThreeWayRows {
  private readonly order: RowSubset;
  private readonly starts: number;
  private readonly places: number;

  constructor(arena: Arena, { largest, others }: Effects) {
    const { rows, starts } = sortedRows(largest[0].levels);
    this.order = new RowSubset(arena, rows);
    this.starts = arena.words(starts);
    this.places = arena.bytes(8 * rows.length);
    const places = arena.engine.ints.subarray(this.places / 4);
    others.forEach(({ levels: { codes }, offset }, k) => {
      for (let at = 0; at < rows.length; at++) places[2 * at + k] = PAIR_BYTES * (offset + codes[rows[at]]);
    });
  }

  /** Under the weights that these effects have. */
  multiplier(
    arena: Arena,
    { largest: [{ levels, loadings }], otherLevels }: Effects,
    scratch: number,
  ): LinearSystems["multiply"] {
    const { starts, places, order } = this;
    const weights = arena.blank(loadings.length);
    arena.scope((squares) => order.pick(squares, multiplied(squares, loadings, loadings), weights));
    const rows = arena.record(ThreeWayRecord, { largest: levels, starts, places, weights, size: otherLevels });
    return (vectors, outs) =>
      arena.scope((lists) => {
        const pairs = { vectors: inPairs(lists, vectors), outs: inPairs(lists, outs) };
        lists.engine.run("multiplyThreeWay", Math.ceil(vectors.length / 2), { rows, scratch, ...pairs });
      });
  }
}
