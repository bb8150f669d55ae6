import { indices } from "../arrays.js";
import { upperF } from "../distributions.js";
import type { Arena } from "../engine/arena.js";
import { inner, type Square, square } from "../matrix.js";
import { bisect } from "./bisect.js";
import { factorCovariance } from "./joint.js";
import type { Interval } from "./results.js";

const STEPS = 128;

export interface ReducedForms {
  /** The instruments' coefficients for d, and then those for y − centre · d. */
  coefficients: readonly number[];
  covariance: Square;
  df: number | null;
  centre: number;
  /** A typical distance from the centre, in the effect's units. */
  scale: number;
}

/**
 * The effects a at which the instruments do not predict y − a·d. With a = centre + scale · tan(angle) the statistic is
 * smooth in the angle, infinity included. So a grid that also holds its turning points finds every piece of the set.
 */
export function andersonRubinSet(
  arena: Arena,
  { coefficients, covariance, df, centre, scale }: ReducedForms,
  level: number,
): Interval[] {
  const count = coefficients.length / 2;
  const statistic = (angle: number): number => {
    const [onD, onY] = [-scale * Math.sin(angle), Math.cos(angle)];
    const mix = (values: readonly number[], at: number): number => onD * values[at] + onY * values[count + at];
    const mixed = square(count, (i, j) => onD * mix(covariance[i], j) + onY * mix(covariance[count + i], j));
    const whitened = arena.scope((scratch) =>
      factorCovariance(scratch, mixed).whiten(indices(count).map((at) => mix(coefficients, at))),
    );
    return inner(whitened, whitened) / count;
  };
  const accepts = (angle: number): boolean => upperF(statistic(angle), count, df) >= 1 - level;

  const grid = indices(STEPS + 3).map((step) => Math.PI * ((step - 1) / STEPS - 0.5));
  const heights = grid.map(statistic);
  const turns = indices(STEPS + 1).flatMap((at) => {
    const rise = heights[at + 1] - heights[at];
    if (rise * (heights[at + 2] - heights[at + 1]) > 0) return [];
    return [bisect((angle) => rise * (statistic(angle + 1e-9) - statistic(angle)) > 0, grid[at], grid[at + 2], 26)];
  });
  const angles = [...grid, ...turns].filter((angle) => Math.abs(angle) <= Math.PI / 2).sort((a, b) => a - b);

  const accepted = angles.map(accepts);
  const edge = (inside: number, outside: number | undefined): number | null =>
    outside === undefined ? null : centre + scale * Math.tan(bisect(accepts, inside, outside, 50));
  const set: Interval[] = [];
  angles.forEach((angle, at) => {
    if (accepted[at] && !accepted[at - 1]) set.push([edge(angle, angles[at - 1]), null]);
    if (accepted[at] && !accepted[at + 1]) set[set.length - 1][1] = edge(angle, angles[at + 1]);
  });
  return set;
}
