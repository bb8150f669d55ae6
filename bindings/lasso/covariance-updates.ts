// Cross-validation on a tall design, by glmnet's covariance updates (Friedman, Hastie and Tibshirani 2010). A column that
// enters the pool is multiplied by all the candidates, once, on each fold's rows. A fold then checks every candidate by
//   x_k'r = x_k'y − Σ_j b_j x_k'x_j,
// with no pass over the rows. The folds' products add up to the whole sample's, so each row is multiplied once.
import { indices } from "../arrays.js";
import { addScaled, scale } from "../engine/algebra.js";
import type { Vector } from "../engine/arena.js";
import type { GramCache } from "./gram-cache.js";
import type { HeldOut } from "./held-out.js";
import type { ColumnPool } from "./pool.js";
import type { LassoProblem } from "./problem.js";

/** The most Gram entries, over all folds, that are kept for columns whether or not a fold needs them. */
const MOST_SHARED_ENTRIES = 2 ** 25;
/** And the most values of the design, which is written out fold by fold. */
const MOST_WRITTEN_OUT = 1e8;
/** A batch reads all the waiting columns. With fewer columns than this, that would take longer than multiplying. */
const SMALLEST_BATCH = 24;
const SMALLEST_SPARSE_BATCH = 128;

/** With many more rows than columns, the passes of a path cost more than its columns' products with all the others. */
export function isTall({ design }: ColumnPool, folds: number): boolean {
  const p = design.candidates.length;
  const { n } = design.sample;
  return n >= 2 * p && folds * p * p <= MOST_SHARED_ENTRIES && n * p <= MOST_WRITTEN_OUT;
}

export class CovarianceUpdates {
  private readonly pool: ColumnPool;
  private readonly folds: readonly HeldOut[];
  /** The candidates that are not in the pool yet, each on every fold's rows. */
  private readonly waiting = new Map<number, Vector[]>();

  /** From now on it is this that computes the pool's Gram entries, and the folds'. */
  constructor(pool: ColumnPool, folds: readonly HeldOut[], problems: readonly LassoProblem[]) {
    this.pool = pool;
    this.folds = folds;
    const { arena, cache, design } = pool;
    const ids = design.candidates.filter((id) => !pool.has(id));
    const parts = folds.map(({ subset }) => arena.blanks(ids.length, subset.rows.length));
    design.source.eachBlock(ids, (columns, first) => {
      columns.forEach((column, offset) => {
        const at = first + offset;
        scale(column, 1 / pool.norm(ids[at]));
        this.waiting.set(
          ids[at],
          folds.map(({ subset }, f) => subset.pick(arena, column, parts[f][at])),
        );
      });
    });
    for (const one of [cache, ...folds.map((fold) => fold.cache)]) one.reserveRows(ids);
    this.multiply(cache.ids, 0, (f) => cache.ids.map((id) => folds[f].cache.column(id)));
    cache.fillRows = (batch) => this.enter(batch);
    pool.fillBatch = (batch) => this.fillBatch(batch, problems);
  }

  private enter(batch: readonly number[]): void {
    const parts = batch.map((id) => this.waiting.get(id) as Vector[]);
    const onFold = (f: number): Vector[] => parts.map((columns) => columns[f]);
    // The batch moves to the end, where each of its columns needs only its products with those before it.
    for (const [at, id] of batch.entries()) {
      this.waiting.delete(id);
      this.waiting.set(id, parts[at]);
    }
    this.multiply(batch, this.pool.cache.ids.length, onFold);
    for (const id of batch) this.waiting.delete(id);
    for (const [f, { cache }] of this.folds.entries()) cache.append(batch, onFold(f));
  }

  /** Writes the waiting columns' products with a batch, whose slots start at `first`. */
  private multiply(batch: readonly number[], first: number, onFold: (fold: number) => Vector[]): void {
    const [ids, parts] = [[...this.waiting.keys()], [...this.waiting.values()]];
    const isWaiting = this.waiting.has(batch[0]);
    const settled = isWaiting ? ids.length - batch.length : ids.length;
    const store = (cache: GramCache, { values }: Vector): void => {
      const { doubles } = this.pool.arena.engine;
      for (let i = 0; i < ids.length; i++) {
        const row = cache.rowAddress(ids[i]) / 8 + first;
        if (i < settled) for (let j = 0; j < batch.length; j++) doubles[row + j] = values[j * ids.length + i];
        else for (let j = 0; j <= i - settled; j++) doubles[row + j] = values[(i - settled) * ids.length + settled + j];
      }
    };
    this.pool.arena.scope((scratch) => {
      const [products, whole] = indices(2).map(() => scratch.zeros(ids.length * batch.length));
      this.folds.forEach(({ cache }, f) => {
        cache.multiply(
          parts.map((columns) => columns[f]),
          batch,
          onFold(f),
          products,
          isWaiting,
        );
        store(cache, products);
        addScaled(whole, 1, products);
      });
      store(this.pool.cache, whole);
    });
  }

  /** Adds the waiting columns that are nearest to their thresholds, in any lasso. */
  private fillBatch(batch: readonly number[], problems: readonly LassoProblem[]): number[] {
    const { design } = this.pool;
    const isSparse = (id: number): boolean => this.pool.cache.background !== undefined && design.isSparse(id);
    const nearness = new Float64Array(this.pool.cache.width);
    for (const { set, loadings } of problems) {
      const [bounds, { penaltyScale }] = [set.bounds.values, set];
      for (let id = 0; id < nearness.length; id++)
        nearness[id] = Math.max(nearness[id], bounds[id] / (penaltyScale * loadings[id]) || 0);
    }
    const others = [...this.waiting.keys()]
      .filter((id) => !batch.includes(id))
      .sort((a, b) => nearness[b] - nearness[a]);
    return [false, true].flatMap((sparse) => {
      const own = batch.filter((id) => isSparse(id) === sparse);
      const size =
        own.length > 0 ? Math.max(sparse ? SMALLEST_SPARSE_BATCH : SMALLEST_BATCH, 4 * Math.ceil(own.length / 4)) : 0;
      return [...own, ...others.filter((id) => isSparse(id) === sparse)].slice(0, size);
    });
  }
}
