import { columnTasks } from "../engine/algebra.js";
import { type Arena, padded, type Vector } from "../engine/arena.js";
import { ColumnBlockRecord, QuantisedVectorRecord } from "../engine/boundary.generated.js";
import type { Grouping } from "../engine/grouping.js";
import { CACHE_LIMIT } from "../engine/heap.js";
import { type ColumnSource, SUMMARY } from "./column-source.js";
import type { Screen } from "./screen.js";

const BLOCK_COLUMNS = 32;
const SMALLEST_BLOCK_BYTES = 2 ** 22;
/** The scores' rounding adds up within a cluster. At this many rows it takes an eighth off the bound. */
const LARGEST_CLUSTER = 1024;

interface ColumnBlock {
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
export class DenseScreen implements Screen {
  private readonly arena: Arena;
  private readonly source: ColumnSource;
  private readonly blocks: ColumnBlock[] = [];
  private readonly stride: number;

  constructor(
    arena: Arena,
    source: ColumnSource,
    ids: readonly number[],
    keepCopies: boolean,
    onProgress?: (columnsDone: number) => void,
  ) {
    this.arena = arena;
    this.source = source;
    this.stride = padded(source.projection.rows);
    const { heap } = arena.engine;
    const reclaim = (): boolean => this.dropBlock();
    heap.reclaimers.add(reclaim);
    arena.onRelease(() => heap.reclaimers.delete(reclaim));
    const width = BLOCK_COLUMNS * Math.ceil(SMALLEST_BLOCK_BYTES / (2 * this.stride * BLOCK_COLUMNS));
    for (let first = 0; first < ids.length; first += width) {
      const block = this.createBlock(ids.slice(first, first + width));
      if (!keepCopies) source.preload(block.ids);
      else if (heap.bytesInUse + 2 * this.stride * block.ids.length < CACHE_LIMIT) {
        const owner = arena.child();
        block.store = { arena: owner, copies: this.makeCopies(owner, block.ids) };
      } else arena.scope((scratch) => this.makeCopies(scratch, block.ids));
      this.blocks.push(block);
      onProgress?.(first + block.ids.length);
    }
  }

  products(vectors: readonly Vector[], upper: readonly Vector[], lower?: readonly Vector[]): void {
    this.pass("screenProducts", vectors, upper, lower);
  }

  scoreNorms(vectors: readonly Vector[], lower: readonly Vector[]): void {
    this.pass("screenScoreNorms", vectors, undefined, lower);
  }

  clusterNorms(vectors: readonly Vector[], dimensions: readonly Grouping[], lower: readonly Vector[]): boolean {
    const clusters = dimensions.find(
      ({ hasRuns, sizes }) => hasRuns && sizes.values.every((size) => size <= LARGEST_CLUSTER),
    );
    if (clusters) this.pass("screenClusterNorms", vectors, undefined, lower, clusters);
    return clusters !== undefined;
  }

  private pass(
    kernel: "screenProducts" | "screenScoreNorms" | "screenClusterNorms",
    vectors: readonly Vector[],
    upper?: readonly Vector[],
    lower?: readonly Vector[],
    clusters?: Grouping,
  ): void {
    if (this.blocks.length === 0) return;
    const { engine } = this.arena;
    this.arena.scope((outer) => {
      const copies = outer.bytes(2 * this.stride * vectors.length);
      const summaries = outer.bytes(8 * SUMMARY.length * vectors.length);
      const quantised = outer.records(QuantisedVectorRecord, vectors.length, (j) => {
        const [copy, summary] = [copies + 2 * this.stride * j, summaries + 8 * SUMMARY.length * j];
        engine.kernels.quantiseVector({ x: vectors[j], rows: vectors[j].length, summary, out: copy });
        return { copy, summary, upper: upper?.[j] ?? 0, lower: lower?.[j] ?? 0 };
      });
      const sums = outer.perThread(() => outer.bytes(64 + 4 * (clusters?.count ?? 0)));
      const unheld = this.blocks.filter(({ store }) => !store).length;
      let remade = 0;
      for (const { ids, address, store } of this.blocks) {
        if (!store && remade < unheld) engine.onPass?.(remade++ / unheld);
        outer.scope((scratch) => {
          const copies = store?.copies ?? this.makeCopies(scratch, ids);
          const fields = {
            block: address,
            copies,
            quantised,
            vectorCount: vectors.length,
            sums,
            clusters: clusters ?? 0,
          };
          engine.run(kernel, columnTasks(ids.length), fields);
        });
      }
    });
  }

  private createBlock(ids: number[]): ColumnBlock {
    const { arena, source } = this;
    const summaries = arena.words(ids.map((id) => source.summaryAddress(id)));
    const fields = { count: ids.length, ids: arena.words(ids), summaries, stride: this.stride };
    return { ids, address: arena.record(ColumnBlockRecord, fields) };
  }

  private makeCopies(arena: Arena, ids: readonly number[]): number {
    const start = arena.bytes(2 * this.stride * ids.length);
    const addresses = ids.map((_, at) => start + 2 * this.stride * at);
    this.source.eachBlock(ids, () => {}, addresses);
    return start;
  }

  private dropBlock(): boolean {
    const block = this.blocks.findLast(({ store }) => store);
    if (!block?.store) return false;
    block.store.arena.release();
    block.store = undefined;
    return true;
  }
}
