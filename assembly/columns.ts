import { Doubles, Lanes, List, padded } from "./pointers";
import { Projection, removeKept } from "./projection";
import { addChunk, CHUNK_ROWS, measure, quantise, Summary } from "./quantise";
import { expand, Recipe } from "./recipe";

/** Below this share of the raw sum of squares, a centred one found by subtraction has lost too many digits. */
const CANCELLED = 1e-3;

/**
 * Makes one column in `out`: expanded, centred and weighted. Given a place for its 16-bit copy, makes that, and `out` is
 * only scratch. A column that is still to be projected gets its copy from `finishColumns`.
 */
export function buildColumns(
  task: i32,
  _thread: i32,
  projection: Projection,
  recipes: List<Recipe>,
  outs: List<Doubles>,
  summaries: List<Summary>,
  copies: List<usize>,
): void {
  const out = outs[task];
  const summary = summaries[task];
  const rows = projection.rows;
  const raw = expand(recipes[task], rows, out);
  if (copies[task] !== 0 && !projection.weighted && measureCentred(raw, rows, summary)) {
    quantise(raw, rows, summary.mean, summary, copies[task]);
    return;
  }
  // Shifting by a value of the column first makes a constant exactly zero, and keeps the digits of 1e8 + x.
  const shift = raw[0];
  const offset = shiftedMean(projection, raw, shift);
  centre(projection, raw, shift, offset, out, summary);
  summary.mean = shift + offset;
  summary.centredSquares = summary.squares;
  if (copies[task] !== 0) quantise(out, rows, 0, summary, copies[task]);
}

/** For a column of which the absorbed effects have been taken out: takes out the kept columns, and measures what is left. */
export function finishColumns(
  task: i32,
  _thread: i32,
  projection: Projection,
  outs: List<Doubles>,
  summaries: List<Summary>,
  copies: List<usize>,
): void {
  removeKept(projection, outs[task]);
  measure(outs[task], padded(projection.rows), summaries[task]);
  if (copies[task] !== 0) quantise(outs[task], projection.rows, 0, summaries[task], copies[task]);
}

/** Measures the centred column in one read, without writing it. Returns false if its mean is too large for that. */
function measureCentred(raw: Doubles, rows: i32, summary: Summary): bool {
  let total: f64 = 0,
    squares: f64 = 0,
    largestWithin: f64 = 0;
  let lowestMean = Infinity,
    highestMean = -Infinity;
  for (let start = 0; start < rows; start += CHUNK_ROWS) {
    const end = min(rows, start + CHUNK_ROWS);
    let sums = f64x2.splat(0),
      first = sums,
      second = sums;
    for (let i = start; i < end; i += 8) {
      const at = raw.from(i);
      const a = at.pair(0),
        b = at.second(),
        c = at.third(),
        d = at.fourth();
      sums = f64x2.add(sums, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
      first = f64x2.add(first, Lanes.addProduct(f64x2.mul(a, a), b, b));
      second = f64x2.add(second, Lanes.addProduct(f64x2.mul(c, c), d, d));
    }
    const chunkTotal = Lanes.sum(sums),
      chunkSquares = Lanes.sum(f64x2.add(first, second));
    const chunkMean = chunkTotal / (end - start);
    total += chunkTotal;
    squares += chunkSquares;
    largestWithin = max(largestWithin, chunkSquares - chunkMean * chunkTotal);
    lowestMean = min(lowestMean, chunkMean);
    highestMean = max(highestMean, chunkMean);
  }
  summary.mean = total / rows;
  summary.squares = squares - summary.mean * total;
  summary.centredSquares = summary.squares;
  const furthest = max(highestMean - summary.mean, summary.mean - lowestMean);
  summary.peak = largestWithin + min(rows, CHUNK_ROWS) * furthest * furthest;
  return summary.squares > CANCELLED * squares;
}

function shiftedMean(projection: Projection, raw: Doubles, shift: f64): f64 {
  const rows = projection.rows;
  const sqrtWeights = projection.sqrtWeights;
  const shifts = f64x2.splat(shift);
  let a = f64x2.splat(0),
    b = a,
    c = a,
    d = a;
  let i = 0;
  if (projection.weighted) {
    for (; i + 2 <= rows; i += 2) {
      a = Lanes.addProduct(a, f64x2.sub(raw.pair(i), shifts), f64x2.mul(sqrtWeights.pair(i), sqrtWeights.pair(i)));
    }
  } else {
    for (; i + 8 <= rows; i += 8) {
      const at = raw.from(i);
      a = f64x2.add(a, f64x2.sub(at.pair(0), shifts));
      b = f64x2.add(b, f64x2.sub(at.second(), shifts));
      c = f64x2.add(c, f64x2.sub(at.third(), shifts));
      d = f64x2.add(d, f64x2.sub(at.fourth(), shifts));
    }
  }
  let total = Lanes.sum(f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
  for (; i < rows; i++) total += (raw[i] - shift) * sqrtWeights[i] * sqrtWeights[i];
  return total / rows;
}

/** out = (raw − shift − offset) · sqrtWeights, measured on the way. */
function centre(projection: Projection, raw: Doubles, shift: f64, offset: f64, out: Doubles, summary: Summary): void {
  const stride = padded(projection.rows);
  const sqrtWeights = projection.sqrtWeights;
  const shifts = f64x2.splat(shift);
  const offsets = f64x2.splat(offset);
  // Without weights, only the last rows read sqrtWeights, whose zeros keep the padding at zero.
  const plainRows = projection.weighted ? 0 : projection.rows & ~3;
  summary.squares = 0;
  summary.peak = 0;
  for (let start = 0; start < stride; start += CHUNK_ROWS) {
    const end = min(stride, start + CHUNK_ROWS);
    let first = f64x2.splat(0),
      second = first;
    let i = start;
    for (const plainEnd = min(end, plainRows); i < plainEnd; i += 4) {
      const from = raw.from(i);
      const to = out.from(i);
      const a = f64x2.sub(f64x2.sub(from.pair(0), shifts), offsets);
      const b = f64x2.sub(f64x2.sub(from.second(), shifts), offsets);
      to.setPair(0, a);
      to.setSecond(b);
      first = Lanes.addProduct(first, a, a);
      second = Lanes.addProduct(second, b, b);
    }
    for (; i < end; i += 2) {
      const a = f64x2.mul(f64x2.sub(f64x2.sub(raw.pair(i), shifts), offsets), sqrtWeights.pair(i));
      out.setPair(i, a);
      first = Lanes.addProduct(first, a, a);
    }
    addChunk(summary, Lanes.sum(f64x2.add(first, second)));
  }
}
