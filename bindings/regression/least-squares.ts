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

/** The entries of X'X. */
type Gram = (i: number, j: number) => number;

/** A column that depends on earlier ones gets a coefficient of zero. */
export class NormalEquations {
  readonly cholesky: Cholesky;
  private readonly columns: readonly Vector[];
  private readonly gram: Gram;

  constructor(arena: Arena, columns: readonly Vector[], gram: Gram) {
    this.cholesky = new Cholesky(arena, columns.length, gram);
    this.columns = columns;
    this.gram = gram;
  }

  /** Turns responses into their residuals, and returns their coefficients end to end. Each pass over X serves them all. */
  fit(
    responses: readonly Vector[],
    products: ArrayLike<number> = crossProducts(this.columns, responses),
  ): Float64Array {
    const { columns, cholesky, gram } = this;
    const width = columns.length;
    const floors = responses.map((response) => SETTLED * norm(response));
    const coefficients = new Float64Array(width * responses.length);
    for (let pass = 0, known: Float64Array = Float64Array.from(products); pass < MOST_PASSES; pass++) {
      const steps = responses.flatMap((_, j) => [...cholesky.solve(known.subarray(j * width, (j + 1) * width))]);
      const isSettled = (step: number, at: number): boolean =>
        !(Math.abs(step) * Math.sqrt(gram(at % width, at % width)) > floors[Math.floor(at / width)]);
      if (steps.every(isSettled)) break;
      subtractProducts(responses, columns, steps);
      for (let at = 0; at < steps.length; at++) coefficients[at] += steps[at];
      known = crossProducts(columns, responses);
    }
    return coefficients;
  }
}

/** `gram` is X'X, if that is known. */
export function leastSquares(arena: Arena, columns: readonly Vector[], gram = gramOf(columns)): LeastSquares {
  const equations = new NormalEquations(arena, columns, gram);
  return (response, products) => equations.fit([response], products);
}

export function gramOf(columns: readonly Vector[]): Gram {
  const products = crossProducts(columns, columns, true);
  return (i, j) => products[Math.max(i, j) * columns.length + Math.min(i, j)];
}
