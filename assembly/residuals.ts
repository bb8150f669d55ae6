import { trainingProduct } from "./admit";
import { Doubles, List } from "./pointers";
import { addScaled, dot, subtractCombination } from "./vectors";
import { WorkingSet } from "./working-set";

// The residual's rows stay in the L1 cache while the columns pass by.
const BLOCK_ROWS = 2048;
/** More than the rounding in a Gram entry of two columns of norm one. */
const ROUNDING = 1e-14;

/** The coefficient of the intercept's column in a fold. */
function intercept(set: WorkingSet): f64 {
  const id = set.heldOut.intercept;
  return (
    (trainingProduct(set, set.target, id) - dot(set.sums, set.coefficients, set.size)) / trainingProduct(set, id, id)
  );
}

function markScreened(set: WorkingSet): void {
  for (let j = 0; j < set.size; j++) {
    set.screenedCoefficients[j] = set.coefficients[j];
    set.screenedGradient[j] = set.gradient[j];
  }
  set.drift = 0;
}

/** Writes z, by slot of the held-out cache, such that a fold's residual is −Σ z_j x_j. */
function writeWeights(set: WorkingSet, weights: Doubles, slots: i32): void {
  const cache = set.heldOut.cache;
  weights.clear(slots);
  weights[cache.slots[set.target]] = -1;
  weights[cache.slots[set.heldOut.intercept]] = intercept(set);
  for (let j = 0; j < set.size; j++) weights[cache.slots[set.members[j]]] = set.coefficients[j];
}

/** Bounds |x_k' r| for a fold's non-members, from Gram entries. The pool and the fold must have the same slots. */
export function boundFromGram(
  task: i32,
  thread: i32,
  sets: List<WorkingSet>,
  bounds: List<Doubles>,
  nonMembers: List<List<i32>>,
  width: i32,
  scratch: List<Doubles>,
  slots: i32,
): void {
  const set = sets[task];
  const weights = scratch[thread];
  const pool = set.pool,
    heldOut = set.heldOut.cache;
  writeWeights(set, weights, slots);
  let allowance: f64 = 0;
  for (let slot = 0; slot < slots; slot++) allowance += ROUNDING * abs(weights[slot]);
  for (let id = 0; id < width; id++) {
    if (!nonMembers[task][id]) continue;
    // A column's own row has its products with those that came before it. One that has not come yet has them all.
    const own = pool.slots[id] < 0 ? slots : pool.slots[id];
    let product = dot(pool.rows[id], weights, own) - dot(heldOut.rows[id], weights, own);
    if (own < slots) {
      product += laterTerm(set, set.target, own, weights) + laterTerm(set, set.heldOut.intercept, own, weights);
      for (let j = 0; j < set.size; j++)
        if (set.coefficients[j] !== 0) product += laterTerm(set, set.members[j], own, weights);
    }
    bounds[task][id] = abs(product) + allowance;
  }
  markScreened(set);
}

/** The part of column `id` in the product with the column of an earlier slot, and zero for a later slot. */
function laterTerm(set: WorkingSet, id: i32, slot: i32, weights: Doubles): f64 {
  const own = set.pool.slots[id];
  return own > slot ? weights[own] * (set.pool.rows[id][slot] - set.heldOut.cache.rows[id][slot]) : 0;
}

/** Writes one lasso's residual, zero on held-out rows, and records the coefficients that it belongs to. */
export function writeResiduals(
  task: i32,
  _thread: i32,
  sets: List<WorkingSet>,
  outs: List<Doubles>,
  stride: i32,
): void {
  const set = sets[task];
  const out = outs[task];
  const factors = set.scratch;
  const columns = changetype<List<Doubles>>(set.scratch.from(set.capacity));
  let count = 0;
  for (let j = 0; j < set.size; j++) {
    if (set.coefficients[j] === 0) continue;
    factors[count] = set.coefficients[j];
    columns[count++] = set.pool.columns[set.members[j]];
  }
  markScreened(set);
  memory.copy(changetype<usize>(out), changetype<usize>(set.pool.columns[set.target]), (<usize>stride) << 3);
  for (let row = 0; row < stride; row += BLOCK_ROWS)
    subtractCombination(out, columns, factors, count, row, min(BLOCK_ROWS, stride - row));
  if (!set.isFold()) return;
  addScaled(out, -intercept(set), set.pool.columns[set.heldOut.intercept], stride);
  for (let at = 0; at < set.heldOut.rowCount; at++) out[set.heldOut.rows[at]] = 0;
}

/**
 * out[task] is a fold's sum of squared errors on its held-out rows: z'Hz, with H their Gram matrix and z the weights of
 * the residual. Scratch has one value for each of `slots` slots.
 */
export function heldOutErrors(
  task: i32,
  thread: i32,
  sets: List<WorkingSet>,
  scratch: List<Doubles>,
  slots: i32,
  out: Doubles,
): void {
  const set = sets[task];
  const weights = scratch[thread];
  writeWeights(set, weights, slots);
  let squares = quadraticTerm(set, set.target, weights) + quadraticTerm(set, set.heldOut.intercept, weights);
  for (let j = 0; j < set.size; j++)
    if (set.coefficients[j] !== 0) squares += quadraticTerm(set, set.members[j], weights);
  out[task] = max(0, squares);
}

function quadraticTerm(set: WorkingSet, id: i32, weights: Doubles): f64 {
  const slot = set.heldOut.cache.slots[id];
  const row = set.heldOut.cache.rows[id];
  return weights[slot] * (2 * dot(row, weights, slot) + row[slot] * weights[slot]);
}
