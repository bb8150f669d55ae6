import { DataError } from "../errors.js";

/** Takes from x its projection on a unit vector. */
function project(x: Float64Array, unit: Float64Array): void {
  let product = 0;
  for (let row = 0; row < x.length; row++) product += x[row] * unit[row];
  for (let row = 0; row < x.length; row++) x[row] -= product * unit[row];
}

function normalise(x: Float64Array): Float64Array {
  let squares = 0;
  for (let row = 0; row < x.length; row++) squares += x[row] * x[row];
  const factor = 1 / Math.sqrt(squares);
  for (let row = 0; row < x.length; row++) x[row] *= factor;
  return x;
}

/**
 * Orthonormal polynomials of degree 1 and up, as R's poly(). By the Stieltjes procedure, p[k+1] is (x − mean) p[k], made
 * orthogonal to the earlier ones and scaled to length one. No power of x is formed, so no digits are lost.
 */
export function orthogonalPolynomials(x: Float64Array, degree: number, label: string): Float64Array[] {
  const distinct = new Set<number>();
  for (let row = 0; row < x.length && distinct.size <= degree; row++) distinct.add(x[row]);
  if (distinct.size <= degree) {
    throw new DataError(
      "bad-degree",
      `${label} needs more than ${degree} distinct values, and there are ${distinct.size}. Lower the degree.`,
    );
  }
  const basis: Float64Array[] = [normalise(new Float64Array(x.length).fill(1))];
  const centred = x.slice();
  project(centred, basis[0]);
  while (basis.length <= degree) {
    const next = basis[basis.length - 1].slice();
    for (let row = 0; row < x.length; row++) next[row] *= centred[row];
    // In exact arithmetic the last two would do. The pass over all removes the rounding.
    for (const unit of [...basis.slice(-2), ...basis]) project(next, unit);
    basis.push(normalise(next));
  }
  return basis.slice(1);
}
