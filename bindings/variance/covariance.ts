// The terms of a multi-way variance: one for each non-empty set of dimensions, on the groups that the set's dimensions
// share, added or subtracted by inclusion and exclusion (Cameron, Gelbach and Miller 2011).
import { cached, total } from "../arrays.js";
import { clusteredBy, independentRows } from "../dependence/clusters.js";
import { type Groups, isCover } from "../dependence/cover.js";
import type { ChangesOfTwo, CovarianceTerm, Dimension } from "../dependence/dependence.js";
import type { Design } from "../design/design.js";
import { Arena, type Vector } from "../engine/arena.js";
import { type Square, square } from "../matrix.js";
import type { Regressors } from "../regression/regression.js";
import type { Codes, Partition } from "../sample/partition.js";
import { countsOf } from "./counts.js";
import { VARIANCES, type VarianceSettings } from "./table.js";
import type { Counts, VarianceEstimator } from "./variance.js";

/** A variance below this share of the unclustered one has cancelled out. */
const CANCELLED = 1e-6;

/** For each coefficient, each group's part in its error. */
export type GroupSums = (groups: Groups) => Float64Array[];

export interface VarianceEstimate {
  variance: number;
  df: number | null;
  /** Whether it cancelled out, and gave way to the largest of its parts. */
  replaced: boolean;
}

type Method = Pick<VarianceSettings, "variance" | "adjust" | "crossFit">;

/** Σ_{i in group} influence_i e_i, by residual and then by coefficient. */
export function scoreSumsBy(influences: readonly Vector[], residuals: readonly Vector[]): GroupSums {
  return (groups) => {
    const sites = isCover(groups) ? groups.sites : groups;
    const sums = residuals.flatMap((e) =>
      influences.map((influence) => productSums(sites, influence.values, e.values)),
    );
    return isCover(groups) ? sums.map((bySite) => groups.sumsOf(bySite)) : sums;
  };
}

function productSums({ codes, count }: Codes, a: Float64Array, b: Float64Array): Float64Array {
  const sums = new Float64Array(count);
  for (let row = 0; row < codes.length; row++) sums[codes[row]] += a[row] * b[row];
  return sums;
}

type SignedTerm = { dimension: CovarianceTerm; sign: number };

