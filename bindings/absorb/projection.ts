import { total } from "../arrays.js";
import { type Arena, padded, type Vector } from "../engine/arena.js";
import { ProjectionRecord } from "../engine/boundary.generated.js";
import { Grouping } from "../engine/grouping.js";
import type { Codes } from "../sample/partition.js";

/** Weights the rows, and projects out the intercept, the absorbed effects and the kept columns. */
export class Projection {
  readonly rows: number;
  /** Roots of the weights. */
  readonly sqrtWeights: Vector;
  /** Most levels first. With nothing absorbed, the one entry is the intercept. */
  readonly effects: Grouping[];
  readonly address: number;
  /** Whether there is nothing to remove but the mean. */
  onlyCentres: boolean;
  private readonly arena: Arena;

  /** `weights` have mean one. */
  constructor(arena: Arena, rows: number, absorbed: readonly Codes[], weights?: Float64Array) {
    this.arena = arena;
    this.rows = rows;
    this.onlyCentres = absorbed.length === 0;
    this.sqrtWeights = arena.blank(rows);
    if (weights) this.sqrtWeights.values.set(weights.map(Math.sqrt));
    else this.sqrtWeights.values.fill(1);
    const effects = absorbed.length > 0 ? [...absorbed] : [{ codes: new Int32Array(rows), count: 1 }];
    this.effects = effects.sort((a, b) => b.count - a.count).map((effect) => new Grouping(arena, effect, weights));
    const scratchLength = total(effects.map((effect) => effect.count)) + (effects.length > 1 ? padded(rows) : 0);
    const scratch = arena.perThread(() => arena.blank(scratchLength).address);
    this.address = arena.record(ProjectionRecord, {
      stalled: 0,
      keptCount: 0,
      kept: 0,
      rows,
      weighted: weights ? 1 : 0,
      sqrtWeights: this.sqrtWeights,
      absorbedCount: absorbed.length,
      effects: arena.list(this.effects),
      scratch,
    });
  }

  /** Whether demeaning ever ran out of iterations. */
  get stalled(): boolean {
    return this.arena.engine.ints[this.address / 4 + ProjectionRecord.ints.stalled] !== 0;
  }

  /** From now on also projects out this orthonormal basis, which is itself already projected. */
  keep(basis: readonly Vector[]): void {
    this.onlyCentres &&= basis.length === 0;
    const list = this.arena.list(basis);
    const { ints } = this.arena.engine;
    ints[this.address / 4 + ProjectionRecord.ints.keptCount] = basis.length;
    ints[this.address / 4 + ProjectionRecord.ints.kept] = list;
  }

  /** In place, for a vector that is already weighted. */
  apply(vector: Vector): void {
    this.arena.engine.kernels.projectOut({ projection: this, x: vector, thread: 0 });
  }
}
