import { indices } from "../arrays.js";
import { type Codes, sortByGroup } from "../sample/partition.js";
import type { Background } from "./gram-cache.js";
import { HeldOut } from "./held-out.js";
import type { ColumnPool } from "./pool.js";
import { LassoProblem, type LassoSpec } from "./problem.js";
import { heldOutErrors } from "./working-set.js";

/** The most Gram entries, over all folds, that are kept for columns whether or not a fold needs them. */
const MOST_SHARED_ENTRIES = 2 ** 25;
/** And the most values of the design. Each is then held twice: in its column, and with its fold. */
const MOST_WRITTEN_OUT = 1e8;
/** In a tall design, a fold with this share of the columns takes the rest too, and is done with passes. */
const TAKE_ALL = 0.2;

/** With many more rows than columns, a pass costs more than Gram entries do, and all folds end up needing the same ones. */
function isTall({ design }: ColumnPool, folds: number): boolean {
  const p = design.candidates.length;
  const { n } = design.sample;
  return n >= 2 * p && folds * p * p <= MOST_SHARED_ENTRIES && n * p <= MOST_WRITTEN_OUT;
}

/** With only the mean removed, a sparse column is minus its mean wherever it was zero. */
function sparseBackground({ design, intercept }: ColumnPool): Background | undefined {
  if (!design.projection.onlyCentres) return undefined;
  const { measures, sample } = design;
  return {
    id: intercept,
    multiple: (id) =>
      design.isSparse(id) ? (-measures.means[id] * Math.sqrt(sample.n)) / measures.norms[id] : undefined,
  };
}

export function splitFolds(pool: ColumnPool, codes: Codes): HeldOut[] {
  const { rows, starts } = sortByGroup(codes);
  pool.include([pool.intercept]);
  const folds = indices(codes.count).map(
    (fold) => new HeldOut(pool.arena, pool.cache, rows.subarray(starts[fold], starts[fold + 1]), pool.intercept),
  );
  for (const { cache } of [pool, ...folds]) cache.background = sparseBackground(pool);
  // The folds' products add up to the whole sample's, so each row is multiplied once.
  if (isTall(pool, codes.count))
    pool.cache.parts = (ids, columns) => folds.map((fold) => fold.cache.insertBatch(ids, fold.pick(columns)));
  return folds;
}

/** Lower bounds on each column's centred norm over each fold's training rows. */
export function trainingNorms({ arena, design }: ColumnPool, folds: readonly HeldOut[]): Float64Array[] {
  const { n } = design.sample;
  return arena.scope((scratch) =>
    design.screens.scoreNorms(
      folds.map((fold) => {
        const ones = scratch.blank(n);
        ones.values.fill(1);
        return {
          squared: fold.clear(ones),
          centred: fold.clear(scratch.copy(design.projection.sqrtWeights)),
          weight: n - fold.weight,
        };
      }),
    ),
  );
}

/** A lasso on a fold's training rows, centred anew, and scaled anew if it is given their `norms`. */
export class FoldProblem extends LassoProblem {
  readonly fold: HeldOut;
  override readonly admissionShare: number;

  constructor(pool: ColumnPool, spec: LassoSpec, fold: HeldOut, norms: Float64Array | undefined) {
    super(pool, spec, { heldOut: fold, rescale: norms !== undefined });
    this.fold = fold;
    // Along a path, many columns approach their threshold and never enter. Their Gram entries cost more than the passes
    // that they save, unless the design is tall.
    this.admissionShare = pool.cache.parts ? 0.85 : 0.99;
    const { loadings } = this;
    const weight = pool.design.sample.n - fold.weight;
    if (norms) for (let id = 0; id < norms.length; id++) loadings[id] = Math.sqrt(weight) * norms[id];
    else for (let id = 0; id < loadings.length; id++) loadings[id] = weight / pool.norm(id);
  }

  override admit(ids: readonly number[]): void {
    const { pool, set, spec } = this;
    let entering = ids;
    if (ids.length > 0 && pool.cache.parts && set.members.length + ids.length > TAKE_ALL * this.columnCount) {
      const members = new Set(set.members);
      entering = spec.candidates.filter((id) => !members.has(id));
      pool.include(entering);
    }
    this.fold.include(entering);
    super.admit(entering);
  }
}

/** The weighted mean squared error of one lasso's folds on their held-out rows, in the target's own units. */
export function meanSquaredErrors(problems: readonly FoldProblem[]): number[] {
  const [{ pool, spec }] = problems;
  const sets = problems.map(({ set }) => set);
  const squares = heldOutErrors(pool.arena, sets, pool.cache);
  return problems.map(({ fold }, at) => (squares[at] * pool.norm(spec.target) ** 2) / fold.weight);
}