export function intersections(dimensions: readonly Dimension[]): SignedTerm[] {
  const all: SignedTerm[] = [];
  // The link comes last, and so it is the one that is taken within the others' groups.
  for (const next of dimensions) {
    const cells = all.map(({ dimension, sign }) => ({ dimension: next.within(dimension.groups), sign: -sign }));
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
  private readonly unclustered = new Map<number | readonly number[], number>();
  private readonly cells = new Map<readonly Dimension[], SignedTerm[]>();

  constructor(design: Design, method: Method, { basis, influences }: Regressors, sums: GroupSums) {
    this.design = design;
    this.method = method;
    this.rank = basis.length + influences.length;
    this.rows = independentRows(design.sample);
    this.dimensions = this.dimensionsOf(design.dimensions);
    const remembered =
      (compute: GroupSums, known = new Map<Groups, Float64Array[]>()): GroupSums =>
      (groups) =>
        cached(known, groups, () => compute(groups));
    const rows = this.rows.groups;
    // Cells of one row each have the sums of the rows, in another order.
    this.sums = remembered((groups) =>
      isCover(groups) || groups === rows || groups.count < rows.count || design.sample.clusters.includes(groups)
        ? sums(groups)
        : this.sums(rows).map((byRow) => inOrderOf(groups, byRow)),
    );
    this.leverages = remembered((groups) => influences.flatMap((one) => scoreSumsBy([one], [one])(groups)));
  }

  /** Of one coefficient, or of the combination with these weights, which takes their fewest degrees of freedom. */
  of(which: number | readonly number[], declared = this.design.dimensions): VarianceEstimate {
    const estimator: VarianceEstimator = VARIANCES[this.method.variance];
    const counts = this.counts(declared);
    const dimensions = this.dimensionsOf(declared);
    const twice: ChangesOfTwo = (groups) => {
      const sums = typeof which === "number" ? this.sums(groups)[which] : combine(this.sums(groups), which);
      return [sums, sums];
    };
    const known = new Map<CovarianceTerm, number>();
    const term = (dimension: CovarianceTerm): number =>
      cached(known, dimension, () => Math.max(...this.covariances(dimension, counts, twice)));
    const singles = dimensions.map(term);
    const cells = (): SignedTerm[] => cached(this.cells, declared, () => intersections(dimensions));
    const combined = estimator.combine(singles, () =>
      total(cells().map(({ dimension, sign }) => sign * term(dimension))),
    );
    const unclustered =
      declared.length > 0 ? cached(this.unclustered, which, () => this.of(which, []).variance) : combined;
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
    const size = this.sums(this.dimensions[0].groups).length;
    const matrices = this.dimensions.map((dimension) => {
      const matrixOf = (entry: (two: ChangesOfTwo) => number): Square => {
        const lower = square(size, (i, j) => (j > i ? 0 : entry(this.pair(i, j))));
        return square(size, (i, j) => lower[Math.max(i, j)][Math.min(i, j)]);
      };
      const own = matrixOf((two) => this.covariances(dimension, counts, two)[0]);
      const { link } = dimension;
      if (!link) return own;
      // A link's matrix can be indefinite. The jackknife has its own floor, and a sandwich falls back on the sites.
      const bySite = clusteredBy(dimension.groups);
      const floor = matrixOf(
        (two) => this.covariances(this.leavesOut ? dimension : bySite, counts, two).at(-1) as number,
      );
      return new Arena(this.design.projection.sqrtWeights.engine).scope((arena) =>
        link.repaired(arena, own, floor, this.leavesOut),
      );
    });
    return square(size, (i, j) => total(matrices.map((matrix) => matrix[i][j])));
  }

  /** The covariance matrix that `of` is a quadratic form in. The jackknife takes a largest term, and so has none. */
  matrix(): Square | undefined {
    const estimator: VarianceEstimator = VARIANCES[this.method.variance];
    if (estimator.source === "refits") return undefined;
    const counts = this.counts(this.design.dimensions);
    const cells = cached(this.cells, this.dimensions, () => intersections(this.dimensions));
    return square(this.sums(this.dimensions[0].groups).length, (i, j) => {
      const term = (dimension: CovarianceTerm): number => this.covariances(dimension, counts, this.pair(i, j))[0];
      const multiWay = (): number => total(cells.map(({ dimension, sign }) => sign * term(dimension)));
      return estimator.combine(this.dimensions.map(term), multiWay);
    });
  }

  private pair(i: number, j: number): ChangesOfTwo {
    return (groups) => [this.sums(groups)[i], this.sums(groups)[j]];
  }

  private get leavesOut(): boolean {
    return VARIANCES[this.method.variance].source === "refits";
  }

  private dimensionsOf(declared: readonly Dimension[]): readonly Dimension[] {
    if (declared.length === 0) return [this.rows];
    return this.leavesOut ? declared : declared.map((dimension) => dimension.link?.sandwich ?? dimension);
  }

  /** One term's covariance of two coefficients, and then any floor under it. */
  private covariances(
    dimension: CovarianceTerm & Pick<Dimension, "link">,
    counts: Counts,
    two: ChangesOfTwo,
  ): number[] {
    if (dimension.link && this.leavesOut) return dimension.link.jackknife(two);
    const { factor }: VarianceEstimator = VARIANCES[this.method.variance];
    return [(factor?.(counts, dimension.groups.count) ?? 1) * dimension.covariance(...two(dimension.groups))];
  }

  private counts(dimensions: readonly Dimension[]): Counts {
    return { ...this.method, ...countsOf(this.design.sample, dimensions, this.rank, this.leavesOut) };
  }
}

function inOrderOf({ codes }: Partition, byRow: Float64Array): Float64Array {
  const byCell = new Float64Array(codes.length);
  for (let row = 0; row < codes.length; row++) byCell[codes[row]] = byRow[row];
  return byCell;
}

function combine(sums: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const combined = new Float64Array(sums[0].length);
  weights.forEach((weight, at) => {
    for (let group = 0; group < combined.length; group++) combined[group] += weight * sums[at][group];
  });
  return combined;
}
