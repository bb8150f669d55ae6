// How the estimate moves when a group g is left out and everything is fitted again, with no refit. With Q an orthonormal
// basis of the regressors, the change is −v_g' (I − Q_g Q_g')⁺ e_g / v'v (MacKinnon, Nielsen and Webb 2023).
import { largestFirst } from "../absorb/dummies.js";
import { createAbsorber } from "../absorb/table.js";
import { indices, total } from "../arrays.js";
import { type Groups, isCover } from "../dependence/cover.js";
import { type Design, RANK_TOLERANCE } from "../design/design.js";
import { norm } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { Cholesky } from "../engine/cholesky.js";
import { orthonormalise } from "../engine/orthonormalise.js";
import { counted, DataError } from "../errors.js";
import { requireRoom } from "../limits.js";
import type { Square } from "../matrix.js";
import { inner, square } from "../matrix.js";
import type { Basis } from "../regression/basis.js";
import type { Regression, Regressors } from "../regression/regression.js";
import type { Partition } from "../sample/partition.js";
import type { GroupSums } from "./covariance.js";
import { scoreSumsBy } from "./covariance.js";
import { leaveGroupsOut } from "./downdates.js";

/** With less than this share of v'v left, the effect is not identified. */
export const UNIDENTIFIED = 1e-8;
const COEFFICIENTS_A_PASS = 6;

/** How many dummies the jackknife must write out: the levels of every effect but the largest. */
export function dummyCount({ projection }: Design): number {
  return total(projection.absorber.others.map(({ levels }) => levels.count));
}

/** An orthonormal basis of those dummies, orthogonal to the largest effect. */
function dummyBasis(arena: Arena, design: Design): Vector[] {
  const { absorber, rows } = design.projection;
  const { others } = absorber;
  if (others.length === 0) return [];
  const count = dummyCount(design);
  requireRoom(
    8 * count * (rows + 2 * count),
    `The jackknife with dummies for ${counted(count, "absorbed level")}`,
    'Use the variance "cgm".',
  );
  const dummies = others.flatMap(({ levels: { codes, count }, loadings }) => {
    const columns = indices(count).map(() => arena.zeros(rows));
    const [views, values] = [columns.map((column) => column.values), loadings.values];
    for (let row = 0; row < rows; row++) views[codes[row]][row] = values[row];
    return columns;
  });
  const floors = dummies.map((dummy) => RANK_TOLERANCE * norm(dummy));
  const { sample } = design;
  const largest = largestFirst(sample.absorbed).slice(0, 1);
  arena.scope((scratch) => createAbsorber(scratch, rows, largest, sample.weights).project(dummies));
  return orthonormalise(dummies, floors).map((at) => dummies[at]);
}

/** For each coefficient, the estimate without each group less the estimate. NaN where it is not identified. */
export type Changes = (groups: Groups) => Float64Array[];

/** Real refits without each group, absorbed effects included, for the price of a small solve. */
export class Jackknife {
  private readonly arena: Arena;
  private readonly design: Design;
  private readonly controls: Basis;
  private dummies?: Vector[];

  constructor(arena: Arena, design: Design, controls: Basis) {
    this.arena = arena;
    this.design = design;
    this.controls = controls;
  }

  /** Least squares of one response or several, given by their residuals. The changes are by response, then by column. */
  leastSquares(regressors: Regressors, residuals: readonly Vector[]): Changes {
    const { span, coordinates } = regressors;
    return (groups) => {
      if (span.length === 1)
        return residuals.map((e) => slopeChanges(this.downdates([span[0], e], groups), 1, coordinates[0][0]));
      if (isCover(groups)) return this.withoutClusters(regressors, residuals, groups);
      if (groups.count === span[0].length) return this.withoutRows(regressors, residuals, groups);
      if (this.design.dimensions.some((one) => one.groups === groups))
        return this.withoutClusters(regressors, residuals, groups);
      return residuals.flatMap((e) => this.withoutCells(regressors, e, groups));
    };
  }

  /** For two-stage-refits.ts: the treatments and the residual, `before` and `after` the instruments' `span` is taken out. */
  twoStages(span: Vector[], before: Vector[], after: Vector[], coordinates: Square): Changes {
    return (groups) => {
      const unexplained = this.downdates(after, groups, span);
      const downdates = this.downdates(before, groups).map((value, at) => value - unexplained[at]);
      if (coordinates.length === 1) return [slopeChanges(downdates, 1, coordinates[0][0])];
      return this.solveChanges(downdates, coordinates, 1, groups);
    };
  }

  private downdates(vectors: readonly Vector[], groups: Groups, further: readonly Vector[] = []): Float64Array {
    this.dummies ??= dummyBasis(this.arena, this.design);
    requireRoom(8 * groups.count * vectors.length ** 2, "The jackknife", 'Use the variance "cgm".');
    return leaveGroupsOut(
      this.design.projection,
      [...this.dummies, ...this.controls.orthonormal(), ...further],
      vectors,
      groups,
    );
  }

  private withoutClusters(
    { span, coordinates }: Regressors,
    residuals: readonly Vector[],
    groups: Groups,
  ): Float64Array[] {
    const downdates = this.downdates([...span, ...residuals], groups);
    return this.solveChanges(downdates, coordinates, residuals.length, groups);
  }

