import { indices } from "../arrays.js";
import { type Codes, sortByGroup } from "../sample/partition.js";
import type { Background } from "./gram-cache.js";
import { HeldOut } from "./held-out.js";
import type { ColumnPool } from "./pool.js";
import { LassoProblem, type LassoSpec } from "./problem.js";
import { heldOutErrors } from "./working-set.js";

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
  /** Along a path, many columns approach their threshold and never enter, and their Gram entries would be wasted. */
  override readonly admissionShare = 0.99;

  constructor(pool: ColumnPool, spec: LassoSpec, fold: HeldOut, norms: Float64Array | undefined) {
    super(pool, spec, { heldOut: fold, rescale: norms !== undefined });
    this.fold = fold;
    const { loadings } = this;
    const weight = pool.design.sample.n - fold.weight;
    if (norms) for (let id = 0; id < norms.length; id++) loadings[id] = Math.sqrt(weight) * norms[id];
    else for (let id = 0; id < loadings.length; id++) loadings[id] = weight / pool.norm(id);
  }

  override get hasAllProducts(): boolean {
    return this.pool.cache.fillRows !== undefined;
  }

  override admit(ids: readonly number[]): void {
    this.fold.include(ids);
    // If the fold has the Gram entries anyway, a column is quicker to check as a member.
    super.admit(this.hasAllProducts ? this.set.nonMembersAmong(this.pool.cache.ids) : ids);
  }
}

/** The weighted mean squared error of one lasso's folds on their held-out rows, in the target's own units. */
export function meanSquaredErrors(problems: readonly FoldProblem[]): number[] {
  const [{ pool, spec }] = problems;
  const sets = problems.map(({ set }) => set);
  const squares = heldOutErrors(pool.arena, sets, pool.cache);
  return problems.map(({ fold }, at) => (squares[at] * pool.norm(spec.target) ** 2) / fold.weight);
}
