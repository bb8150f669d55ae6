import type { ColumnPool, Combination } from "./pool.js";
import { type FoldOptions, WorkingSet } from "./working-set.js";

/** Which lasso, by ids of a pool. */
export interface LassoSpec {
  target: number;
  /** Columns of the design. */
  candidates: readonly number[];
  /** Other targets that are penalised columns here, as the treatment is in the outcome's lasso. */
  extras: readonly number[];
}

/** The state of one lasso, with the target and all columns at norm one. */
export class LassoProblem {
  readonly pool: ColumnPool;
  readonly spec: LassoSpec;
  readonly set: WorkingSet;
  /** Columns past this share of their threshold are admitted along with the violators, which often saves a pass. */
  readonly admissionShare: number = 0.9;
  /** Until it is, nothing is known of the non-members. */
  isScreened = false;

  constructor(pool: ColumnPool, spec: LassoSpec, fold?: FoldOptions) {
    this.pool = pool;
    this.spec = spec;
    this.set = new WorkingSet(pool.arena, pool.cache, spec.target, spec.candidates, fold);
    // No pass screens these, so they are members from the start.
    this.set.add(pool.design.isWhole ? [...spec.extras, ...spec.candidates] : spec.extras);
  }

  /** p: the number of penalised columns. */
  get columnCount(): number {
    return this.spec.candidates.length + this.spec.extras.length;
  }

  /** Whether the pool has its members' products with every candidate, so that screening needs no pass over the rows. */
  get hasAllProducts(): boolean {
    return false;
  }

  /** A view, good until the next allocation. */
  get loadings(): Float64Array {
    return this.set.loadings.values;
  }

  /** The non-zero coefficients. */
  get solution(): Combination {
    const { members, coefficients } = this.set;
    const ids = members.filter((_, at) => coefficients[at] !== 0);
    return { target: this.spec.target, ids, coefficients: coefficients.filter((value) => value !== 0) };
  }

  /** Whether the bounds still prove that every non-member is zero. */
  get isCertified(): boolean {
    return this.isScreened && this.set.violators(1, true).length === 0;
  }

  /** Non-members whose bound passes this share of their threshold: the `most` that are furthest past. */
  violators(share: number, most = Number.POSITIVE_INFINITY): readonly number[] {
    return this.isScreened ? this.furthestPast(this.set.violators(share), most) : [];
  }

  /** The `most` of these columns whose bounds are furthest past their thresholds. */
  furthestPast(ids: readonly number[], most: number): readonly number[] {
    if (ids.length <= most) return ids;
    const [bounds, loadings] = [this.set.bounds.values, this.loadings];
    const excess = new Float64Array(ids.length);
    for (let at = 0; at < ids.length; at++) excess[at] = bounds[ids[at]] / loadings[ids[at]];
    const cutoff = cutoffOf(excess, most);
    const kept: number[] = [];
    for (let at = 0; at < ids.length && kept.length < most; at++) if (excess[at] >= cutoff) kept.push(ids[at]);
    return kept;
  }

  exceeding(ids: readonly number[], share: number): readonly number[] {
    if (ids.length === 0) return ids;
    const [bounds, loadings] = [this.set.bounds.values, this.loadings];
    const penaltyScale = share * this.set.penaltyScale;
    return ids.filter((id) => bounds[id] > penaltyScale * loadings[id]);
  }

  /** Adds columns to the working set. They must be in the pool. */
  admit(ids: readonly number[]): void {
    this.set.add(ids);
  }
}

/** The least of the `count` largest values. Of many, a sample rules out most before any sorting. */
function cutoffOf(values: Float64Array, count: number): number {
  if (values.length < 16 * count) return values.toSorted()[values.length - count];
  const floor = cutoffOf(values.subarray(0, values.length >> 3), count);
  const larger: number[] = [];
  for (let at = 0; at < values.length; at++) if (values[at] >= floor) larger.push(values[at]);
  return Float64Array.from(larger).sort()[larger.length - count];
}
