import { AbsorbedColumns } from "../absorb/absorbed-columns.js";
import type { Projection } from "../absorb/projection.js";
import { cached, chunks, total } from "../arrays.js";
import { type Arena, padded, type Vector } from "../engine/arena.js";
import { RecipeInts, RecipeRecord, SummaryDoubles, SummaryRecord } from "../engine/boundary.generated.js";
import type { Part, Recipe } from "../formula/columns.js";
import { isStored } from "../formula/columns.js";
import { requireRoom } from "../limits.js";

/** Where the kernels write each field of a column's summary, in doubles. */
export const SUMMARY = { ...SummaryDoubles, length: SummaryRecord.bytes / 8 };

/** A block of columns that stays in one core's L2 cache while it is worked on. */
const BLOCK_BYTES = 2 ** 18;

/**
 * Makes any column of a design on demand, so that the design is never written out. A caller's array that is a whole
 * column is read where it lies, unless `owned` asks for a copy that outlives the call. `once` says that no column is
 * likely to be made twice, so the coefficients of its absorbed effects are not kept.
 */
export class ColumnSource {
  readonly projection: Projection;
  readonly recipes: readonly Recipe[];
  /** Filled in as columns are built. */
  readonly summaries: Vector;
  private readonly arena: Arena;
  private readonly borrowed: (ArrayLike<number> | undefined)[];
  private readonly records: number;
  private preloaded?: { owner: Arena; columns: Map<number, Vector> };
  private readonly absorbed: AbsorbedColumns;

  constructor(arena: Arena, projection: Projection, recipes: readonly Recipe[], owned = false, once = false) {
    this.arena = arena;
    this.projection = projection;
    this.recipes = recipes;
    const stored = new Set<Part>();
    const rowLists = new Set<Int32Array>();
    const borrowed = new Array<ArrayLike<number> | undefined>(recipes.length);
    for (let id = 0; id < recipes.length; id++) {
      const { parts, rows } = recipes[id];
      if (owned || rows || parts.length !== 1) for (const part of parts) stored.add(part);
      else if (!isStored(parts[0])) borrowed[id] = parts[0];
      if (rows) rowLists.add(rows);
    }
    this.borrowed = stored.size > 0 ? borrowed.map((part) => (part && stored.has(part) ? undefined : part)) : borrowed;
    // A fit needs a few dozen vectors over the rows besides, however few controls it selects.
    const bytes =
      8 * padded(projection.rows) * (stored.size + 24) + 4 * total([...rowLists].map(({ length }) => length));
    requireRoom(bytes, "Holding the columns that the terms are made from", "Use fewer rows or fewer columns.");
    this.summaries = arena.zeros(SUMMARY.length * recipes.length);
    this.records = this.writeRecipes();
    this.absorbed = new AbsorbedColumns(arena, projection, once ? 0 : recipes.length);
  }

  recipeAddress(id: number): number {
    // The borrowed columns share one recipe with no parts, which comes last.
    return this.records + RecipeRecord.bytes * (this.borrowed[id] ? this.recipes.length : id);
  }

  /** Of the variables that a column is the product of, if they are in the engine. */
  partAddresses(id: number): number[] {
    const { ints } = this.arena.engine;
    const record = this.recipeAddress(id) / 4;
    const first = (ints[record + RecipeInts.parts] >>> 0) / 4;
    return Array.from(ints.subarray(first, first + ints[record + RecipeInts.partCount]), (word) => word >>> 0);
  }

  summaryAddress(id: number): number {
    return this.summaries.address + 8 * SUMMARY.length * id;
  }

  summary(id: number, field: number): number {
    return this.arena.engine.doubles[this.summaryAddress(id) / 8 + field];
  }

  /** Whether a kernel can make any block of the column's rows by itself, once the column has been measured. */
  isMadeByBlocks(id: number): boolean {
    return this.projection.onlyCentres && !this.borrowed[id] && !this.recipes[id].rows;
  }

