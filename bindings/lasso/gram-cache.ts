import { chunks, indices } from "../arrays.js";
import { addScaled, writeCrossProducts } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { GramCacheRecord } from "../engine/boundary.generated.js";
import { writeSparseProducts } from "../engine/sparse-products.js";

/** Columns are multiplied in batches, each of which stores its products with all the columns so far. */
const BATCH = 64;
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
  /** If set, multiplies each new batch in place of this cache: the vectors that it returns add up to the batch's products. */
  parts?: (ids: readonly number[], columns: readonly Vector[]) => Vector[];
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
    const { ints, doubles } = this.arena.engine;
    const row = ints[this.lists + this.width + (this.slot(a) > this.slot(b) ? a : b)];
    return doubles[(row >>> 3) + Math.min(this.slot(a), this.slot(b))];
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

  /** Returns the new columns' products with all the columns, one after another. */
  insertBatch(ids: readonly number[], columns: readonly Vector[]): Vector {
    const first = this.ids.length;
    const count = this.ids.push(...ids);
    this.columns.push(...columns);
    const products = this.parts ? this.arena.zeros(ids.length * count) : this.arena.blank(ids.length * count);
    if (this.parts) for (const part of this.parts(ids, columns)) addScaled(products, 1, part);
    else this.multiply(ids, columns, products);
    const { ints } = this.arena.engine;
    ids.forEach((id, at) => {
      ints[this.lists + id] = first + at;
      ints[this.lists + this.width + id] = products.address + 8 * count * at;
      ints[this.lists + 2 * this.width + id] = columns[at].address;
    });
    return products;
  }

  private multiply(ids: readonly number[], columns: readonly Vector[], out: Vector): void {
    const { background } = this;
    const multiples = ids.flatMap((id) => background?.multiple(id) ?? []);
    if (!background || multiples.length < ids.length) writeCrossProducts(this.columns, columns, out, true);
    else writeSparseProducts(this.columns, columns, this.column(background.id), multiples, out);
  }

  private slot(id: number): number {
    return this.arena.engine.ints[this.lists + id];
  }
}
