import { RowSubset } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { HeldOutRecord } from "../engine/boundary.generated.js";
import { GramCache } from "./gram-cache.js";

/** The rows that a fold holds out, with the products of the pool's columns on those rows alone. */
export class HeldOut {
  readonly address: number;
  readonly cache: GramCache;
  /** Of these rows, out of n for all. */
  readonly weight: number;
  private readonly arena: Arena;
  private readonly pool: GramCache;
  readonly subset: RowSubset;

  /** Starts with every column that is in the pool, in the same order. `intercept` is among them. */
  constructor(arena: Arena, pool: GramCache, rows: Int32Array, intercept: number) {
    this.arena = arena;
    this.pool = pool;
    this.subset = new RowSubset(arena, rows);
    this.cache = new GramCache(arena, pool.width);
    this.address = arena.record(HeldOutRecord, {
      cache: this.cache,
      rowCount: rows.length,
      rows: this.subset,
      intercept,
    });
    this.include(pool.ids);
    this.weight = pool.column(intercept).length * this.cache.product(intercept, intercept);
  }

  /** For columns that are in the pool. */
  include(ids: readonly number[]): void {
    const fresh = ids.filter((id) => !this.cache.has(id));
    if (fresh.length > 0) this.cache.insert(fresh, this.pick(fresh.map((id) => this.pool.column(id))));
  }

  private pick(columns: readonly Vector[]): Vector[] {
    const picked = this.arena.blanks(columns.length, this.subset.rows.length);
    return columns.map((column, at) => this.subset.pick(this.arena, column, picked[at]));
  }

  /** Sets these rows of a vector to zero. */
  clear(vector: Vector): Vector {
    const { values } = vector;
    for (const row of this.subset.rows) values[row] = 0;
    return vector;
  }
}
