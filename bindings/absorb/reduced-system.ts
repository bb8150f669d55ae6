// Solves Sθ₂ = b, the system that is left when the largest effect is eliminated, in the cheapest of three ways.
// S is written out if it is sparse, and then factored if it is small or badly connected. Otherwise conjugate gradients
// multiply by it or, where it is dense (exporter-year by importer-year), make the same product by passes over the rows.
import { addScaled, dot } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { conjugateGradients, type LinearSystems } from "../engine/conjugate-gradients.js";
import { assemble, type LevelGraph } from "./assemble.js";
import { factorEnvelope, orderLevels } from "./envelope.js";

/** S is singular, since effects share the intercept. This share of the diagonal of D₂'D₂ is added to it. */
const SHIFT = 1e-14;
/** On the residual of the system. The error itself can be a thousand times that on a weakly connected panel. */
const TOLERANCE = 1e-13;
/** Of the projection, relative to the column. */
const ACCURACY = 1e-10;
const MOST_STEPS = 100_000;
/** In multiplications: a factor this cheap is always made. */
const CHEAP_FACTOR = 2e6;
const MOST_ENTRIES = 2 ** 25;
/** What iterating costs, for each entry of S and each step across its graph. */
const ITERATION_COST = 100;

export interface SystemSource extends LevelGraph {
  /** The smallest weight over the mean weight. */
  lightest: number;
  /** Makes the product by passes over the rows. It is called only if S is not written out. */
  multiplier(): LinearSystems["multiply"];
}

/** The list for a kernel that takes two vectors at a time. An odd one out pairs with itself. */
export function inPairs(arena: Arena, vectors: readonly Vector[]): number {
  return arena.list([...vectors, ...vectors.slice(-1)]);
}

export class ReducedSystem {
  private readonly arena: Arena;
  private readonly source: SystemSource;
  private readonly shifts: Vector;
  private readonly preconditioner: Vector;
  /** Of S in the engine, if it is written out. */
  private readonly matrix?: number;
  private readonly multiplyByRows?: LinearSystems["multiply"];
  /** The most steps across the graph of S. */
  private readonly depth: number = 1;
  private readonly solveFactored?: (vectors: readonly Vector[]) => void;

  /** `earlier` is the system of the same effects under other weights, which shows whether to write S out and to factor it. */
  constructor(arena: Arena, source: SystemSource, earlier?: ReducedSystem) {
    this.arena = arena;
    this.source = source;
    const sizes = new Float64Array(source.size);
    for (const { levels, offset } of source.others) sizes.set(levels.sizes.values, offset);
    // A level with no size is padding, or a trend that does not vary. Its row of S is zero.
    const shifts = sizes.map((size) => SHIFT * size || 1);
    this.shifts = arena.copy(shifts);
    const matrix = earlier && !earlier.matrix ? undefined : assemble(arena, source, shifts);
    this.matrix = matrix?.address;
    if (!matrix) this.multiplyByRows = source.multiplier();
    this.preconditioner = arena.copy((matrix?.diagonal ?? sizes).map((entry) => (entry > 0 ? 1 / entry : 0)));
    if (earlier) this.depth = earlier.depth;
    if (!matrix || (earlier && !earlier.solveFactored)) return;
    const ordering = orderLevels(matrix);
    const { cost, depth, entries } = ordering;
    this.depth = depth;
    if (entries <= MOST_ENTRIES && cost <= CHEAP_FACTOR + ITERATION_COST * depth * matrix.columns.length)
      this.solveFactored = factorEnvelope(arena, matrix, ordering, this.shifts);
  }

  /**
   * Overwrites each b with its θ₂. `squares` are the sums of squares of the columns. Returns for each how far that moves
   * its fit, relative to the column, or zero if the shift and the rounding of S cannot have cost it its accuracy.
   */
  solve(
    vectors: readonly Vector[],
    squares: readonly number[],
    reduction: number,
  ): { moves: number[]; stalled: boolean } {
    return this.arena.scope((scratch) => {
      for (const vector of vectors) this.removeRounding(vector.values);
      const gradients = vectors.map((vector) => scratch.copy(vector));
      const stalled = !this.solveShifted(vectors, squares, reduction);
      // The weakest link between levels bounds the condition of S.
      const condition = (this.source.largest[0].loadings.length * this.depth) / this.source.lightest;
      const moves = vectors.map((step, at) => {
        const gradient = gradients[at];
        const move = Math.sqrt(dot(step, gradient) / squares[at]);
        this.shifted(gradient, step);
        return SHIFT * dot(step, gradient) * condition <= ACCURACY ** 2 * squares[at] ? 0 : move;
      });
      return { moves, stalled };
    });
  }

  private solveShifted(vectors: readonly Vector[], squares: readonly number[], reduction: number): boolean {
    if (this.solveFactored) {
      this.solveFactored(vectors);
      return true;
    }
    const goals: number[] = [];
    const systems: LinearSystems = {
      multiply: (directions, images) => this.multiply(directions, images),
      preconditioner: this.preconditioner,
      isSolved(at, left) {
        goals[at] ??= Math.max(TOLERANCE ** 2 * squares[at], reduction ** 2 * left);
        return left <= goals[at];
      },
      mostSteps: MOST_STEPS,
    };
    return conjugateGradients(this.arena, systems, vectors);
  }

  private multiply(vectors: readonly Vector[], outs: readonly Vector[]): void {
    const { matrix, source } = this;
    this.arena.scope((scratch) => {
      if (matrix) {
        scratch.engine.run("multiplySparse", Math.ceil(vectors.length / 2), {
          matrix,
          vectors: inPairs(scratch, vectors),
          outs: inPairs(scratch, outs),
          scratch: scratch.perThread(() => scratch.bytes(32 * source.size)),
        });
        return;
      }
      this.multiplyByRows?.(vectors, outs);
      const shifted = scratch.blank(source.size);
      vectors.forEach((vector, at) => {
        this.shifted(shifted, vector);
        addScaled(outs[at], 1, shifted);
      });
    });
  }

  private shifted(out: Vector, vector: Vector): void {
    out.engine.kernels.multiply({ out, a: this.shifts, b: vector, stride: out.length });
  }

  /** Over the levels of an effect b sums to zero. What rounding leaves of that sum, the shift would magnify. */
  private removeRounding(b: Float64Array): void {
    for (const { levels, offset, trend } of this.source.others) {
      if (trend) continue;
      const sizes = levels.sizes.values;
      let [sum, whole] = [0, 0];
      for (let level = 0; level < sizes.length; level++) {
        sum += b[offset + level];
        whole += sizes[level];
      }
      const excess = sum / whole;
      for (let level = 0; level < sizes.length; level++) b[offset + level] -= excess * sizes[level];
    }
  }
}