  /** From what each group takes from the cross products of orthonormal regressors and of `responses` residuals. */
  private solveChanges(
    downdates: Float64Array,
    coordinates: Square,
    responses: number,
    groups: Groups,
  ): Float64Array[] {
    const count = coordinates.length;
    const side = count + responses;
    const changes = indices(count * responses).map(() => new Float64Array(groups.count));
    for (let group = 0; group < groups.count; group++) {
      const row = (at: number): number => (group * side + at) * side;
      const left = square(count, (i, j) => Number(i === j) - downdates[row(i) + j]);
      this.arena.scope((scratch) => {
        const cholesky = new Cholesky(
          scratch,
          count,
          (i, j) => left[i][j],
          () => UNIDENTIFIED,
        );
        coordinates.forEach((influence, at) => {
          const solved = cholesky.solve(influence);
          // A coefficient is identified if its influence lies in the range of what is left.
          const slack = 1e-6 * Math.hypot(...influence);
          const isIdentified =
            cholesky.independent.length === count ||
            left.every((line, i) => Math.abs(inner(line, solved) - influence[i]) <= slack);
          for (let response = 0; response < responses; response++)
            changes[response * count + at][group] = isIdentified
              ? -inner(solved, downdates.subarray(row(count + response)))
              : Number.NaN;
        });
      });
    }
    return changes;
  }

  /**
   * A cell lies within a cluster, so what is identified without each cluster is without each cell, and the change is
   * −influence_g' (I − H_gg)⁺ e_g. Cells are many, so the influences go a few at a time, to keep their squares small.
   */
  private withoutCells({ span, influences }: Regressors, e: Vector, groups: Groups): Float64Array[] {
    const changes: Float64Array[] = [];
    for (let first = 0; first < influences.length; first += COEFFICIENTS_A_PASS) {
      const vectors = [e, ...influences.slice(first, first + COEFFICIENTS_A_PASS)];
      const downdates = this.downdates(vectors, groups, span);
      for (let at = 1; at < vectors.length; at++)
        changes.push(new Float64Array(groups.count).map((_, cell) => -downdates[cell * vectors.length ** 2 + at]));
    }
    return changes;
  }

  /** One row takes a matrix of rank one, so there is nothing to solve, and no square to hold for each row. */
  private withoutRows(
    { span, influences }: Regressors,
    residuals: readonly Vector[],
    groups: Partition,
  ): Float64Array[] {
    const { codes, count } = groups;
    // 1 / (1 − h), for each row's leverage h on the controls.
    const factors = this.downdates([this.arena.copy(new Float64Array(count).fill(1))], groups);
    const left = new Float64Array(count).fill(1);
    for (const { values } of span)
      for (let row = 0; row < count; row++) left[row] -= factors[codes[row]] * values[row] ** 2;
    return residuals.flatMap(({ values: e }) =>
      influences.map(({ values: influence }) => {
        const negligible = 1e-6 * Math.sqrt(inner(influence, influence));
        const changes = new Float64Array(count);
        for (let row = 0; row < count; row++) {
          if (left[row] > UNIDENTIFIED)
            changes[codes[row]] = (-factors[codes[row]] * influence[row] * e[row]) / left[row];
          else if (Math.abs(influence[row]) > negligible) changes[codes[row]] = Number.NaN;
        }
        return changes;
      }),
    );
  }
}

/** For one slope v'y / v'v, from what each group takes from the products of (v, e). */
function slopeChanges(downdates: Float64Array, squares: number, unit: number): Float64Array {
  const changes = new Float64Array(downdates.length / 4);
  for (let group = 0; group < changes.length; group++) {
    const left = squares - downdates[4 * group];
    changes[group] = left > UNIDENTIFIED * squares ? (-unit * downdates[4 * group + 1]) / left : Number.NaN;
  }
  return changes;
}

/** For a slope through the origin, as in the last step of cross-fitting, whose residuals are held fixed. */
export function originSlopeChanges({ influences: [influence], e }: Regression): Changes {
  return (groups) => {
    const [squares, scores] = scoreSumsBy([influence], [influence, e])(groups);
    const whole = total(squares);
    return [
      scores.map((score, at) =>
        whole - squares[at] > UNIDENTIFIED * whole ? -score / (1 - squares[at] / whole) : Number.NaN,
      ),
    ];
  };
}

/** The changes, or an error that names a group without which a coefficient is not identified. */
export function jackknifeSums(changes: Changes, names: readonly string[]): GroupSums {
  return (groups) =>
    changes(groups).map((shifts, at) => {
      if (!shifts.includes(Number.NaN)) return shifts;
      throw new DataError(
        "unidentified-without-cluster",
        `${describeDependence(names[at], groups, shifts.findIndex(Number.isNaN))}, so the jackknife cannot leave it out. ` +
          'The variance "cgm" gives a number, but no cluster-robust error is reliable here.',
      );
    });
}

export function describeGroup(groups: Groups, group: number): string {
  return groups.name === "" ? groups.label(group) : `the cluster ${groups.name} = ${groups.label(group)}`;
}

export function describeDependence(treatment: string, groups: Groups, group: number): string {
  return `The effect of ${treatment} is identified only through ${describeGroup(groups, group)}`;
}
