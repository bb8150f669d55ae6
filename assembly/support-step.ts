// Coordinate descent finds the support quickly, but settles slowly on correlated columns. Given the support and its
// signs the lasso is a linear system, which this step solves outright.
import { choleskyAppend, choleskyRemove, choleskySolve, factorRow, solveUpper } from "./cholesky";
import { Doubles } from "./pointers";
import { gradientAt, refreshGradient, WorkingSet } from "./working-set";

/** A column this near the span of the support, in squared distance over its own square, adds no direction. */
const DEPENDENT = 1e-11;

export function stepOnSupport(set: WorkingSet): void {
  let traded = false;
  for (let j = 0; j < set.size; j++) {
    while (set.coefficients[j] !== 0 && !set.inSupport[j]) {
      const droppedAny = enter(set, j);
      if (!set.inSupport[j]) traded = true;
      if (!droppedAny) break;
    }
  }
  const direction = set.scratch;
  // Each partial step shrinks what is left of every condition on the support by the same share.
  for (let left: f64 = 1; left > 0 && set.supportSize > 0; ) {
    for (let at = 0; at < set.supportSize; at++) direction[at] = left * slope(set, set.support[at]);
    choleskySolve(set.factor, set.supportSize, direction);
    left *= 1 - advance(set, direction, 1);
    dropZeros(set);
  }
  if (traded || 2 * set.supportSize < set.size) {
    refreshGradient(set);
    return;
  }
  // The step has put the support's gradients at their thresholds, which leaves few to compute.
  for (let j = 0; j < set.size; j++) {
    set.gradient[j] = set.inSupport[j]
      ? copysign(set.thresholds[j], set.coefficients[j])
      : gradientAt(set, j, set.coefficients);
  }
}

/** How fast the objective falls as a non-zero coefficient grows. */
function slope(set: WorkingSet, j: i32): f64 {
  return set.gradient[j] - copysign(set.thresholds[j], set.coefficients[j]);
}

/** Moves the support along `direction`, by `limit` or until a coefficient reaches zero. Returns how far. */
function advance(set: WorkingSet, direction: Doubles, limit: f64): f64 {
  let step = limit;
  let firstZero = -1;
  for (let at = 0; at < set.supportSize; at++) {
    const value = set.coefficients[set.support[at]];
    if (value * direction[at] < 0 && abs(value) < step * abs(direction[at])) {
      step = -value / direction[at];
      firstZero = at;
    }
  }
  if (step === Infinity) return 0;
  for (let at = 0; at < set.supportSize; at++) set.coefficients[set.support[at]] += step * direction[at];
  if (firstZero >= 0) set.coefficients[set.support[firstZero]] = 0;
  return step;
}

/** Returns whether any column left the support. */
function dropZeros(set: WorkingSet): bool {
  const before = set.supportSize;
  for (let at = before - 1; at >= 0; at--) {
    if (set.coefficients[set.support[at]] !== 0) continue;
    choleskyRemove(set.factor, set.supportSize, at, set.scratch.from(set.capacity));
    set.inSupport[set.support[at]] = 0;
    set.supportSize--;
    for (let later = at; later < set.supportSize; later++) set.support[later] = set.support[later + 1];
  }
  return set.supportSize < before;
}

/**
 * Adds column j to the factor. If it depends on the support, trades it against the support at no change in the fit
 * until one of them is zero: so of two duplicates only one is ever selected. Returns false if no column left.
 */
function enter(set: WorkingSet, j: i32): bool {
  const size = set.supportSize;
  const row = factorRow(set.factor, size);
  const gram = set.gramRow(j);
  for (let at = 0; at < size; at++) row[at] = gram[set.support[at]];
  row[size] = gram[j];
  const distance = choleskyAppend(set.factor, size);
  if (distance > DEPENDENT * gram[j]) {
    set.support[set.supportSize++] = j;
    set.inSupport[j] = 1;
    return true;
  }
  solveUpper(set.factor, size, row);
  let gain = slope(set, j);
  for (let at = 0; at < size; at++) gain -= row[at] * slope(set, set.support[at]);
  const value = set.coefficients[j];
  const tied = abs(gain) <= 1e-9 * set.thresholds[j];
  const sign = copysign<f64>(1, tied ? -value : gain);
  const toZero = sign * value < 0 ? abs(value) : Infinity;
  const toMinimum = !tied && distance > 0 ? abs(gain) / distance : Infinity;
  for (let at = 0; at < size; at++) row[at] *= -sign;
  const step = advance(set, row, min(toZero, toMinimum));
  set.coefficients[j] = step === toZero ? 0 : value + sign * step;
  return dropZeros(set);
}
