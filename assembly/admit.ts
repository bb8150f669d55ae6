import { gradientAt, WorkingSet } from "./working-set";

/** A column with less than this of its sum of squares in the training rows is constant there. */
const CONSTANT = 1e-12;

/** A fold's training rows get their products from the whole sample's by subtraction. */
export function trainingProduct(set: WorkingSet, a: i32, b: i32): f64 {
  return set.pool.product(a, b) - set.heldOut.cache.product(a, b);
}

/** Gives the newly admitted members their Gram entries and gradients. A fold's are centred on its training rows. */
export function admitMembers(set: WorkingSet): void {
  const first = set.size;
  const count = set.memberCount;
  for (let j = first; j < count; j++) {
    if (set.isFold()) fillTrainingRow(set, j);
    else fillRow(set, j);
  }
  for (let i = 0; i < count; i++) {
    const row = set.gramRow(i);
    for (let j = max(first, i + 1); j < count; j++) row[j] = set.gramRow(j)[i];
  }
  set.size = count;
  for (let j = first; j < count; j++) {
    set.gradient[j] = gradientAt(set, j, set.coefficients);
    set.screenedGradient[j] = gradientAt(set, j, set.screenedCoefficients);
  }
}

function fillRow(set: WorkingSet, j: i32): void {
  const id = set.members[j];
  const row = set.gramRow(j);
  for (let i = 0; i <= j; i++) row[i] = set.pool.product(id, set.members[i]);
  set.products[j] = set.pool.product(id, set.target);
}

function fillTrainingRow(set: WorkingSet, j: i32): void {
  const id = set.members[j];
  const row = set.gramRow(j);
  const intercept = set.heldOut.intercept;
  const trainingShare = trainingProduct(set, intercept, intercept);
  set.sums[j] = trainingProduct(set, id, intercept);
  const mean = set.sums[j] / trainingShare;
  const pool = set.pool,
    heldOut = set.heldOut.cache,
    members = set.members,
    sums = set.sums;
  for (let i = 0; i <= j; i++) row[i] = pool.product(id, members[i]) - heldOut.product(id, members[i]) - mean * sums[i];
  set.products[j] = trainingProduct(set, id, set.target) - mean * trainingProduct(set, set.target, intercept);
  if (row[j] < CONSTANT) set.loadings[id] = Infinity;
  else if (set.rescaledRows !== 0) set.loadings[id] = sqrt(set.rescaledRows * trainingShare * row[j]);
}
