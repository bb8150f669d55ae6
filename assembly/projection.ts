import { Grouping } from "./group-sums";
import { Doubles, List, padded } from "./pointers";
import { addScaled, dot } from "./vectors";

/** What is projected out of every column. */
@unmanaged
export class Projection {
  keptCount: i32;
  /** Orthonormal, and orthogonal to the effects. */
  kept: List<Doubles>;
  rows: i32;
  weighted: i32;
  /** Roots of the weights, which have mean one. */
  sqrtWeights: Doubles;
  /** The absorbed effect with most levels, or the intercept. */
  largest: Grouping;
}

/** Leaves in x, of which the effects have been taken out, its residual on the kept columns. */
export function removeKept(projection: Projection, x: Doubles): void {
  const stride = padded(projection.rows);
  for (let k = 0; k < projection.keptCount; k++) {
    const basis = projection.kept[k];
    addScaled(x, -dot(basis, x, stride), basis, stride);
  }
}
