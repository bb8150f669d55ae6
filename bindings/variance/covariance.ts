// The terms of a multi-way variance: one for each non-empty set of dimensions, on the groups that the set's dimensions
// share, added or subtracted by inclusion and exclusion (Cameron, Gelbach and Miller 2011).
import { absorbedRank } from "../absorb/rank.js";
import { cached, total } from "../arrays.js";
import { independentRows } from "../dependence/clusters.js";
import type { Dimension } from "../dependence/dependence.js";
import { fewestClusters } from "../dependence/table.js";
import type { Design } from "../design/design.js";
import { Arena, type Vector } from "../engine/arena.js";
import { Grouping } from "../engine/grouping.js";
import { type Square, square } from "../matrix.js";
import type { Regressors } from "../regression/regression.js";
import { isNested, type Partition } from "../sample/partition.js";
import { VARIANCES, type VarianceSettings } from "./table.js";
import type { Counts, VarianceEstimator } from "./variance.js";

/** A variance below this share of the unclustered one has cancelled out. */
const CANCELLED = 1e-6;

/** For each coefficient, each group's part in its error. */
export type GroupSums = (groups: Partition) => Float64Array[];

export interface VarianceEstimate {
  variance: number;
  df: number | null;
  /** Whether it cancelled out, and gave way to the largest of its parts. */
  replaced: boolean;
}

type Method = Pick<VarianceSettings, "variance" | "adjust" | "crossFit">;

/** Σ_{i in group} influence_i e_i, by residual and then by coefficient. */
export function scoreSumsBy(influences: readonly Vector[], residuals: readonly Vector[]): GroupSums {
  return (groups) =>
    new Arena(influences[0].engine).scope((scratch) => {
      const grouping = new Grouping(scratch, groups);
      return residuals.flatMap((e) => influences.map((influence) => grouping.sums(influence, e)));
    });
}

type SignedTerm = { dimension: Dimension; sign: number };

function intersections(dimensions: readonly Dimension[]): SignedTerm[] {
  const all: SignedTerm[] = [];
  for (const next of dimensions) {
    const cells = all.map(({ dimension, sign }) => ({ dimension: dimension.within(next.groups), sign: -sign }));
    all.push({ dimension: next, sign: 1 }, ...cells);
  }
  return all;
}

/** The variances of some coefficients, under any set of a design's dimensions. Each partition is visited once. */
export class Variances {
  /** The design's dimensions. If it has none, each row is a cluster. */
  readonly dimensions: readonly Dimension[];
  /** For each coefficient, each group's part of v'v, up to a factor. */
  readonly leverages: GroupSums;
  private readonly design: Design;
  private readonly method: Method;
  private readonly rank: number;
  private readonly rows: Dimension;
  private readonly sums: GroupSums;
  private readonly cells = new Map<readonly Dimension[], SignedTerm[]>();

  constructor(design: Design, method: Method, { basis, influences }: Regressors, sums: GroupSums) {
    this.design = design;
    this.method = method;
    this.rank = basis.length + influences.length;
    this.rows = independentRows(design.sample);
    this.dimensions = design.dimensions.length > 0 ? design.dimensions : [this.rows];
    const remembered =
      (compute: GroupSums, known = new Map<Partition, Float64Array[]>()): GroupSums =>
      (groups) =>
        cached(known, groups, () => compute(groups));
    // Cells of one row each give the same term as the rows do, whatever their order.
    const known = remembered(sums);
    this.sums = (groups) =>
      known(groups.count === design.sample.n && !design.sample.clusters.includes(groups) ? this.rows.groups : groups);
    this.leverages = remembered((groups) => influences.flatMap((one) => scoreSumsBy([one], [one])(groups)));
  }

