// Wald tests of R α + c = 0, on the covariance V of the chosen variance (docs/estimators.md). One restriction gives
//   t = (r'α + c) / √(r'Vr),   and q of them   F = (Rα + c)' (R V R')⁻¹ (Rα + c) / q.
// Both take the fewest degrees of freedom of the effects involved.
import { upperF } from "../distributions.js";
import type { Arena } from "../engine/arena.js";
import { Cholesky } from "../engine/cholesky.js";
import { UsageError, type Warning } from "../errors.js";
import { inner, type Square, square } from "../matrix.js";
import type { Variances } from "./covariance.js";
import { inferenceFrom } from "./effect.js";
import { type LinearForm, parseHypothesis } from "./hypothesis.js";
import { factorCovariance } from "./joint.js";
import type { Effect, HypothesisTest } from "./results.js";

export interface Hypothesis {
  text: string;
  /** None follows from the others. */
  forms: LinearForm[];
}

/** Needs only the effects' names, so a slip shows before the fit. */
export function readHypothesis(arena: Arena, text: string, names: readonly string[]): Hypothesis {
  const forms = parseHypothesis(text, names);
  const gram = (i: number, j: number): number => inner(forms[i].weights, forms[j].weights);
  if (new Cholesky(arena, forms.length, gram).independent.length === forms.length) return { text, forms };
  throw new UsageError(
    "bad-test",
    `Cannot test "${text}": one of its parts repeats or contradicts the others. Leave that part out.`,
  );
}

/** An estimator with one effect need not give its `variances`. */
export function testHypothesis(
  arena: Arena,
  { text: hypothesis, forms }: Hypothesis,
  { effects, variances }: { effects: readonly Effect[]; variances?: Variances },
  level: number,
  warnings: Warning[],
): HypothesisTest {
  const estimates = effects.map(({ estimate }) => estimate);
  const values = forms.map(({ weights, constant }) => inner(weights, estimates) + constant);
  const involved = effects.filter((_, at) => forms.some(({ weights }) => weights[at] !== 0));
  const df = involved[0].df && Math.min(...involved.map((effect) => effect.df as number));
  const varianceOf = (weights: number[]): number => {
    const errors = effects.map(({ se }) => se);
    if (involved.length === 1) return inner(weights, errors) ** 2;
    const { variance, replaced } = (variances as Variances).of(weights);
    const message = `The clustered variance in the test "${hypothesis}" came out negative or next to zero. The largest of the one-way and unclustered variances stands in for it.`;
    if (replaced) warnings.push({ code: "variance-replaced", message });
    return variance;
  };

  const count = forms.length;
  if (count === 1) {
    const [estimate] = values;
    return { hypothesis, estimate, ...inferenceFrom(estimate, { variance: varianceOf(forms[0].weights), df }, level) };
  }
  const direction = furthestFromZero(arena, forms, values, variances as Variances);
  if (!direction) {
    const message = `There is no test of "${hypothesis}": too few clusters inform on its ${count} parts.`;
    warnings.push({ code: "no-joint-test", message });
    return { hypothesis, statistic: null, df: [count, df], pValue: null };
  }
  const weights = effects.map((_, at) =>
    inner(
      direction,
      forms.map((form) => form.weights[at]),
    ),
  );
  const statistic = values.some(Boolean) ? inner(direction, values) ** 2 / (count * varianceOf(weights)) : 0;
  return { hypothesis, statistic, df: [count, df], pValue: upperF(statistic, count, df) };
}

/**
 * q F is the squared t of the restrictions' combination (R V R')⁻¹ (Rα + c). Where the variance has no matrix, or an
 * indefinite one, the sum of the one-way matrices picks the combination, as in `waldTest`.
 */
function furthestFromZero(
  arena: Arena,
  forms: readonly LinearForm[],
  values: readonly number[],
  variances: Variances,
): Float64Array | undefined {
  if (variances.dimensions.some(({ clusters }) => clusters <= forms.length)) return undefined;
  const solve = (covariance: Square | undefined): Float64Array | undefined => {
    if (!covariance) return undefined;
    const images = forms.map(({ weights }) => covariance.map((row) => inner(weights, row)));
    const restricted = square(forms.length, (i, j) => inner(forms[i].weights, images[j]));
    const cholesky = factorCovariance(arena, restricted);
    return cholesky.independent.length === forms.length ? cholesky.solve(values) : undefined;
  };
  return solve(variances.matrix()) ?? solve(variances.summed());
}
