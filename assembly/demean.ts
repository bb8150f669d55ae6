import { addGroupValues, Grouping, groupSums } from "./group-sums";
import { Doubles, List, padded } from "./pointers";
import { addScaled, dot, scale } from "./vectors";

// On the group means that remain. The error itself can be a thousand times that on a weakly connected panel.
const TOLERANCE = 1e-13;
const MAX_ITERATIONS = 100_000;

/** Exact for one effect. `means` is scratch. */
function demeanOnce(effect: Grouping, x: Doubles, sqrtWeights: Doubles, means: Doubles): void {
  groupSums(effect, x, sqrtWeights, means);
  for (let g = 0; g < effect.count; g++) means[g] /= -effect.sizes[g];
  addGroupValues(effect, x, sqrtWeights, means);
}

/** Writes the means of every effect after the first, end to end, and returns the sum of squares that they explain. */
function remainingMeans(effects: List<Grouping>, count: i32, x: Doubles, sqrtWeights: Doubles, out: Doubles): f64 {
  let explained: f64 = 0;
  let means = out;
  for (let e = 1; e < count; e++) {
    const effect = effects[e];
    groupSums(effect, x, sqrtWeights, means);
    for (let g = 0; g < effect.count; g++) {
      const sum = means[g];
      means[g] = sum / effect.sizes[g];
      explained += sum * means[g];
    }
    means = means.from(effect.count);
  }
  return explained;
}

/**
 * Projects the effects out of x, and returns whether that converged. The first effect is removed exactly and the others
 * by conjugate gradients, which stay quick where alternating projections crawl.
 * Scratch holds one value a level, and with several effects one more a row.
 */
export function demean(effects: List<Grouping>, count: i32, x: Doubles, sqrtWeights: Doubles, scratch: Doubles): bool {
  const largest = effects[0];
  if (count === 1) {
    demeanOnce(largest, x, sqrtWeights, scratch);
    return true;
  }
  const stride = padded(largest.rows);
  const direction = scratch;
  const largestMeans = direction.from(stride);
  const otherMeans = largestMeans.from(largest.count);
  const goal = TOLERANCE * TOLERANCE * dot(x, x, stride);
  demeanOnce(largest, x, sqrtWeights, largestMeans);
  direction.clear(stride);
  let previous = Infinity;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const explained = remainingMeans(effects, count, x, sqrtWeights, otherMeans);
    if (!(explained > goal)) return true;
    scale(direction, explained / previous, stride);
    for (let e = 1, offset = 0; e < count; offset += effects[e].count, e++) {
      addGroupValues(effects[e], direction, sqrtWeights, otherMeans.from(offset));
    }
    demeanOnce(largest, direction, sqrtWeights, largestMeans);
    // When the direction is all but cancelled, the means were rounding noise.
    const length = dot(direction, direction, stride);
    if (!(length > 1e-20 * explained)) return true;
    addScaled(x, -dot(x, direction, stride) / length, direction, stride);
    previous = explained;
  }
  return false;
}
