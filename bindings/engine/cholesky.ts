import type { Arena, Vector } from "./arena.js";

/** A column this near the span of those before it, in squared distance over its own square, is left out. */
const DEPENDENT = 1e-12;

/** L L' = A, for a positive semi-definite A. A column that depends on earlier ones is left out, and solves give it zero. */
export class Cholesky {
  /** The columns that were not left out. */
  readonly independent: number[] = [];
  private readonly factor: Vector;
  private readonly work: Vector;

  /** A pivot must be above `floor`, which is given the column's diagonal entry. */
  constructor(
    arena: Arena,
    size: number,
    entry: (i: number, j: number) => number,
    floor = (diagonal: number): number => DEPENDENT * diagonal,
  ) {
    this.factor = arena.blank((size * (size + 1)) / 2);
    this.work = arena.blank(size);
    const { factor, independent } = this;
    const rows = factor.values;
    for (let j = 0; j < size; j++) {
      const rank = independent.length;
      const start = (rank * (rank + 1)) / 2;
      for (let at = 0; at < rank; at++) rows[start + at] = entry(independent[at], j);
      rows[start + rank] = entry(j, j);
      if (arena.engine.kernels.choleskyAppend({ factor, size: rank }) > floor(entry(j, j))) independent.push(j);
    }
  }

  /** A⁻¹ b */
  solve(b: ArrayLike<number>): Float64Array {
    return this.substitute("choleskySolve", b);
  }

  /** L⁻¹ b */
  whiten(b: ArrayLike<number>): Float64Array {
    return this.substitute("solveLower", b);
  }

  private substitute(kernel: "choleskySolve" | "solveLower", b: ArrayLike<number>): Float64Array {
    const { factor, work, independent } = this;
    const { values } = work;
    for (let at = 0; at < independent.length; at++) values[at] = b[independent[at]];
    work.engine.kernels[kernel]({ factor, size: independent.length, x: work });
    const solution = new Float64Array(work.length);
    for (let at = 0; at < independent.length; at++) solution[independent[at]] = values[at];
    return solution;
  }
}
