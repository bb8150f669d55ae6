import { Doubles, Lanes, padded } from "./pointers";
import { dot } from "./vectors";

/** Rows whose 16-bit products are summed in 32 bits. Each chunk's norm fits 15 bits, so no sum can overflow. */
export const CHUNK_ROWS = 256;
const LARGEST = 32750.0;
// Adding 1.5 · 2^36 leaves a double's low 32 bits as fixed point, 16 of them after the point. The half makes it round.
const FIXED_POINT = 103079215104.5;

/** The size of a vector. */
@unmanaged
export class Summary {
  mean: f64;
  centredSquares: f64;
  squares: f64;
  /** At least the largest sum of squares of a chunk. */
  peak: f64;
  /** Of the 16-bit copy: what one unit stands for, the vector's norm, and the one over the other. */
  step: f64;
  norm: f64;
  relativeStep: f64;
}

export function measure(x: Doubles, stride: i32, summary: Summary): void {
  summary.squares = 0;
  summary.peak = 0;
  for (let start = 0; start < stride; start += CHUNK_ROWS) {
    addChunk(summary, dot(x.from(start), x.from(start), min(CHUNK_ROWS, stride - start)));
  }
}

export function addChunk(summary: Summary, squares: f64): void {
  summary.squares += squares;
  summary.peak = max(summary.peak, squares);
}

function wholeParts(a: v128, b: v128): v128 {
  return i32x4.shr_s(v128.shuffle<i32>(a, b, 0, 2, 4, 6), 16);
}

/** Writes the 16-bit copy of x − mean, which `summary` measures. No entry is off by more than half a step. */
export function quantise(x: Doubles, rows: i32, mean: f64, summary: Summary, out: usize): void {
  summary.step = sqrt(summary.peak) / LARGEST;
  summary.norm = sqrt(summary.squares);
  summary.relativeStep = summary.step / summary.norm;
  const factor = summary.step > 0 ? 1 / summary.step : 0;
  const factors = f64x2.splat(factor);
  const base = f64x2.splat(FIXED_POINT - mean * factor);
  const stride = padded(rows);
  for (let i = 0; i < stride; i += 8) {
    const at = x.from(i);
    const a = Lanes.addProduct(base, at.pair(0), factors),
      b = Lanes.addProduct(base, at.second(), factors);
    const c = Lanes.addProduct(base, at.third(), factors),
      d = Lanes.addProduct(base, at.fourth(), factors);
    v128.store(
      out + ((<usize>i) << 1),
      i16x8.narrow_i32x4_s(inline.always(wholeParts(a, b)), inline.always(wholeParts(c, d))),
    );
  }
  for (let i = rows; i < stride; i++) store<i16>(out + ((<usize>i) << 1), 0);
}

export function quantiseVector(x: Doubles, rows: i32, summary: Summary, out: usize): void {
  measure(x, padded(rows), summary);
  quantise(x, rows, 0, summary, out);
}
