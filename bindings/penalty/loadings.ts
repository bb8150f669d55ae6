// Penalty loadings that follow a residual r (docs/method.md). With s_ik = W_ik r_i, less its mean over the rows,
//   R_k = Σ_i s_ik²,   S_k = R_k + Σ_dimensions max(Σ_clusters (Σ s_ik)² − R_k, 0),   q = 2C Φ⁻¹(1 − γ/2p),   γ = 0.1 / log G.
import { cached } from "../arrays.js";
import { fewestClusters } from "../dependence/dimensions.js";
import type { Design } from "../design/design.js";
import { normalUpperQuantile } from "../distributions.js";
import { norm } from "../engine/algebra.js";
import type { Vector } from "../engine/arena.js";
import type { ColumnPool } from "../lasso/pool.js";
import { LassoProblem, type LassoSpec } from "../lasso/problem.js";
import type { Request } from "../lasso/solve.js";
import { type ScoreSums, scoreSums } from "./scores.js";

/** λ_k, from paper_k, q √R_k and q √S_k. It must not fall as R_k or S_k rises. */
export type Loading = (paper: number, independent: number, clustered: number) => number;

/** No penalty goes below this share of the paper's. */
const SMALLEST_SHARE = 1e-6;

/** The paper's λ for p columns. */
export function paperLambda({ sample, dimensions }: Design, p: number, constant: number): number {
  return constant * sample.n * Math.sqrt(Math.log(Math.max(p, sample.n)) / fewestClusters(sample.n, dimensions));
}

/**
 * A lasso whose loadings follow a residual. Cheap passes bound R_k and S_k from below for all columns, and so their
 * loadings. The exact cluster sums are needed only for columns whose product with the residual comes near that bound.
 */
export class RuleProblem extends LassoProblem {
  readonly lambda: number;
  readonly residual: Vector;
  /** Absent for paper_k itself, which needs no scores. */
  private readonly loading?: Loading;
  /** Half of q, as the loadings are half of λ_k. */
  readonly quantile: number;
  private readonly isExact: Uint8Array;
  private paperLoading = 0;

  constructor(pool: ColumnPool, spec: LassoSpec, residual: Vector, constant: number, loading?: Loading) {
    super(pool, spec);
    const { sample, dimensions } = pool.design;
    const gamma = 0.1 / Math.log(fewestClusters(sample.n, dimensions));
    this.loading = loading;
    this.lambda = paperLambda(pool.design, this.columnCount, constant);
    this.quantile = constant * normalUpperQuantile(gamma / (2 * this.columnCount));
    this.isExact = new Uint8Array(pool.cache.width);
    this.residual = residual;
  }

  /** Sets the loadings from each lasso's `residual`: exactly for members, and as lower bounds for the rest. */
  static updateLoadings(problems: readonly RuleProblem[]): void {
    const { design } = problems[0].pool;
    for (const problem of problems) {
      problem.paperLoading = (problem.lambda * norm(problem.residual)) / (2 * design.sample.n);
      problem.loadings.fill(problem.paperLoading);
      problem.isExact.fill(Number(!problem.loading));
    }
    if (!problems[0].loading) return;
    const residuals = problems.map(({ residual }) => residual);
    const clusters = design.clusters.filter((_, at) => !design.dimensions[at].link);
    const bounds = design.isWhole ? [] : design.screens.scoreSums(residuals, clusters);
    bounds.forEach(({ independent, clustered }, at) => {
      const problem = problems[at];
      for (let id = 0, { loadings } = problem; id < independent.length; id++)
        loadings[id] = problem.loadingAt(independent[id], clustered[id]);
    });
    RuleProblem.computeLoadings(problems.map((problem) => ({ problem, ids: problem.set.members })));
  }

  /** Computes the exact loadings. A column outside the pool is built once for all the lassos that ask, and not kept. */
  static computeLoadings(requests: Request<RuleProblem>[]): void {
    const problemsById = new Map<number, RuleProblem[]>();
    for (const { problem, ids } of requests) {
      for (const id of ids) if (!problem.isExact[id]) cached(problemsById, id, () => []).push(problem);
    }
    if (problemsById.size === 0) return;
    const { pool } = requests[0].problem;
    const items = [...problemsById].map(([id, problems]) => ({
      id,
      column: pool.has(id) ? pool.vector(id) : undefined,
      residuals: problems.map(({ residual }) => residual),
    }));
    for (const [id, sums] of scoreSums(pool.design, items)) {
      const columnNorm = pool.has(id) ? 1 : pool.norm(id);
      for (const [at, problem] of (problemsById.get(id) ?? []).entries()) problem.setLoading(id, sums[at], columnNorm);
    }
  }

  /** Takes over all that is known of the loadings of a lasso with the same columns and residual. */
  withLoadingsOf(other: RuleProblem): this {
    this.paperLoading = other.paperLoading;
    this.loadings.set(other.loadings);
    this.isExact.set(other.isExact);
    return this;
  }

  /** From √R_k and √S_k of a column of norm one. */
  private loadingAt(independent: number, clustered: number): number {
    const { paperLoading, quantile } = this;
    const loading = this.loading?.(paperLoading, quantile * independent, quantile * clustered) ?? paperLoading;
    return Math.max(loading, SMALLEST_SHARE * paperLoading);
  }

  private setLoading(id: number, { independent, clustered }: ScoreSums, columnNorm: number): void {
    this.loadings[id] = this.loadingAt(Math.sqrt(independent) / columnNorm, Math.sqrt(clustered) / columnNorm);
    this.isExact[id] = 1;
  }
}
