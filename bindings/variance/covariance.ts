// Each variance is a term for one partition of the rows, and a way to put the terms of several dimensions together.
import { absorbedRank } from "../absorb/rank.js";
import { cached, total } from "../arrays.js";
import { Arena, type Vector } from "../engine/arena.js";
import { Grouping } from "../engine/grouping.js";
import { inner, type Square, square } from "../matrix.js";
import type { Adjustment, Variance } from "../options.js";
import type { Regressors } from "../regression/regression.js";
import { intersect, isNested, type Partition } from "../sample/partition.js";
import { fewestClusters, type Sample } from "../sample/sample.js";

/** A variance below this share of the unclustered one has cancelled out. */
const CANCELLED = 1e-6;

/** For each coefficient, how far each group moves it. Their cross products are the partition's term. */
export type Shifts = (groups: Partition) => Float64Array[];

export interface VarianceRule {
  variance: Variance;
  adjust: Adjustment;
  /** Cross-fitting takes the paper's sum, but with t quantiles. */
  crossFit?: number;
}

export interface VarianceEstimate {
  variance: number;
  df: number | null;
  /** Whether it cancelled out, and gave way to the largest of its parts. */
  replaced: boolean;
}

export function isJackknife(variance: Variance): boolean {
  return variance === "jackknife" || variance === "jackknife-adjusted";
}

/** Σ_{i in group} w_i e_i, for the estimates w'y, by residual and then by w. */
export function sandwichShifts(influences: readonly Vector[], residuals: readonly Vector[]): Shifts {
  return (groups) =>
    new Arena(influences[0].engine).scope((scratch) => {
      const grouping = new Grouping(scratch, groups);
      return residuals.flatMap((e) => influences.map((influence) => grouping.sums(influence, e)));
    });
}

/** The partition by every non-empty set of dimensions, with its sign in inclusion and exclusion. */
function intersections(dimensions: readonly Partition[]): { groups: Partition; sign: number }[] {
  const all: { groups: Partition; sign: number }[] = [];
  for (const dimension of dimensions) {
    const cells = all.map(({ groups, sign }) => ({ groups: intersect(groups, dimension), sign: -sign }));
    all.push({ groups: dimension, sign: 1 }, ...cells);
  }
  return all;
}

/** K as fixest counts it: an effect nested in a cluster dimension costs nothing. */
function parameterCount(sample: Sample, rank: number, dimensions: readonly Partition[]): number {
  if (dimensions.length === 0) return rank + absorbedRank(sample.absorbed);
  const counted = sample.absorbed.filter((effect) => !dimensions.some((dimension) => isNested(effect, dimension)));
  return rank + 1 + total(counted.map(({ count }) => count - 1));
}

/** The variances of some coefficients, under any set of the sample's dimensions. Each partition is visited once. */
export class Variances {
  /** The cluster dimensions, or with none the rows, each a group. */
  readonly dimensions: readonly Partition[];
  private readonly sample: Sample;
  private readonly rule: VarianceRule;
  private readonly rank: number;
  private readonly rows: Partition;
  private readonly shifts: Shifts;
  private readonly cells = new Map<readonly Partition[], ReturnType<typeof intersections>>();

  /** For each influence, Σ v_i² over each group. */
  readonly leverages: (groups: Partition) => Float64Array[];

  constructor(
    sample: Sample,
    rule: VarianceRule,
    { basis, influences }: Pick<Regressors, "basis" | "influences">,
    shifts: Shifts,
  ) {
    const { n, clusters } = sample;
    const codes = new Int32Array(n);
    for (let row = 0; row < n; row++) codes[row] = row;
    const known = new Map<Partition, Float64Array[]>();
    this.sample = sample;
    this.rule = rule;
    this.rank = basis.length + influences.length;
    const leverages = new Map<Partition, Float64Array[]>();
    this.leverages = (groups) =>
      cached(leverages, groups, () =>
        influences.flatMap((influence) => sandwichShifts([influence], [influence])(groups)),
      );
    this.rows = { name: "", codes, count: n, label: sample.describeRow };
    this.dimensions = clusters.length > 0 ? clusters : [this.rows];
    this.shifts = (groups) => cached(known, groups.count === n ? this.rows : groups, () => shifts(groups));
  }

