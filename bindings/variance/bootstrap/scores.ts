// What a draw's refit gives each group as its score. A draw w multiplies a vector r by cluster, and group h then has
// u_h' (M (w r))_h, with u = v / v'v and M the residual maker of all the regressors, absorbed effects included.
import { indices } from "../../arrays.js";
import type { Design } from "../../design/design.js";
import { scale, subtractProducts } from "../../engine/algebra.js";
import type { Arena, Vector } from "../../engine/arena.js";
import { Grouping } from "../../engine/grouping.js";
import { residualise } from "../../engine/orthonormalise.js";
import type { Regressors } from "../../regression/regression.js";
import { isNested, type Partition } from "../../sample/partition.js";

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
    const { absorbed, n } = design.sample;
    if (!absorbed.every((effect) => isNested(effect, clusters))) {
      const refits = indices(clusters.count).map((cluster) =>
        this.refit(arena, u, r, new Float64Array(clusters.count).fill(1, cluster, cluster + 1)),
      );
      return partitions.map((_, at) => refits.map((scores) => scores[at]));
    }
    // Effects within clusters take nothing from a cluster's part of r, so with Q the other regressors, the score is
    // Σ_{i in h and g} u_i r_i − (Q_h' u_h)' Q_g' r_g (Roodman, MacKinnon, Nielsen and Webb 2019).
    return arena.scope((scratch) => {
      const intercept = absorbed.length > 0 ? [] : [scratch.copy(design.projection.sqrtWeights)];
      for (const column of intercept) scale(column, 1 / Math.sqrt(n));
      const basis = [...intercept, ...this.columns];
      const coordinates = basis.map((column) => clusters.sums(column, r));
      const factors = indices(clusters.count).flatMap((cluster) => coordinates.map((sums) => sums[cluster]));
      return partitions.map(({ codes, count }, at) => {
        const scores = indices(clusters.count).map(() => arena.zeros(count));
        const [views, left, right] = [scores.map(({ values }) => values), u.values, r.values];
        for (let row = 0; row < n; row++) views[clusters.codes[row]][codes[row]] += left[row] * right[row];
        subtractProducts(
          scores,
          basis.map((column) => scratch.copy(partitions[at].sums(column, u))),
          factors,
        );
        return scores;
      });
    });
  }
}
