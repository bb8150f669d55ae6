// The span of a regression's controls. Gram–Schmidt gives it an orthonormal basis, which reveals its rank and which the
// jackknife needs. Where only residuals are needed and X'X is well conditioned, one X'X gives them in half the work.
import { indices } from "../arrays.js";
import { norm } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { orthonormalise, residualise } from "../engine/orthonormalise.js";
import { inner } from "../matrix.js";
import { uniforms } from "../random.js";
import { gramOf, NormalEquations } from "./least-squares.js";

/** Of X'X with a unit diagonal. Each pass of refinement then gains eight digits. */
const SMALLEST_EIGENVALUE = 1e-7;

export interface Basis {
  /** The rank. */
  readonly length: number;
  /** The places of the given columns that add nothing to the span. */
  readonly redundant?: readonly number[];
  /** Leaves in each vector its residual on the span. */
  residualise(vectors: readonly Vector[]): void;
  orthonormal(): readonly Vector[];
}

export function orthonormalBasis(vectors: readonly Vector[]): Basis {
  return {
    length: vectors.length,
    residualise: (targets) => residualise(vectors, targets),
    orthonormal: () => vectors,
  };
}

/**
 * `kept` is orthonormal, and orthogonal to `columns`, which this may overwrite. A column with no more than its floor left
 * of it, after those before it, adds nothing.
 */
export function gramSchmidtBasis(
  kept: readonly Vector[],
  columns: readonly Vector[],
  floors: readonly number[],
): Basis {
  const independent = new Set(orthonormalise(columns, floors));
  return {
    ...orthonormalBasis([...kept, ...columns.filter((_, at) => independent.has(at))]),
    redundant: indices(columns.length).filter((at) => !independent.has(at)),
  };
}

/** The same span, made orthonormal only on demand. Nothing, if X'X cannot tell its rank beyond doubt. */
export function normalEquationsBasis(
  arena: Arena,
  kept: readonly Vector[],
  columns: readonly Vector[],
  floors: readonly number[],
): Basis | undefined {
  const gram = gramOf(columns);
  const equations = new NormalEquations(arena, columns, gram);
  const { independent } = equations.cholesky;
  const norms = columns.map((_, at) => Math.sqrt(gram(at, at)));
  const smallest = smallestEigenvalue(equations, norms);
  if (!(smallest > SMALLEST_EIGENVALUE)) return undefined;
  if (independent.some((at) => norms[at] * Math.sqrt(smallest) < 10 * floors[at])) return undefined;
  // Such as the last dummy of a factor. X'X cannot tell a millionth of a column from nothing, but its residual can.
  const dependent = indices(columns.length).filter((at) => !independent.includes(at));
  const addsNothing = arena.scope((scratch) => {
    const residuals = dependent.map((at) => scratch.copy(columns[at]));
    equations.fit(residuals);
    return residuals.every((residual, k) => norm(residual) <= floors[dependent[k]]);
  });
  if (!addsNothing) return undefined;
  let made: Basis | undefined;
  return {
    length: kept.length + independent.length,
    redundant: dependent,
    residualise(vectors) {
      if (made) return made.residualise(vectors);
      residualise(kept, vectors);
      equations.fit(vectors);
    },
    orthonormal() {
      made ??= gramSchmidtBasis(
        kept,
        independent.map((at) => columns[at]),
        independent.map(() => 0),
      );
      return made.orthonormal();
    },
  };
}

/** Of the independent columns' X'X, scaled to a unit diagonal, by three steps of inverse iteration. */
function smallestEigenvalue({ cholesky }: NormalEquations, norms: readonly number[]): number {
  const uniform = uniforms(1);
  let vector = norms.map(() => uniform() - 0.5);
  let growth = 1;
  for (let step = 0; step < 3; step++) {
    const solved = cholesky.solve(vector.map((value, at) => (value / growth) * norms[at]));
    vector = norms.map((size, at) => solved[at] * size);
    growth = Math.sqrt(inner(vector, vector));
  }
  return 1 / growth;
}