  /** G* = (Σ L_g)² / Σ L_g², with L_g the sum of v_i² over group g. */
  effectiveClusters(at: number, groups: Partition): number {
    const leverages = this.leverages(groups)[at];
    const whole = total(leverages);
    return 1 / leverages.reduce((sum, leverage) => sum + (leverage / whole) ** 2, 0);
  }

  /** Of one coefficient, or of the combination with these weights, which takes its coefficients' smallest ν. */
  of(which: number | readonly number[], dimensions: readonly Partition[] = this.sample.clusters): VarianceEstimate {
    const { singles, ...estimate } = this.unadjusted(which, dimensions);
    if (this.rule.variance !== "jackknife-adjusted") return estimate;
    if (typeof which !== "number")
      return { ...estimate, df: Math.min(...which.map((_, at) => this.of(at, dimensions).df as number)) };
    const most = estimate.df as number;
    if (dimensions.length === 0) return { ...estimate, df: Math.min(most, this.effectiveClusters(which, this.rows)) };
    const own = dimensions.map((groups) => Math.min(this.effectiveClusters(which, groups), groups.count - 1));
    const satterthwaite = 1 / total(singles.map((single, at) => (single / estimate.variance) ** 2 / own[at]));
    return { ...estimate, df: Math.min(most, Math.max(Math.min(...own), satterthwaite)) };
  }

  private unadjusted(
    which: number | readonly number[],
    dimensions: readonly Partition[],
  ): VarianceEstimate & { singles: number[] } {
    const kind = this.rule.variance;
    const { df, factor } = this.smallSample(dimensions);
    const term = (groups: Partition): number => {
      const all = this.shifts(groups);
      const shifts = typeof which === "number" ? all[which] : combine(all, which);
      return factor(groups) * inner(shifts, shifts);
    };
    if (dimensions.length === 0) return { variance: term(this.rows), df, replaced: false, singles: [] };

    const singles = dimensions.map(term);
    const combined =
      kind === "paper"
        ? total(singles)
        : total(
            cached(this.cells, dimensions, () => intersections(dimensions)).map(
              ({ groups, sign }) => sign * term(groups),
            ),
          );
    const variance = isJackknife(kind) ? Math.max(combined, ...singles) : combined;
    const unclustered = this.unadjusted(which, []).variance;
    const replaced = !(variance > CANCELLED * unclustered);
    return { variance: replaced ? Math.max(unclustered, ...singles) : variance, df, replaced, singles };
  }

  /** The sum of the one-way covariance matrices. With nothing subtracted, it cannot be indefinite. */
  summed(): Square {
    const { factor } = this.smallSample(this.sample.clusters);
    const terms = this.dimensions.map((groups) => ({ shifts: this.shifts(groups), times: factor(groups) }));
    const lower = square(terms[0].shifts.length, (i, j) =>
      j > i ? 0 : total(terms.map(({ shifts, times }) => times * inner(shifts[i], shifts[j]))),
    );
    return square(lower.length, (i, j) => lower[Math.max(i, j)][Math.min(i, j)]);
  }

  private smallSample(dimensions: readonly Partition[]): { df: number | null; factor(groups: Partition): number } {
    const { variance: kind, adjust, crossFit } = this.rule;
    const { n } = this.sample;
    const parameters = parameterCount(this.sample, this.rank, dimensions);
    const fewest = fewestClusters({ n, clusters: dimensions });
    const usesNormal = kind === "paper" ? !crossFit : kind === "cgm" && adjust === "none";
    return {
      df: usesNormal ? null : dimensions.length > 0 ? fewest - 1 : n - parameters,
      factor(groups) {
        if (kind !== "cgm" || adjust === "none") return 1;
        const count = adjust === "each" ? groups.count : fewest;
        return (count * (n - 1)) / ((count - 1) * (n - parameters));
      },
    };
  }
}

function combine(shifts: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const sum = new Float64Array(shifts[0].length);
  weights.forEach((weight, at) => {
    for (let group = 0; group < sum.length; group++) sum[group] += weight * shifts[at][group];
  });
  return sum;
}
