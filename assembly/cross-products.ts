import { Doubles, Lanes, List } from "./pointers";

export const COLUMNS_PER_TASK = 16;
// Sixteen columns of this many rows stay in the L2 cache while every right-hand column passes by.
const BLOCK_ROWS = 2048;

@unmanaged
class CrossProductJob {
  left: List<usize>;
  leftCount: i32;
  right: List<usize>;
  rightCount: i32;
  /** left_i' right_j may be left out where i is greater than this plus j. */
  diagonal: i32;
  stride: i32;
  segments: i32;
  segmentRows: i32;
  /** Zeros, one table for each segment of the rows. Entry j · leftCount + i is for left_i' right_j. */
  tables: List<Doubles>;
}

/** The products of some of the left columns with all the right ones, on one segment of the rows. */
export function crossProducts(task: i32, _thread: i32, job: CrossProductJob): void {
  const first = (task / job.segments) * COLUMNS_PER_TASK;
  const count = min(COLUMNS_PER_TASK, job.leftCount - first);
  const fromRow = (task % job.segments) * job.segmentRows;
  const toRow = min(job.stride, fromRow + job.segmentRows);
  const blockRows = job.rightCount === 1 ? job.stride : BLOCK_ROWS;
  for (let row = fromRow; row < toRow; row += blockRows) {
    const end = min(toRow, row + blockRows);
    for (let j = 0; j < job.rightCount; j += 2) {
      const needed = min(count, job.diagonal + j + 2 - first);
      const out = job.tables[task % job.segments].from(j * job.leftCount + first);
      addCrossProducts(
        job.left.from(first),
        needed,
        job.right.from(j),
        min(2, job.rightCount - j),
        row,
        end,
        out,
        job.leftCount,
      );
    }
  }
}

/** Adds the products over an even number of rows. Tiles at an edge repeat the last column and discard it. */
export function addCrossProducts(
  left: List<usize>,
  leftCount: i32,
  right: List<usize>,
  rightCount: i32,
  fromRow: i32,
  toRow: i32,
  out: Doubles,
  outStride: i32,
): void {
  const from = (<usize>fromRow) << 3;
  const to = (<usize>toRow) << 3;
  let j = 0;
  for (; j + 2 <= rightCount; j += 2) {
    for (let i = 0; i < leftCount; i += 4) {
      const cell = out.from(j * outStride + i);
      fourByTwo(left.from(i), min(4, leftCount - i), right[j], right[j + 1], from, to, cell, cell.from(outStride));
    }
  }
  if (j === rightCount) return;
  for (let i = 0; i < leftCount; i += 4) {
    fourByOne(left.from(i), min(4, leftCount - i), right[j], from, to, out.from(j * outStride + i));
  }
}

/** Adds the lower triangle of the Gram matrix of `count` columns, over an even number of rows. */
export function addLowerGram(columns: List<usize>, count: i32, rows: i32, out: Doubles, outStride: i32): void {
  for (let j = 0; j < count; j += 2) {
    const pair = min(2, count - j);
    addCrossProducts(columns, j + pair, columns.from(j), pair, 0, rows, out.from(j * outStride), outStride);
  }
}

function addSums(out: Doubles, count: i32, a: v128, b: v128, c: v128, d: v128): void {
  out[0] += Lanes.sum(a);
  if (count > 1) out[1] += Lanes.sum(b);
  if (count > 2) out[2] += Lanes.sum(c);
  if (count > 3) out[3] += Lanes.sum(d);
}

function fourByTwo(
  left: List<usize>,
  count: i32,
  u: usize,
  v: usize,
  from: usize,
  to: usize,
  outU: Doubles,
  outV: Doubles,
): void {
  const a = left[0];
  const b = left[min(1, count - 1)];
  const c = left[min(2, count - 1)];
  const d = left[count - 1];
  let au = f64x2.splat(0),
    bu = au,
    cu = au,
    du = au,
    av = au,
    bv = au,
    cv = au,
    dv = au;
  for (let at = from; at < to; at += 16) {
    const uPair = v128.load(u + at);
    const vPair = v128.load(v + at);
    let x = v128.load(a + at);
    au = Lanes.addProduct(au, x, uPair);
    av = Lanes.addProduct(av, x, vPair);
    x = v128.load(b + at);
    bu = Lanes.addProduct(bu, x, uPair);
    bv = Lanes.addProduct(bv, x, vPair);
    x = v128.load(c + at);
    cu = Lanes.addProduct(cu, x, uPair);
    cv = Lanes.addProduct(cv, x, vPair);
    x = v128.load(d + at);
    du = Lanes.addProduct(du, x, uPair);
    dv = Lanes.addProduct(dv, x, vPair);
  }
  addSums(outU, count, au, bu, cu, du);
  addSums(outV, count, av, bv, cv, dv);
}

function fourByOne(left: List<usize>, count: i32, u: usize, from: usize, to: usize, out: Doubles): void {
  const a = left[0];
  const b = left[min(1, count - 1)];
  const c = left[min(2, count - 1)];
  const d = left[count - 1];
  let au = f64x2.splat(0),
    bu = au,
    cu = au,
    du = au;
  let at = from;
  for (; at + 32 <= to; at += 32) {
    const front = v128.load(u + at),
      back = v128.load(u + at, 16);
    au = f64x2.add(au, Lanes.addProduct(f64x2.mul(v128.load(a + at), front), v128.load(a + at, 16), back));
    bu = f64x2.add(bu, Lanes.addProduct(f64x2.mul(v128.load(b + at), front), v128.load(b + at, 16), back));
    cu = f64x2.add(cu, Lanes.addProduct(f64x2.mul(v128.load(c + at), front), v128.load(c + at, 16), back));
    du = f64x2.add(du, Lanes.addProduct(f64x2.mul(v128.load(d + at), front), v128.load(d + at, 16), back));
  }
  if (at < to) {
    const last = v128.load(u + at);
    au = Lanes.addProduct(au, v128.load(a + at), last);
    bu = Lanes.addProduct(bu, v128.load(b + at), last);
    cu = Lanes.addProduct(cu, v128.load(c + at), last);
    du = Lanes.addProduct(du, v128.load(d + at), last);
  }
  addSums(out, count, au, bu, cu, du);
}
