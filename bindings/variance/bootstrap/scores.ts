// What a draw's refit gives each group as its score. A draw w multiplies a vector r by cluster, and group h then has
// u_h' (M (w r))_h, with u = v / v'v and M the residual maker of all the regressors, absorbed effects included.
import { splitProducts } from "../../absorb/split-products.js";
import { indices, total } from "../../arrays.js";
import type { Design } from "../../design/design.js";
import { norm, subtractProducts } from "../../engine/algebra.js";
import type { Arena, Vector } from "../../engine/arena.js";
import { Grouping } from "../../engine/grouping.js";
import { residualise } from "../../engine/orthonormalise.js";
import { uniforms } from "../../random.js";
import type { Regressors } from "../../regression/regression.js";
import type { Partition } from "../../sample/partition.js";

/** Of a group with an absorbed level. More would take much memory, and each cluster is refitted in their place. */
const MOST_PRODUCTS = 2 ** 25;
/** Below the margin within which two t statistics tie. */
const AGREEMENT = 1e-10;

export class DrawScores {
  /** The clusters that are drawn on, and the partitions whose groups get a score. */
  readonly clusters: Grouping;
  readonly partitions: readonly Grouping[];
  private readonly design: Design;
  private readonly columns: Vector[];

  constructor(
    arena: Arena,
    design: Design,
    { basis, span }: Regressors,
    partitions: readonly Partition[],
    drawn: number,
  ) {
    this.design = design;
    this.columns = [...basis.orthonormal(), ...span];
    this.partitions = partitions.map((groups) => new Grouping(arena, groups));
    this.clusters = this.partitions[drawn];
  }

  /** By a real refit, for each partition. */
  refit(arena: Arena, u: Vector, r: Vector, weights: Float64Array): Vector[] {
    return arena.scope((scratch) => {
      const drawn = scratch.copy(r);
      const [{ values }, { codes }] = [drawn, this.clusters];
      for (let row = 0; row < codes.length; row++) values[row] *= weights[codes[row]];
      this.design.projection.apply(drawn);
      residualise(this.columns, [drawn]);
      return this.partitions.map((groups) => arena.copy(groups.sums(u, drawn)));
    });
  }

  /** The scores are linear in w. For each partition, these are their columns: the scores of each cluster's part of r. */
  byCluster(arena: Arena, u: Vector, r: Vector): Vector[][] {
    const { clusters, partitions, design } = this;
    const products = design.projection.absorber.otherLevels * total(partitions.map(({ count }) => count));
    if (products <= MOST_PRODUCTS) {
      const attempt = arena.child();
      const scores = this.fromSums(attempt, u, r);
      if (products === 0 || this.matchesRefit(arena, u, r, scores)) return scores;
      attempt.release();
    }
    const refits = indices(clusters.count).map((cluster) =>
      this.refit(arena, u, r, new Float64Array(clusters.count).fill(1, cluster, cluster + 1)),
    );
    return partitions.map((_, at) => refits.map((scores) => scores[at]));
  }

  /**
   * With M₀ the residual maker of the absorbed effects and Q the other regressors, the score of h for cluster g is
   * u_h'M₀r_g − (Q'u_h)'(Q'r_g) (Roodman, MacKinnon, Nielsen and Webb 2019).
   */
  private fromSums(arena: Arena, u: Vector, r: Vector): Vector[][] {
    const { clusters, partitions, columns } = this;
    const lefts = partitions.map((levels) => ({ levels, loadings: u }));
    const scores = splitProducts(arena, this.design.projection.absorber, lefts, { levels: clusters, loadings: r });
    const coordinates = columns.map((column) => clusters.sums(column, r));
    const factors = indices(clusters.count).flatMap((cluster) => coordinates.map((sums) => sums[cluster]));
    for (const [at, groups] of partitions.entries()) {
      arena.scope((scratch) => {
        const sums = columns.map((column) => scratch.copy(groups.sums(column, u)));
        subtractProducts(scores[at], sums, factors);
      });
    }
    return scores;
  }

  /** Sums by level lose digits where effects are barely connected. One real refit, with random weights, shows whether. */
  private matchesRefit(arena: Arena, u: Vector, r: Vector, scores: readonly Vector[][]): boolean {
    const uniform = uniforms(1);
    const weights = new Float64Array(this.clusters.count).map(() => uniform() - 0.5);
    return arena.scope((scratch) =>
      this.refit(scratch, u, r, weights).every((refitted, at) => {
        const size = norm(refitted);
        subtractProducts([refitted], scores[at], weights);
        return norm(refitted) <= AGREEMENT * size;
      }),
    );
  }
}
