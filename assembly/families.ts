// The passes over the rows in a step of iteratively reweighted least squares (docs/families.md).
import { exp, logOnePlus } from "./exponential";
import { Doubles, Lanes } from "./pointers";
import { ROWS_PER_TASK } from "./subtract-products";

/** The state of a fit, row by row. The padding has the sampling weight zero. */
@unmanaged
export class Likelihood {
  stride: i32;
  y: Doubles;
  samplingWeights: Doubles;
  /** η, where the step starts. */
  index: Doubles;
  step: Doubles;
  /** y − μ and the slope h, where the step ends. */
  residuals: Doubles;
  slopes: Doubles;
  /** For each task, Σ w (yη − b(η)): the part of the log-likelihood that depends on η. */
  sums: Doubles;
}

function indexAt(rows: Likelihood, i: i32, length: f64): v128 {
  return Lanes.addProduct(rows.index.pair(i), rows.step.pair(i), f64x2.splat(length));
}

/** At η + length · step: μ = h = b(η) = exp η. */
export function poissonRows(task: i32, _thread: i32, rows: Likelihood, length: f64): void {
  let sum = f64x2.splat(0);
  for (let i = task * ROWS_PER_TASK, end = min(rows.stride, i + ROWS_PER_TASK); i < end; i += 2) {
    const index = indexAt(rows, i, length);
    const mean = exp(index);
    const y = rows.y.pair(i);
    rows.residuals.setPair(i, f64x2.sub(y, mean));
    rows.slopes.setPair(i, mean);
    sum = Lanes.addProduct(sum, rows.samplingWeights.pair(i), f64x2.sub(f64x2.mul(y, index), mean));
  }
  rows.sums[task] = Lanes.sum(sum);
}

/** μ = 1 / (1 + exp −η), h = μ (1 − μ) and b(η) = log(1 + exp η). Working with the smaller of μ and 1 − μ keeps its digits. */
export function logitRows(task: i32, _thread: i32, rows: Likelihood, length: f64): void {
  const one = f64x2.splat(1);
  let sum = f64x2.splat(0);
  for (let i = task * ROWS_PER_TASK, end = min(rows.stride, i + ROWS_PER_TASK); i < end; i += 2) {
    const index = indexAt(rows, i, length);
    const odds = exp(f64x2.neg(f64x2.abs(index)));
    const smaller = f64x2.div(odds, f64x2.add(one, odds));
    const isHigh = f64x2.gt(index, f64x2.splat(0));
    const gap = f64x2.sub(rows.y.pair(i), v128.and(isHigh, one));
    rows.residuals.setPair(i, f64x2.add(gap, v128.bitselect(smaller, f64x2.neg(smaller), isHigh)));
    rows.slopes.setPair(i, f64x2.mul(smaller, f64x2.sub(one, smaller)));
    sum = Lanes.addProduct(sum, rows.samplingWeights.pair(i), f64x2.sub(f64x2.mul(gap, index), logOnePlus(odds)));
  }
  rows.sums[task] = Lanes.sum(sum);
}

/**
 * Writes the weights w h and the working residuals (y − μ) / h. The slope h is held at `floor` or above, and high enough
 * that no working residual is over `cap` in size. That leaves each row's score, w (y − μ), as it is.
 */
export function workingRows(rows: Likelihood, floor: f64, cap: f64, weights: Doubles, responses: Doubles): void {
  for (let i = 0; i < rows.stride; i += 2) {
    const residual = rows.residuals.pair(i);
    const least = f64x2.pmax(f64x2.splat(floor), f64x2.mul(f64x2.abs(residual), f64x2.splat(1 / cap)));
    const slope = f64x2.pmax(rows.slopes.pair(i), least);
    weights.setPair(i, f64x2.mul(slope, rows.samplingWeights.pair(i)));
    responses.setPair(i, f64x2.div(residual, slope));
  }
}

/** out = a / b. The padding is left alone. */
export function divide(out: Doubles, a: Doubles, b: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) out[i] = a[i] / b[i];
}

/** Turns weighted residuals into fitted values without weights. */
export function fittedValues(residuals: Doubles, response: Doubles, sqrtWeights: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) residuals[i] = response[i] - residuals[i] / sqrtWeights[i];
}

/** The largest absolute value, or NaN if there is one. */
export function largest(x: Doubles, stride: i32): f64 {
  let most = f64x2.splat(0);
  for (let i = 0; i < stride; i += 2) most = f64x2.max(most, f64x2.abs(x.pair(i)));
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}
