import { chunks, indices } from "../arrays.js";
import { writeCrossProducts } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { GramCacheRecord } from "../engine/boundary.generated.js";
import { writeSparseProducts } from "../engine/sparse-products.js";

/** Columns are multiplied in batches, each of which stores its products with all the columns so far. */
const BATCH = 32;
/** Sparse columns cost so little to multiply that reading the others is the larger part. */
const SPARSE_BATCH = 128;

/** Which columns are a multiple of the column `id` on most rows, and what multiple. */
export interface Background {
  id: number;
  multiple(id: number): number | undefined;
}

/** A growing set of columns with their products, looked up by id from here and from the kernels. */
export class GramCache {
  readonly address: number;
  /** One more than the largest id. */
  readonly width: number;
  /** In the order they came. */
  readonly ids: number[] = [];
  /** If set, computes each new batch's products in place of this cache, into the rows of `reserveRows`. */
  fillRows?: (ids: readonly number[]) => void;
  background?: Background;
  private readonly arena: Arena;
  private readonly columns: Vector[] = [];
  /** Three lists by id: slots, rows of products, and columns. */
  private readonly lists: number;

  constructor(arena: Arena, width: number) {
    this.arena = arena;
    this.width = width;
    this.lists = arena.bytes(12 * width) / 4;
    arena.engine.ints.fill(-1, this.lists, this.lists + width);
    const [slots, rows, columns] = [0, 1, 2].map((list) => 4 * (this.lists + list * width));
    this.address = arena.record(GramCacheRecord, { slots, rows, columns });
  }

  has(id: number): boolean {
    return this.slot(id) >= 0;
  }

  column(id: number): Vector {
    return this.columns[this.slot(id)];
  }

  product(a: number, b: number): number {
    const row = this.rowAddress(this.slot(a) > this.slot(b) ? a : b);
    return this.arena.engine.doubles[row / 8 + Math.min(this.slot(a), this.slot(b))];
  }

  /** Of a column's products with those that came no later, by slot. */
  rowAddress(id: number): number {
    return this.arena.engine.ints[this.lists + this.width + id] >>> 0;
  }

  /** Gives rows to columns that have not come yet, which are all that will. */
  reserveRows(ids: readonly number[]): void {
    this.placeRows(ids, this.ids.length + ids.length);
  }

  insert(ids: readonly number[], columns: readonly Vector[]): void {
    for (const sparse of [false, true]) {
      const alike = indices(ids.length).filter((at) => (this.background?.multiple(ids[at]) !== undefined) === sparse);
      for (const batch of chunks(alike, sparse ? SPARSE_BATCH : BATCH))
        this.insertBatch(
          batch.map((at) => ids[at]),
          batch.map((at) => columns[at]),
        );
    }
  }

  /** For columns whose rows are filled. */
  append(ids: readonly number[], columns: readonly Vector[]): void {
    const { ints } = this.arena.engine;
    ids.forEach((id, at) => {
      ints[this.lists + id] = this.ids.push(id) - 1;
      ints[this.lists + 2 * this.width + id] = columns[at].address;
      this.columns.push(columns[at]);
    });
  }

  /** As `writeCrossProducts`, but quicker if these columns, on the right, are all sparse. */
  multiply(
    left: readonly Vector[],
    ids: readonly number[],
    right: readonly Vector[],
    out: Vector,
    lowerOnly: boolean,
  ): void {
    const { background } = this;
    const multiples = ids.flatMap((id) => background?.multiple(id) ?? []);
    if (!background || multiples.length < ids.length) writeCrossProducts(left, right, out, lowerOnly);
    else writeSparseProducts(left, right, this.column(background.id), multiples, out);
  }

  private insertBatch(ids: readonly number[], columns: readonly Vector[]): void {
    const left = [...this.columns, ...columns];
    if (this.fillRows) this.fillRows(ids);
    else this.multiply(left, ids, columns, this.placeRows(ids, left.length), true);
    this.append(ids, columns);
  }

  private placeRows(ids: readonly number[], length: number): Vector {
    const rows = this.arena.blank(ids.length * length);
    const { ints } = this.arena.engine;
    for (const [at, id] of ids.entries()) ints[this.lists + this.width + id] = rows.address + 8 * length * at;
    return rows;
  }

  private slot(id: number): number {
    return this.arena.engine.ints[this.lists + id];
  }
}
