// Coordinate descent (Friedman, Hastie and Tibshirani 2010): b_j ← soft(g_j + G_jj b_j, t_j) / G_jj, with g = c − Gb.
import { admitMembers } from "./admit";
import { List } from "./pointers";
import { stepOnSupport } from "./support-step";
import { addScaled } from "./vectors";
import { refreshGradient, WorkingSet } from "./working-set";

// What rounding alone leaves in a gradient, for each unit of |target| + Σ |b_j|.
const ROUNDING = 4e-16;

/** Solves one working set, warm from its coefficients, until each optimality condition holds to `tolerance`. */
export function solveWorkingSets(
  task: i32,
  _thread: i32,
  sets: List<WorkingSet>,
  tolerance: f64,
  maxSweeps: i32,
): void {
  const set = sets[task];
  admitMembers(set);
  for (let j = 0; j < set.size; j++) set.thresholds[j] = set.penaltyScale * set.loadings[set.members[j]];
  // Moving the old support to the new thresholds first keeps out columns that only seem to be needed.
  if (set.supportSize > 0 && optimalityGap(set) > tolerance) stepOnSupport(set);
  for (let sweeps = 0; ; sweeps++) {
    set.gap = optimalityGap(set);
    // The support step assumes that its own conditions hold. Except in a fold, a fresh gradient confirms that.
    if (set.gap <= tolerance && !set.isFold()) {
      refreshGradient(set);
      set.gap = optimalityGap(set);
    }
    if (set.gap <= tolerance || sweeps === maxSweeps) break;
    sweep(set, tolerance);
    stepOnSupport(set);
  }
  set.drift = driftSinceScreening(set);
}

/** One pass of coordinate descent over the columns that the support step does not move. */
function sweep(set: WorkingSet, tolerance: f64): void {
  for (let j = 0; j < set.size; j++) {
    const old = set.coefficients[j];
    const threshold = set.thresholds[j];
    if (set.inSupport[j] || (old === 0 && abs(set.gradient[j]) <= threshold * (1 + tolerance / 2))) continue;
    const curvature = set.gramRow(j)[j];
    const partialProduct = set.gradient[j] + curvature * old;
    const updated =
      abs(partialProduct) > threshold ? (partialProduct - copysign(threshold, partialProduct)) / curvature : 0;
    set.coefficients[j] = updated;
    addScaled(set.gradient, old - updated, set.gramRow(j), set.size);
  }
}

function optimalityGap(set: WorkingSet): f64 {
  let noise = ROUNDING;
  for (let j = 0; j < set.size; j++) noise += ROUNDING * abs(set.coefficients[j]);
  let gap: f64 = 0;
  for (let j = 0; j < set.size; j++) {
    const value = set.coefficients[j];
    const threshold = set.thresholds[j];
    const excess = value === 0 ? abs(set.gradient[j]) - threshold : abs(set.gradient[j] - copysign(threshold, value));
    if (excess > noise && excess > gap * threshold) gap = excess / threshold;
  }
  return gap;
}

/** How far the residual has moved: √(δ'Gδ), where δ is the change in the coefficients and Gδ the fall in the gradient. */
function driftSinceScreening(set: WorkingSet): f64 {
  let squares: f64 = 0;
  let length: f64 = 0;
  let size: f64 = 1;
  for (let j = 0; j < set.size; j++) {
    const change = set.coefficients[j] - set.screenedCoefficients[j];
    squares += change * (set.screenedGradient[j] - set.gradient[j]);
    length += abs(change);
    size += abs(set.coefficients[j]) + abs(set.screenedCoefficients[j]);
  }
  // The allowance for rounding keeps this an upper bound.
  return sqrt(max(0, squares) + 1e-13 * length * size);
}
