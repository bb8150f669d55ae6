import { columnTasks } from "./algebra.js";
import { type Arena, padded, type Vector } from "./arena.js";
import { ProbeRecord, ShelfRecord } from "./boundary.generated.js";
import { type ColumnSource, SUMMARY } from "./column-source.js";
import { CACHE_LIMIT } from "./heap.js";

const SHELF_COLUMNS = 32;
const SMALLEST_SHELF_BYTES = 2 ** 22;

interface Shelf {
  ids: number[];
  /** The kernels' record. */
  address: number;
  /** Absent when memory is short: the copies are then made again for every pass. */
  store?: { arena: Arena; copies: number };
}

/**
 * 16-bit copies of the dense columns. A pass over them moves a quarter of the bytes, and yields bounds that hold for
 * the exact columns, so a column that they rule out needs no second look.
 */
export class DenseScreen {
  private readonly arena: Arena;
  private readonly source: ColumnSource;
  private readonly shelves: Shelf[] = [];
  private readonly stride: number;

  constructor(arena: Arena, source: ColumnSource, ids: readonly number[], keepCopies: boolean) {
    this.arena = arena;
    this.source = source;
    this.stride = padded(source.projection.rows);
    const { heap, onProgress } = arena.engine;
    const reclaim = (): boolean => this.dropShelf();
    heap.reclaimers.add(reclaim);
    arena.onRelease(() => heap.reclaimers.delete(reclaim));
    const width = SHELF_COLUMNS * Math.ceil(SMALLEST_SHELF_BYTES / (2 * this.stride * SHELF_COLUMNS));
    for (let first = 0; first < ids.length; first += width) {
      const shelf = this.createShelf(ids.slice(first, first + width));
      if (keepCopies && heap.bytesInUse + 2 * this.stride * shelf.ids.length < CACHE_LIMIT) {
        const owner = arena.child();
        shelf.store = { arena: owner, copies: this.makeCopies(owner, shelf.ids) };
      } else arena.scope((scratch) => this.makeCopies(scratch, shelf.ids));
      this.shelves.push(shelf);
      onProgress?.({ stage: "preparing", fraction: (first + shelf.ids.length) / ids.length });
    }
  }

  /** Writes bounds on |x_k' v| / ‖x_k‖ for each vector v: `upper`, and `lower` if asked for. */
  products(vectors: readonly Vector[], upper: readonly Vector[], lower?: readonly Vector[]): void {
    this.pass("screenProducts", vectors, upper, lower);
  }

  /** Writes lower bounds on √Σ (x_ik v_i)² / ‖x_k‖ for each vector v. */
  spreads(vectors: readonly Vector[], lower: readonly Vector[]): void {
    this.pass("screenSpreads", vectors, undefined, lower);
  }

  private pass(
    kernel: "screenProducts" | "screenSpreads",
    vectors: readonly Vector[],
    upper?: readonly Vector[],
    lower?: readonly Vector[],
  ): void {
    if (this.shelves.length === 0) return;
    const { engine } = this.arena;
    this.arena.scope((outer) => {
      const copies = outer.bytes(2 * this.stride * vectors.length);
      const summaries = outer.bytes(8 * SUMMARY.length * vectors.length);
      const probes = outer.records(ProbeRecord, vectors.length, (j) => {
        const [copy, summary] = [copies + 2 * this.stride * j, summaries + 8 * SUMMARY.length * j];
        engine.kernels.quantiseVector({ x: vectors[j], rows: vectors[j].length, summary, out: copy });
        return { copy, summary, upper: upper?.[j] ?? 0, lower: lower?.[j] ?? 0 };
      });
      const sums = outer.perThread(() => outer.bytes(64));
      const unheld = this.shelves.filter(({ store }) => !store).length;
      let remade = 0;
      for (const { ids, address, store } of this.shelves) {
        if (!store && remade < unheld) engine.onPass?.(remade++ / unheld);
        outer.scope((scratch) => {
          const fields = {
            shelf: address,
            copies: store?.copies ?? this.makeCopies(scratch, ids),
            probes,
            probeCount: vectors.length,
            sums,
          };
          engine.run(kernel, columnTasks(ids.length), fields);
        });
      }
    });
  }

  private createShelf(ids: number[]): Shelf {
    const { arena, source } = this;
    const summaries = arena.words(ids.map((id) => source.summaryAddress(id)));
    return {
      ids,
      address: arena.record(ShelfRecord, { count: ids.length, ids: arena.words(ids), summaries, stride: this.stride }),
    };
  }

  private makeCopies(arena: Arena, ids: readonly number[]): number {
    const start = arena.bytes(2 * this.stride * ids.length);
    this.source.eachBlock(
      ids,
      () => {},
      ids.map((_, at) => start + 2 * this.stride * at),
    );
    return start;
  }

  private dropShelf(): boolean {
    const shelf = this.shelves.findLast(({ store }) => store);
    if (!shelf?.store) return false;
    shelf.store.arena.release();
    shelf.store = undefined;
    return true;
  }
}
