// The larger of two covariance matrices, direction by direction: (A + B + |A − B|) / 2, where |·| takes the absolute
// eigenvalues relative to B. Unlike a repair of A's own eigenvalues, it depends on no unit or base level.
import { indices } from "../arrays.js";
import type { Arena } from "../engine/arena.js";
import { Cholesky } from "../engine/cholesky.js";
import { inner, type Square, square } from "../matrix.js";

const MOST_SWEEPS = 30;

export function isPositiveDefinite(arena: Arena, matrix: Square): boolean {
  const isPositive = matrix.every((row, at) => row[at] > 0);
  return isPositive && new Cholesky(arena, matrix.length, (i, j) => matrix[i][j]).independent.length === matrix.length;
}

/** `floor` must be positive semi-definite. The result is at least either matrix, for every combination. */
export function larger(arena: Arena, matrix: Square, floor: Square): Square {
  const cholesky = new Cholesky(arena, floor.length, (i, j) => floor[i][j]);
  const whiten = (row: number[]): number[] => [...cholesky.whiten(row)];
  // With B = LL', these are the rows of L, and of L⁻¹ A L⁻ᵀ.
  const lower = floor.map(whiten);
  const half = matrix.map(whiten);
  const relative = half.map((_, column) => whiten(half.map((row) => row[column])));
  const vectors = diagonalise(relative);
  const loadings = lower.map((row) => vectors.map((vector) => inner(row, vector)));
  const scaled = loadings.map((row) => row.map((loading, k) => loading * Math.max(relative[k][k], 1)));
  return square(floor.length, (i, j) => inner(scaled[Math.max(i, j)], loadings[Math.min(i, j)]));
}

/** Jacobi's rotations leave the eigenvalues on the diagonal. Returns the eigenvectors, as rows. */
function diagonalise(matrix: Square): Square {
  const vectors = square(matrix.length, (i, j) => Number(i === j));
  for (let sweep = 0, isDone = false; sweep < MOST_SWEEPS && !isDone; sweep++) {
    isDone = true;
    for (const p of indices(matrix.length)) {
      for (let q = 0; q < p; q++) {
        if (Math.abs(matrix[p][q]) < 1e-13) continue;
        isDone = false;
        const angle = Math.atan((2 * matrix[p][q]) / (matrix[p][p] - matrix[q][q])) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        const rotate = (a: number[], i: number, b: number[], j: number): void => {
          [a[i], b[j]] = [cos * a[i] + sin * b[j], cos * b[j] - sin * a[i]];
        };
        for (const row of matrix) rotate(row, p, row, q);
        for (const rows of [matrix, vectors]) for (const k of rows.keys()) rotate(rows[p], k, rows[q], k);
      }
    }
  }
  return vectors;
}
