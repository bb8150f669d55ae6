import type { Arena } from "./arena.js";

/** A column this near the span of those before it, in squared distance over its own square, is left out. */
const DEPENDENT = 1e-12;

/** Factors a Gram matrix, and returns its solver. A column that depends on earlier ones gets a coefficient of zero. */
export function gramSolver(
  arena: Arena,
  size: number,
  entry: (i: number, j: number) => number,
): (products: ArrayLike<number>) => Float64Array {
  const { kernels } = arena.engine;
  const factor = arena.blank((size * (size + 1)) / 2);
  const work = arena.blank(size);
  const used: number[] = [];
  const rows = factor.values;
  for (let j = 0; j < size; j++) {
    const start = (used.length * (used.length + 1)) / 2;
    for (let at = 0; at < used.length; at++) rows[start + at] = entry(used[at], j);
    rows[start + used.length] = entry(j, j);
    if (kernels.choleskyAppend({ factor, size: used.length }) > DEPENDENT * entry(j, j)) used.push(j);
  }
  return (products) => {
    const values = work.values;
    for (let at = 0; at < used.length; at++) values[at] = products[used[at]];
    kernels.choleskySolve({ factor, size: used.length, x: work });
    const solution = new Float64Array(size);
    for (let at = 0; at < used.length; at++) solution[used[at]] = values[at];
    return solution;
  };
}
