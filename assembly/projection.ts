import { demean } from "./demean";
import { Grouping } from "./group-sums";
import { Doubles, List, padded } from "./pointers";
import { addScaled, dot } from "./vectors";

/** What is projected out of every column. */
@unmanaged
export class Projection {
  /** Set by a kernel when demeaning runs out of iterations. */
  stalled: i32;
  keptCount: i32;
  /** Orthonormal, and orthogonal to the effects. */
  kept: List<Doubles>;
  rows: i32;
  weighted: i32;
  /** Roots of the weights, which have mean one. */
  sqrtWeights: Doubles;
  absorbedCount: i32;
  /** Most levels first. With nothing absorbed the one entry is the intercept. */
  effects: List<Grouping>;
  /** One block a thread. */
  scratch: List<Doubles>;
}

/** Leaves in x, already multiplied by the roots of the weights, its residual on the effects and the kept columns. */
export function projectOut(projection: Projection, x: Doubles, thread: i32): void {
  const effectCount = max(1, projection.absorbedCount);
  if (!demean(projection.effects, effectCount, x, projection.sqrtWeights, projection.scratch[thread]))
    projection.stalled = 1;
  const stride = padded(projection.rows);
  for (let k = 0; k < projection.keptCount; k++) {
    const basis = projection.kept[k];
    addScaled(x, -dot(basis, x, stride), basis, stride);
  }
}
