import { type Codes, groupSizes } from "../sample/partition.js";
import { Arena, type Vector } from "./arena.js";
import { BLOCK_ROWS, GroupingRecord } from "./boundary.generated.js";

/** Runs shorter than this, on average, are quicker to scatter than to sum. */
const SHORTEST_USEFUL_RUN = 16;

/** The runs along which the code changes by `step` a row, if they are long enough. The first rows usually tell. */
function findRuns(
  codes: Int32Array,
  step: number,
): { step: number; starts: Int32Array; blockRuns: number[] } | undefined {
  const starts = new Int32Array(codes.length / SHORTEST_USEFUL_RUN + 2 * BLOCK_ROWS);
  const blockRuns = [0];
  let count = 0;
  for (let first = 0; first < codes.length; first += BLOCK_ROWS) {
    const end = Math.min(codes.length, first + BLOCK_ROWS);
    starts[count++] = first;
    for (let row = first + 1; row < end; row++) if (codes[row] !== codes[row - 1] + step) starts[count++] = row;
    if ((count - 1) * SHORTEST_USEFUL_RUN > Math.min(codes.length, end + 4 * BLOCK_ROWS)) return undefined;
    blockRuns.push(count);
  }
  starts[count] = codes.length;
  return { step, starts: starts.subarray(0, count + 1), blockRuns };
}

function layOut(arena: Arena, codes: Int32Array): Grouping["layout"] {
  const runs = findRuns(codes, 0) ?? findRuns(codes, 1);
  return {
    codes: arena.words(codes),
    step: runs?.step ?? -1,
    runStarts: runs ? arena.words(runs.starts) : 0,
    blockRuns: runs ? arena.words(runs.blockRuns) : 0,
  };
}

/** A partition of the rows, in the engine. */
export class Grouping implements Codes {
  readonly codes: Int32Array;
  readonly count: number;
  /** Σ loading² over each group: its total weight, or its number of rows. */
  readonly sizes: Vector;
  readonly address: number;
  private readonly layout: { codes: number; step: number; runStarts: number; blockRuns: number };

  /** Given another grouping, it shares that one's memory. */
  constructor(arena: Arena, groups: Codes, loadings?: Vector) {
    const { codes, count } = groups;
    this.codes = codes;
    this.count = count;
    this.layout = groups instanceof Grouping ? groups.layout : layOut(arena, codes);
    this.sizes = arena.zeros(count);
    this.address = arena.record(GroupingRecord, { ...this.layout, rows: codes.length, count, sizes: this.sizes });
    if (loadings) arena.engine.kernels.groupSums({ grouping: this, a: loadings, b: loadings, out: this.sizes });
    else this.sizes.values.set(groupSizes(groups));
  }

  /** Whether the rows come in runs of one code or of rising codes, as in a sorted panel. */
  get hasRuns(): boolean {
    return this.layout.step >= 0;
  }

  /** Σ a_i b_i over each group. */
  sums(a: Vector, b: Vector): Float64Array {
    return new Arena(a.engine).scope((scratch) => {
      const out = scratch.blank(this.count);
      a.engine.kernels.groupSums({ grouping: this, a, b, out });
      return out.values.slice();
    });
  }
}
