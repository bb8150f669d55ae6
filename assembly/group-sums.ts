import { Doubles, Lanes, List } from "./pointers";
import { addScaled, dot } from "./vectors";

/** No run crosses a multiple of this, so that a pass can do all its work on one block while that is in the cache. */
export const BLOCK_ROWS = 1024;
export const QUARTER = BLOCK_ROWS / 4;

/**
 * A partition of the rows.
 * In a sorted panel the rows come in runs, along which the code stays the same (firms) or rises by one (years).
 * Either kind is summed with SIMD, several times as fast as scattering.
 */
@unmanaged
export class Grouping {
  rows: i32;
  count: i32;
  codes: List<i32>;
  /** The total weight of each group. */
  sizes: Doubles;
  /** Of the code along a run: 0 or 1. Negative if there are no runs. */
  step: i32;
  runStarts: List<i32>;
  /** The first run of each block. */
  blockRuns: List<i32>;
}

/** out_g += Σ a_i b_i over the rows of group g in one block. `a` and `b` start at the block's first row. */
export function addBlockSums(grouping: Grouping, block: i32, a: Doubles, b: Doubles, out: Doubles): void {
  const first = block * BLOCK_ROWS;
  const codes = grouping.codes.from(first);
  if (grouping.step < 0) {
    scatterProducts(codes, a, b, min(BLOCK_ROWS, grouping.rows - first), out);
    return;
  }
  for (let run = grouping.blockRuns[block]; run < grouping.blockRuns[block + 1]; run++) {
    const start = grouping.runStarts[run] - first;
    const length = grouping.runStarts[run + 1] - first - start;
    if (grouping.step === 0) out[codes[start]] += dot(a.from(start), b.from(start), length);
    else addProducts(out.from(codes[start]), a.from(start), b.from(start), length);
  }
}

/** Neighbouring rows often share a group, and would wait for each other's sums. So a block's quarters take turns. */
function scatterProducts(codes: List<i32>, a: Doubles, b: Doubles, rows: i32, out: Doubles): void {
  if (rows < BLOCK_ROWS) {
    for (let i = 0; i < rows; i++) out[codes[i]] += a[i] * b[i];
    return;
  }
  for (let i = 0; i < QUARTER; i++) {
    const at = changetype<usize>(codes.from(i)),
      x = changetype<usize>(a.from(i)),
      y = changetype<usize>(b.from(i));
    out[load<i32>(at)] += load<f64>(x) * load<f64>(y);
    out[load<i32>(at, 4 * QUARTER)] += load<f64>(x, 8 * QUARTER) * load<f64>(y, 8 * QUARTER);
    out[load<i32>(at, 8 * QUARTER)] += load<f64>(x, 16 * QUARTER) * load<f64>(y, 16 * QUARTER);
    out[load<i32>(at, 12 * QUARTER)] += load<f64>(x, 24 * QUARTER) * load<f64>(y, 24 * QUARTER);
  }
}

/** out_g = Σ a_i b_i over the rows of group g. */
export function groupSums(grouping: Grouping, a: Doubles, b: Doubles, out: Doubles): void {
  out.clear(grouping.count);
  for (let block = 0, row = 0; row < grouping.rows; block++, row += BLOCK_ROWS)
    addBlockSums(grouping, block, a.from(row), b.from(row), out);
}

/** target_i += roots_i · values[group of i] */
export function addGroupValues(grouping: Grouping, target: Doubles, sqrtWeights: Doubles, values: Doubles): void {
  const codes = grouping.codes;
  if (grouping.step < 0) {
    for (let i = 0, rows = grouping.rows; i < rows; i++) target[i] += sqrtWeights[i] * values[codes[i]];
    return;
  }
  for (let run = 0; grouping.runStarts[run] < grouping.rows; run++) {
    const start = grouping.runStarts[run];
    const length = grouping.runStarts[run + 1] - start;
    if (grouping.step === 0) addScaled(target.from(start), values[codes[start]], sqrtWeights.from(start), length);
    else addProducts(target.from(start), values.from(codes[start]), sqrtWeights.from(start), length);
  }
}

function addProducts(target: Doubles, a: Doubles, b: Doubles, count: i32): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const to = target.from(i),
      x = a.from(i),
      y = b.from(i);
    to.setPair(0, Lanes.addProduct(to.pair(0), x.pair(0), y.pair(0)));
    to.setSecond(Lanes.addProduct(to.second(), x.second(), y.second()));
  }
  for (; i < count; i++) target[i] += a[i] * b[i];
}
