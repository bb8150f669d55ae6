// Passes over the 16-bit copies. Integer sums are exact, so the only error is the copies' own rounding, and each
// result is widened by the most that this can be.
import { COLUMNS_PER_TASK } from "./cross-products";
import { Doubles, List } from "./pointers";
import { CHUNK_ROWS, Summary } from "./quantise";

const CHUNK_BYTES: usize = CHUNK_ROWS * 2;
/** Slightly more than half a step, to allow for rounding in the scaling itself. */
export const HALF_STEP = 0.5001;

/** Columns whose copies lie end to end. */
@unmanaged
export class ColumnBlock {
  count: i32;
  ids: List<i32>;
  summaries: List<Summary>;
  stride: i32;
}

/** A vector to multiply the columns by, and where its bounds go, by id. */
@unmanaged
export class QuantisedVector {
  copy: usize;
  summary: Summary;
  upper: Doubles;
  /** May be null in `screenProducts`. */
  lower: Doubles;
}

/** Bounds |x_k' v| / ‖x_k‖ for this task's columns and every vector. `sums` is eight values of scratch a thread. */
export function screenProducts(
  task: i32,
  thread: i32,
  block: ColumnBlock,
  copies: usize,
  quantised: List<QuantisedVector>,
  vectorCount: i32,
  sums: List<Doubles>,
): void {
  const bytes = (<usize>block.stride) << 1;
  const out = sums[thread];
  const first = task * COLUMNS_PER_TASK;
  for (let k = first, last = min(block.count, first + COLUMNS_PER_TASK); k < last; k += 4) {
    const width = min(4, last - k);
    const a = copies + bytes * k;
    const b = a + bytes * min(1, width - 1),
      c = a + bytes * min(2, width - 1),
      d = a + bytes * (width - 1);
    for (let j = 0; j < vectorCount; j += 2) {
      const hasSecond = j + 1 < vectorCount;
      for (let at = 0; at < 8; at += 2) out.setPair(at, f64x2.splat(0));
      if (hasSecond) fourByTwo(a, b, c, d, quantised[j].copy, quantised[j + 1].copy, bytes, out);
      else fourByOne(a, b, c, d, quantised[j].copy, bytes, out);
      writeBounds(block, k, width, quantised[j], out);
      if (hasSecond) writeBounds(block, k, width, quantised[j + 1], out.from(4));
    }
  }
}

function writeBounds(block: ColumnBlock, first: i32, width: i32, vector: QuantisedVector, sums: Doubles): void {
  const rounding = HALF_STEP * sqrt<f64>(block.stride);
  const vectorError = rounding * vector.summary.step;
  const errorPerStep = rounding * (vector.summary.norm + vectorError);
  for (let at = 0; at < width; at++) {
    const step = block.summaries[first + at].relativeStep;
    const estimate = abs(sums[at]) * step * vector.summary.step;
    const error = step * errorPerStep + vectorError;
    vector.upper[block.ids[first + at]] = estimate + error;
    if (changetype<usize>(vector.lower) !== 0) vector.lower[block.ids[first + at]] = estimate - error;
  }
}

/** Adds the totals of four vectors' lanes to four doubles. */
function addTotals(out: Doubles, a: v128, b: v128, c: v128, d: v128): void {
  const ab = i32x4.add(v128.shuffle<i32>(a, b, 0, 4, 1, 5), v128.shuffle<i32>(a, b, 2, 6, 3, 7));
  const cd = i32x4.add(v128.shuffle<i32>(c, d, 0, 4, 1, 5), v128.shuffle<i32>(c, d, 2, 6, 3, 7));
  const front = i32x4.add(ab, v128.shuffle<i64>(ab, ab, 1, 1));
  const back = i32x4.add(cd, v128.shuffle<i64>(cd, cd, 1, 1));
  out.setPair(0, f64x2.add(out.pair(0), f64x2.convert_low_i32x4_s(front)));
  out.setSecond(f64x2.add(out.second(), f64x2.convert_low_i32x4_s(back)));
}

