// Small matrices, with one row for each treatment or instrument.
import { indices } from "./arrays.js";

export type Square = number[][];

export function square(size: number, entry: (i: number, j: number) => number): Square {
  const all = indices(size);
  return all.map((i) => all.map((j) => entry(i, j)));
}

/** Over the length of `a`. */
export function inner(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

export function correlations(covariance: Square): Square {
  const roots = covariance.map((row, at) => Math.sqrt(row[at]));
  return square(roots.length, (i, j) => (i === j ? 1 : covariance[i][j] / (roots[i] * roots[j]) || 0));
}
