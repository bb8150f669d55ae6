import { GramCache } from "./gram-cache";
import { Doubles, List } from "./pointers";
import { dot, subtractCombination } from "./vectors";

/** The held-out rows of a fold. */
@unmanaged
export class HeldOut {
  /** The columns on those rows alone. */
  cache: GramCache;
  rowCount: i32;
  rows: List<i32>;
  /** The id of the intercept's column. */
  intercept: i32;
}

/** A lasso on a few columns, in terms of their cached Gram entries: minimise ½ b'Gb − c'b + Σ t_j |b_j|. */
@unmanaged
export class WorkingSet {
  /** Out: how far the residual lies from the one last screened. */
  drift: f64;
  /** Out: the worst optimality condition, relative to its threshold. */
  gap: f64;
  /** t_j is this times the loading of member j. */
  penaltyScale: f64;
  /** How many of the members have their Gram entries. The rest were admitted since the last solve. */
  size: i32;
  memberCount: i32;
  /** How many columns `factor` covers. */
  supportSize: i32;
  target: i32;
  pool: GramCache;
  /** Null for a lasso on all rows. */
  heldOut: HeldOut;
  /** By id. */
  loadings: Doubles;
  /** n, if a fold scales its columns anew: their loadings are then set on admission. Otherwise zero. */
  rescaledRows: i32;
  capacity: i32;
  gram: Doubles;
  /** The Cholesky factor of the Gram matrix of `support`, kept from solve to solve. */
  factor: Doubles;
  /** Three values a column. */
  scratch: Doubles;
  products: Doubles;
  thresholds: Doubles;
  coefficients: Doubles;
  /** c − Gb */
  gradient: Doubles;
  /** The coefficients and the gradient as they were at the last screening pass. */
  screenedCoefficients: Doubles;
  screenedGradient: Doubles;
  /** Each member's product with the intercept's column, on the training rows. */
  sums: Doubles;
  members: List<i32>;
  support: List<i32>;
  inSupport: List<i32>;

  @inline
  gramRow(j: i32): Doubles {
    return this.gram.from(j * this.capacity);
  }

  @inline
  isFold(): bool {
    return changetype<usize>(this.heldOut) !== 0;
  }
}

/** From scratch, so that rounding does not build up. */
export function refreshGradient(set: WorkingSet): void {
  const factors = set.scratch;
  const rows = changetype<List<Doubles>>(set.scratch.from(set.capacity));
  let count = 0;
  for (let j = 0; j < set.size; j++) {
    set.gradient[j] = set.products[j];
    if (set.coefficients[j] === 0) continue;
    factors[count] = set.coefficients[j];
    rows[count++] = set.gramRow(j);
  }
  subtractCombination(set.gradient, rows, factors, count, 0, set.size);
}

export function gradientAt(set: WorkingSet, j: i32, coefficients: Doubles): f64 {
  return set.products[j] - dot(set.gramRow(j), coefficients, set.size);
}
