import type { Codes } from "../sample/partition.js";
import { Arena, type Vector } from "./arena.js";
import { BLOCK_ROWS, GroupingRecord } from "./boundary.generated.js";

/** Runs shorter than this, on average, are quicker to scatter than to sum. */
const SHORTEST_USEFUL_RUN = 8;

/** The runs along which the code changes by `step` a row, if they are long enough. */
function findRuns(
  codes: Int32Array,
  step: number,
): { step: number; starts: number[]; blockRuns: number[] } | undefined {
  const starts: number[] = [];
  const blockRuns: number[] = [];
  for (let row = 0; row < codes.length; row++) {
    if (row % BLOCK_ROWS === 0) blockRuns.push(starts.length);
    else if (codes[row] === codes[row - 1] + step) continue;
    if (starts.length * SHORTEST_USEFUL_RUN > codes.length) return undefined;
    starts.push(row);
  }
  blockRuns.push(starts.length);
  starts.push(codes.length);
  return { step, starts, blockRuns };
}

/** A partition of the rows, in the engine. */
export class Grouping implements Codes {
  readonly codes: Int32Array;
  readonly count: number;
  readonly address: number;

  constructor(arena: Arena, { codes, count }: Codes, weights?: Float64Array) {
    this.codes = codes;
    this.count = count;
    const sizes = new Float64Array(count);
    for (let row = 0; row < codes.length; row++) sizes[codes[row]] += weights ? weights[row] : 1;
    const runs = findRuns(codes, 0) ?? findRuns(codes, 1);
    this.address = arena.record(GroupingRecord, {
      rows: codes.length,
      count,
      codes: arena.words(codes),
      sizes: arena.copy(sizes),
      step: runs?.step ?? -1,
      runStarts: runs ? arena.words(runs.starts) : 0,
      blockRuns: runs ? arena.words(runs.blockRuns) : 0,
    });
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