  /** Writes the projected columns into `outs` or, given addresses for them, their 16-bit copies instead. */
  build(ids: readonly number[], outs: readonly Vector[], copies?: readonly number[]): void {
    const { engine } = this.arena;
    const count = ids.length;
    this.arena.scope((scratch) => {
      const lists = scratch.bytes(20 * count);
      const { ints, doubles } = engine;
      const { projection } = this;
      for (let at = 0, word = lists / 4; at < count; at++, word++) {
        const id = ids[at];
        const borrowed = this.borrowed[id];
        if (borrowed) doubles.set(borrowed, outs[at].address / 8);
        ints[word] = this.recipeAddress(id);
        ints[word + count] = outs[at].address;
        ints[word + 2 * count] = this.summaryAddress(id);
        ints[word + 3 * count] = copies ? copies[at] : 0;
        ints[word + 4 * count] = copies && projection.onlyCentres ? copies[at] : 0;
      }
      const fields = { projection, outs: lists + 4 * count, summaries: lists + 8 * count };
      engine.run("buildColumns", count, { ...fields, recipes: lists, copies: lists + 16 * count });
      if (projection.onlyCentres) return;
      this.absorbed.project(ids, outs);
      engine.run("finishColumns", count, { ...fields, copies: lists + 12 * count });
    });
  }

  /** Builds columns that are sure to be loaded. The next `load` takes these vectors, and frees them with its arena. */
  preload(ids: readonly number[]): void {
    this.preloaded ??= { owner: this.arena.child(), columns: new Map() };
    const { owner, columns } = this.preloaded;
    for (const [at, column] of this.buildNew(owner, ids).entries()) columns.set(ids[at], column);
  }

  /** The vector that the next `load` will take, which must by then be as it was. */
  borrow(id: number): Vector {
    return this.preloaded?.columns.get(id) as Vector;
  }

  /** New vectors that hold the projected columns. */
  load(arena: Arena, ids: readonly number[]): Vector[] {
    if (!this.preloaded) return this.buildNew(arena, ids);
    const { owner, columns } = this.preloaded;
    this.preloaded = undefined;
    arena.onRelease(() => owner.release());
    const missing = ids.filter((id) => !columns.has(id));
    for (const [at, column] of this.buildNew(arena, missing).entries()) columns.set(missing[at], column);
    return ids.map((id) => columns.get(id) as Vector);
  }

  private buildNew(arena: Arena, ids: readonly number[]): Vector[] {
    const columns = ids.map(() => arena.blank(this.projection.rows));
    const outs = chunks(columns, this.blockWidth);
    for (const [at, block] of chunks(ids, this.blockWidth).entries()) this.build(block, outs[at]);
    return columns;
  }

  /** Builds the columns a block at a time, in one buffer, and shows each block to `visit`. */
  eachBlock(
    ids: readonly number[],
    visit: (columns: Vector[], first: number) => void,
    copies?: readonly number[],
  ): void {
    this.arena.scope((scratch) => {
      const width = Math.min(ids.length, this.blockWidth);
      const buffers = scratch.blanks(width, this.projection.rows);
      for (let first = 0; first < ids.length; first += width) {
        const block = ids.slice(first, first + width);
        this.build(block, buffers, copies?.slice(first, first + width));
        visit(buffers.slice(0, block.length), first);
      }
    });
  }

  private get blockWidth(): number {
    // Several effects are absorbed from two columns at a time.
    const step = this.projection.onlyDemeans ? 1 : 2;
    return this.arena.engine.threads * step * Math.max(1, Math.floor(BLOCK_BYTES / (8 * step * this.projection.rows)));
  }

  private writeRecipes(): number {
    const { arena, recipes } = this;
    const addresses = new Map<object, number>();
    const partAddress = (part: Part): number =>
      isStored(part) ? part.address : cached(addresses, part, () => arena.copy(part).address);
    const records = arena.bytes(RecipeRecord.bytes * (recipes.length + 1));
    const write = (id: number, { parts, rows, values }: Recipe, partList: number): void => {
      const stored = parts.map(partAddress);
      const fields = {
        partCount: stored.length,
        parts: partList,
        rowCount: rows ? rows.length : -1,
        rows: rows ? cached(addresses, rows, () => arena.words(rows)) : 0,
        values: values ? partAddress(values) : 0,
      };
      RecipeRecord.write(arena.engine, records + RecipeRecord.bytes * id, fields);
      arena.engine.ints.set(stored, partList / 4);
    };
    const own: number[] = [];
    for (let id = 0; id < recipes.length; id++) if (!this.borrowed[id]) own.push(id);
    let partList = arena.bytes(4 * total(own.map((id) => recipes[id].parts.length)));
    for (const id of own) {
      write(id, recipes[id], partList);
      partList += 4 * recipes[id].parts.length;
    }
    write(recipes.length, { parts: [] }, partList);
    return records;
  }
}
