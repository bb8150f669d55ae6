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

/** The lower triangle L with LL' = matrix. A pivot under the floor (by default 1e-10 of its diagonal entry) is zero. */
export function cholesky(matrix: Square, floor?: number): Square {
  const lower: Square = [];
  matrix.forEach((entries, at) => {
    const row = forwardSolve(lower, entries);
    const pivot = entries[at] - inner(row, row);
    lower.push([...row, pivot > (floor ?? 1e-10 * entries[at]) ? Math.sqrt(pivot) : 0]);
  });
  return lower;
}

/** L⁻¹ vector. At a zero pivot the entry is zero, or NaN if more than `slack` of the vector lies outside L's range. */
export function forwardSolve(lower: Square, vector: ArrayLike<number>, slack = Number.POSITIVE_INFINITY): number[] {
  const solved: number[] = [];
  for (let at = 0; at < lower.length; at++) {
    const left = vector[at] - inner(solved, lower[at]);
    const pivot = lower[at][at];
    solved.push(pivot ? left / pivot : Math.abs(left) > slack ? Number.NaN : 0);
  }
  return solved;
}

/** The columns of L⁻¹. */
export function inverseColumns(lower: Square): Square {
  return square(lower.length, (i, j) => Number(i === j)).map((unit) => forwardSolve(lower, unit));
}

export function correlations(covariance: Square): Square {
  const roots = covariance.map((row, at) => Math.sqrt(row[at]));
  return square(roots.length, (i, j) => (i === j ? 1 : covariance[i][j] / (roots[i] * roots[j]) || 0));
}
