import { trainingProduct } from "./admit";
import { Doubles, List } from "./pointers";
import { addScaled, dot, subtractCombination } from "./vectors";
import { WorkingSet } from "./working-set";

// The residual's rows stay in the L1 cache while the columns pass by.
const BLOCK_ROWS = 2048;

/** The coefficient of the intercept's column in a fold. */
function intercept(set: WorkingSet): f64 {
  const id = set.heldOut.intercept;
  return (
    (trainingProduct(set, set.target, id) - dot(set.sums, set.coefficients, set.size)) / trainingProduct(set, id, id)
  );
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
    set.screenedCoefficients[j] = set.coefficients[j];
    set.screenedGradient[j] = set.gradient[j];
    if (set.coefficients[j] === 0) continue;
    factors[count] = set.coefficients[j];
    columns[count++] = set.pool.columns[set.members[j]];
  }
  set.drift = 0;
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
  const cache = set.heldOut.cache;
  const weights = scratch[thread];
  weights.clear(slots);
  weights[cache.slots[set.target]] = -1;
  weights[cache.slots[set.heldOut.intercept]] = intercept(set);
  for (let j = 0; j < set.size; j++) weights[cache.slots[set.members[j]]] = set.coefficients[j];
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