  /** Of one coefficient, or of the combination with these weights, which takes their fewest degrees of freedom. */
  of(which: number | readonly number[], declared = this.design.dimensions): VarianceEstimate {
    const estimator: VarianceEstimator = VARIANCES[this.method.variance];
    const counts = this.counts(declared);
    const dimensions = declared.length > 0 ? declared : [this.rows];
    const term = (dimension: Dimension): number => {
      const all = this.sums(dimension.groups);
      const sums = typeof which === "number" ? all[which] : combine(all, which);
      return this.term(dimension, counts, sums, sums);
    };
    const singles = dimensions.map(term);
    const cells = (): SignedTerm[] => cached(this.cells, dimensions, () => intersections(dimensions));
    const combined = estimator.combine(singles, () =>
      total(cells().map(({ dimension, sign }) => sign * term(dimension))),
    );
    const unclustered = declared.length > 0 ? this.of(which, []).variance : combined;
    const replaced = declared.length > 0 && !(combined > CANCELLED * unclustered);
    const variance = replaced ? Math.max(unclustered, ...singles) : combined;
    if (typeof which !== "number") {
      const dfs = which.flatMap((_, at) => this.of(at, declared).df ?? []);
      return { variance, df: dfs.length > 0 ? Math.min(...dfs) : null, replaced };
    }
    const oneWay = dimensions.map((dimension, at) => ({
      variance: singles[at],
      df: declared.length > 0 ? dimension.clusters - 1 : counts.df,
      effectiveClusters: () => dimension.effectiveClusters(this.leverages(dimension.groups)[which]),
    }));
    return { variance, df: estimator.degreesOfFreedom(counts, variance, oneWay), replaced };
  }

  /** The sum of the one-way covariance matrices. With nothing subtracted, it cannot be indefinite. */
  summed(): Square {
    const counts = this.counts(this.design.dimensions);
    const sums = this.dimensions.map(({ groups }) => this.sums(groups));
    const lower = square(sums[0].length, (i, j) =>
      j > i ? 0 : total(this.dimensions.map((dimension, at) => this.term(dimension, counts, sums[at][i], sums[at][j]))),
    );
    return square(lower.length, (i, j) => lower[Math.max(i, j)][Math.min(i, j)]);
  }

  /** The covariance matrix that `of` is a quadratic form in. The jackknife takes a largest term, and so has none. */
  matrix(): Square | undefined {
    const estimator: VarianceEstimator = VARIANCES[this.method.variance];
    if (estimator.source === "refits") return undefined;
    const counts = this.counts(this.design.dimensions);
    const cells = cached(this.cells, this.dimensions, () => intersections(this.dimensions));
    return square(this.sums(this.dimensions[0].groups).length, (i, j) => {
      const term = (dimension: Dimension): number => {
        const sums = this.sums(dimension.groups);
        return this.term(dimension, counts, sums[i], sums[j]);
      };
      const multiWay = (): number => total(cells.map(({ dimension, sign }) => sign * term(dimension)));
      return estimator.combine(this.dimensions.map(term), multiWay);
    });
  }

  private term(dimension: Dimension, counts: Counts, a: Float64Array, b: Float64Array): number {
    const { factor }: VarianceEstimator = VARIANCES[this.method.variance];
    return (factor?.(counts, dimension.groups.count) ?? 1) * dimension.covariance(a, b);
  }

  /** K follows fixest: an absorbed effect that is nested in a cluster dimension costs nothing. */
  private counts(dimensions: readonly Dimension[]): Counts {
    const { n, absorbed } = this.design.sample;
    const crossed = absorbed.filter((effect) => !dimensions.some(({ groups }) => isNested(effect, groups)));
    const levels = dimensions.length > 0 ? 1 + total(crossed.map(({ count }) => count - 1)) : absorbedRank(absorbed);
    const [parameters, clusters] = [this.rank + levels, fewestClusters(n, dimensions)];
    return { ...this.method, n, parameters, clusters, df: dimensions.length > 0 ? clusters - 1 : n - parameters };
  }
}

function combine(sums: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const combined = new Float64Array(sums[0].length);
  weights.forEach((weight, at) => {
    for (let group = 0; group < combined.length; group++) combined[group] += weight * sums[at][group];
  });
  return combined;
}
