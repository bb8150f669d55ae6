// Conjugate gradients for Ax = b, with A positive semi-definite and a diagonal preconditioner P (Saad, "Iterative
// Methods for Sparse Linear Systems", algorithm 9.1). Several systems share each call of A, and nothing else.
import { addScaled, dot, scale } from "./algebra.js";
import { type Arena, padded, type Vector } from "./arena.js";

export interface LinearSystems {
  /** Writes A times each vector. */
  multiply(vectors: readonly Vector[], outs: readonly Vector[]): void;
  /** The diagonal of P⁻¹, unless P = I. */
  preconditioner?: Vector;
  /** Asked before each step. `squares` is r'P⁻¹r for the residual r, and `gained` is b'x, which rises towards b'A⁺b. */
  isSolved(system: number, squares: number, gained: number): boolean;
  mostSteps: number;
}

/** Starts from zero, and overwrites each b with its x. Returns whether all ended within the steps allowed. */
export function conjugateGradients(arena: Arena, systems: LinearSystems, vectors: readonly Vector[]): boolean {
  return arena.scope((scratch) => {
    let active = vectors.map((x, at) => {
      const [residual, direction, image] = [scratch.copy(x), scratch.zeros(x.length), scratch.blank(x.length)];
      x.values.fill(0);
      return { at, x, residual, direction, image, squares: Number.POSITIVE_INFINITY, gained: 0 };
    });
    for (let step = 0; step < systems.mostSteps; step++) {
      active = active.filter((system) => {
        const { at, residual, direction, image, squares: previous } = system;
        const { preconditioner } = systems;
        const stride = padded(residual.length);
        if (preconditioner) arena.engine.kernels.multiply({ out: image, a: preconditioner, b: residual, stride });
        const preconditioned = preconditioner ? image : residual;
        system.squares = dot(residual, preconditioned);
        scale(direction, system.squares / previous);
        addScaled(direction, 1, preconditioned);
        return !systems.isSolved(at, system.squares, system.gained) && system.squares > 0;
      });
      if (active.length === 0) break;
      systems.multiply(
        active.map(({ direction }) => direction),
        active.map(({ image }) => image),
      );
      active = active.filter((system) => {
        const length = system.squares / dot(system.direction, system.image);
        // A direction with no curvature is rounding.
        if (!(length > 0 && length < Number.POSITIVE_INFINITY)) return false;
        addScaled(system.x, length, system.direction);
        addScaled(system.residual, -length, system.image);
        system.gained += length * system.squares;
        return true;
      });
    }
    return active.length === 0;
  });
}
