// Least squares: b = (X'X)⁻¹ X'y. Forming X'X squares the condition number, so the solve is repeated on the residual
// until nothing changes (iterative refinement; Björck, "Numerical Methods for Least Squares Problems").
import { crossProducts, norm, subtractProducts } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { Cholesky } from "../engine/cholesky.js";

const MOST_PASSES = 4;
/** A step this small beside the response is rounding. */
const SETTLED = 1e-13;

/** Turns a response into its residual, and returns its coefficients. `products` is X'y, if that is known. */
export type LeastSquares = (response: Vector, products?: ArrayLike<number>) => Float64Array;

/** `gram` gives the entries of X'X, if they are known. A column that depends on earlier ones gets a coefficient of zero. */
export function leastSquares(arena: Arena, columns: readonly Vector[], gram = gramOf(columns)): LeastSquares {
  const cholesky = new Cholesky(arena, columns.length, gram);
  const length = (step: Float64Array): number =>
    Math.max(0, ...step.map((change, k) => Math.abs(change) * Math.sqrt(gram(k, k))));
  return (response, products = crossProducts(columns, [response])) => {
    const coefficients = new Float64Array(columns.length);
    let step = cholesky.solve(products);
    for (let pass = 0, floor = SETTLED * norm(response); pass < MOST_PASSES && length(step) > floor; pass++) {
      subtractProducts([response], columns, step);
      for (let k = 0; k < step.length; k++) coefficients[k] += step[k];
      step = cholesky.solve(crossProducts(columns, [response]));
    }
    return coefficients;
  };
}

function gramOf(columns: readonly Vector[]): (i: number, j: number) => number {
  const products = crossProducts(columns, columns);
  return (i, j) => products[j * columns.length + i];
}