function fourByTwo(a: usize, b: usize, c: usize, d: usize, u: usize, v: usize, bytes: usize, out: Doubles): void {
  for (let from: usize = 0; from < bytes; from += CHUNK_BYTES) {
    let au = i32x4.splat(0),
      bu = au,
      cu = au,
      du = au,
      av = au,
      bv = au,
      cv = au,
      dv = au;
    for (let at = from, to = min(bytes, from + CHUNK_BYTES); at < to; at += 16) {
      const us = v128.load(u + at);
      const vs = v128.load(v + at);
      let x = v128.load(a + at);
      au = i32x4.add(au, i32x4.dot_i16x8_s(x, us));
      av = i32x4.add(av, i32x4.dot_i16x8_s(x, vs));
      x = v128.load(b + at);
      bu = i32x4.add(bu, i32x4.dot_i16x8_s(x, us));
      bv = i32x4.add(bv, i32x4.dot_i16x8_s(x, vs));
      x = v128.load(c + at);
      cu = i32x4.add(cu, i32x4.dot_i16x8_s(x, us));
      cv = i32x4.add(cv, i32x4.dot_i16x8_s(x, vs));
      x = v128.load(d + at);
      du = i32x4.add(du, i32x4.dot_i16x8_s(x, us));
      dv = i32x4.add(dv, i32x4.dot_i16x8_s(x, vs));
    }
    inline.always(addTotals(out, au, bu, cu, du));
    inline.always(addTotals(out.from(4), av, bv, cv, dv));
  }
}

function fourByOne(a: usize, b: usize, c: usize, d: usize, u: usize, bytes: usize, out: Doubles): void {
  for (let from: usize = 0; from < bytes; from += CHUNK_BYTES) {
    let au = i32x4.splat(0),
      bu = au,
      cu = au,
      du = au;
    for (let at = from, to = min(bytes, from + CHUNK_BYTES); at < to; at += 16) {
      const us = v128.load(u + at);
      au = i32x4.add(au, i32x4.dot_i16x8_s(v128.load(a + at), us));
      bu = i32x4.add(bu, i32x4.dot_i16x8_s(v128.load(b + at), us));
      cu = i32x4.add(cu, i32x4.dot_i16x8_s(v128.load(c + at), us));
      du = i32x4.add(du, i32x4.dot_i16x8_s(v128.load(d + at), us));
    }
    inline.always(addTotals(out, au, bu, cu, du));
  }
}

/** Bounds √Σ (x_ik v_i)² / ‖x_k‖ from below, for this task's columns and every vector. */
export function screenScoreNorms(
  task: i32,
  _thread: i32,
  block: ColumnBlock,
  copies: usize,
  quantised: List<QuantisedVector>,
  vectorCount: i32,
): void {
  const bytes = (<usize>block.stride) << 1;
  const rounding = HALF_STEP * sqrt<f64>(block.stride);
  const first = task * COLUMNS_PER_TASK;
  for (let k = first, last = min(block.count, first + COLUMNS_PER_TASK); k < last; k++) {
    const step = block.summaries[k].relativeStep;
    for (let j = 0; j < vectorCount; j++) {
      const vector = quantised[j].summary;
      const ofCopies =
        (sqrt(squaredScores(copies + bytes * k, quantised[j].copy, bytes)) - rounding) * 32768 * step * vector.step;
      const error = HALF_STEP * (step * (vector.norm + rounding * vector.step) + vector.step);
      quantised[j].lower[block.ids[k]] = max(0, ofCopies - error);
    }
  }
}

/** Σ round(column_i · vector_i / 2^15)² */
function squaredScores(column: usize, vector: usize, bytes: usize): f64 {
  let total: f64 = 0;
  for (let from: usize = 0; from < bytes; from += CHUNK_BYTES) {
    let sums = i32x4.splat(0);
    for (let at = from, to = min(bytes, from + CHUNK_BYTES); at < to; at += 16) {
      const products = i16x8.q15mulr_sat_s(v128.load(column + at), v128.load(vector + at));
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(products, products));
    }
    const halves = i32x4.add(sums, v128.shuffle<i64>(sums, sums, 1, 1));
    total += <f64>(i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1));
  }
  return total;
}
