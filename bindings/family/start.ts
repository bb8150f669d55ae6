import type { Codes } from "../sample/partition.js";
import type { Problem } from "./problem.js";

/** Keeps a product of tiny factors from underflowing to a mean of zero. */
const LEAST_FACTOR = 1e-14;

/**
 * A first guess at the means of y, by a round of iterative proportional fitting (Deming and Stephan 1940): the guess is
 * scaled to match the total of y in each level of each effect. From too high a mean a Poisson step lowers η by only 1,
 * so this saves the small levels many steps.
 */
export function levelMeans({ y, sample: { absorbed, weights } }: Problem, mean: number): Float64Array {
  const means = new Float64Array(y.length).fill(mean);
  for (const effect of absorbed) matchTotals(means, y, effect, weights);
  return means;
}

function matchTotals(means: Float64Array, y: Float64Array, { codes, count }: Codes, weights?: Float64Array): void {
  const [observed, fitted] = [new Float64Array(count), new Float64Array(count)];
  for (let row = 0; row < y.length; row++) {
    const weight = weights ? weights[row] : 1;
    observed[codes[row]] += weight * y[row];
    fitted[codes[row]] += weight * means[row];
  }
  const factors = observed.map((sum, level) => sum / fitted[level] + LEAST_FACTOR);
  for (let row = 0; row < y.length; row++) means[row] *= factors[codes[row]];
}
