// The normal, t and F distributions, by the series and continued fractions of Abramowitz and Stegun (1964, chapter 26).
// They are written here because the libraries as exact would add a sixth to the core bundle.

const SQRT_TWO_PI = Math.sqrt(2 * Math.PI);

/** Mills' ratio P(Z > z) / φ(z), for z ≥ 0. */
function millsRatio(z: number): number {
  const square = z * z;
  if (z < 2) {
    // P(0 < Z < z) / φ(z) = z + z³/3 + z⁵/(3·5) + …, which cancels too many digits further out.
    let sum = z;
    for (let odd = 3, term = z; term > 1e-17 * sum; odd += 2) {
      term *= square / odd;
      sum += term;
    }
    return (SQRT_TWO_PI / 2) * Math.exp(square / 2) - sum;
  }
  // z / (z² + 1 − 1·2 / (z² + 5 − 3·4 / (z² + 9 − …))), from a depth that gives every digit.
  let rest = 0;
  for (let even = 2 * Math.ceil(6 + 200 / square); even > 0; even -= 2)
    rest = (even * (even - 1)) / (square + 2 * even + 1 - rest);
  return 1 / (z + (1 - rest) / z);
}

/** P(|Z| > z), for z ≥ 0. */
function normalTails(z: number): number {
  return (Math.exp((-z * z) / 2) * millsRatio(z)) / (SQRT_TWO_PI / 2);
}

/** The z that a standard normal exceeds with this probability. */
export function normalUpperQuantile(tail: number): number {
  if (tail >= 0.5) return tail === 0.5 ? 0 : -normalUpperQuantile(1 - tail);
  // The start is above the root and the log of the tail is concave, so Newton's steps fall to it and never overshoot.
  let z = Math.sqrt(-2 * Math.log(2 * tail));
  for (let step = 1; step > 1e-9 && Number.isFinite(z); z -= step) {
    const ratio = millsRatio(z);
    step = ratio * ((z * z) / 2 + Math.log(tail) + Math.log(SQRT_TWO_PI / ratio));
  }
  return z;
}

/** P(|T| > |t|) for Student's t, or for the normal when `df` is null. */
export function twoSidedP(t: number, df: number | null): number {
  if (df === null) return normalTails(Math.abs(t));
  return incompleteBeta(df / (df + t * t), (t * t) / (df + t * t), df / 2, 0.5);
}

/** The t with P(|T| ≤ t) = level. */
export function criticalValue(level: number, df: number | null): number {
  let t = normalUpperQuantile((1 - level) / 2);
  if (df === null) return t;
  const logScale = -logBeta(df / 2, 0.5) - Math.log(df) / 2;
  // The tail is convex, so Newton's steps rise to the root from the normal quantile and never overshoot.
  for (let step = Number.POSITIVE_INFINITY; step > 1e-13 * t; t += step) {
    const density = Math.exp(logScale - ((df + 1) / 2) * Math.log1p((t * t) / df));
    step = (twoSidedP(t, df) - (1 - level)) / (2 * density);
  }
  return t;
}

/** P(F > f) with `count` and `df` degrees of freedom. When `df` is null, count · F is chi-squared. */
export function upperF(f: number, count: number, df: number | null): number {
  const wald = count * f;
  if (df !== null) return incompleteBeta(df / (df + wald), wald / (df + wald), df / 2, count / 2);
  if (wald === 0) return 1;
  let tail = count % 2 ? normalTails(Math.sqrt(wald)) : 0;
  for (let shape = (count % 2) / 2; shape < count / 2; shape++)
    tail += Math.exp(shape * Math.log(wald / 2) - wald / 2 - logGamma(shape + 1));
  return Math.min(1, tail);
}

/** For x > 0: Stirling's series, once the recurrence has moved x to where five terms give every digit. */
export function logGamma(given: number): number {
  let x = given;
  let product = 1;
  while (x < 16) product *= x++;
  const t = 1 / (x * x);
  const series = 1 / 12 - t * (1 / 360 - t * (1 / 1260 - t * (1 / 1680 - t / 1188)));
  return (x - 0.5) * Math.log(x) - x + Math.log(SQRT_TWO_PI / product) + series / x;
}

function logBeta(a: number, b: number): number {
  return logGamma(a) + logGamma(b) - logGamma(a + b);
}

/**
 * The regularised incomplete beta function at x, with `rest` = 1 − x given apart to keep its digits. A continued
 * fraction by Lentz's method.
 */
function incompleteBeta(x: number, rest: number, a: number, b: number): number {
  if (!(x > 0)) return 0;
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(rest, x, b, a);
  let [fraction, numerators, denominators] = [1, 1, 0];
  for (let index = 1, change = 0; Math.abs(change - 1) > 1e-15 && index < 1e6; index++) {
    const m = index >> 1;
    const term = ((index % 2 ? -(a + m) * (a + b + m) : m * (b - m)) * x) / ((a + index - 1) * (a + index));
    denominators = 1 / (1 + term * denominators || 1e-300);
    numerators = 1 + term / numerators || 1e-300;
    change = numerators * denominators;
    fraction *= change;
  }
  return Math.exp(a * Math.log(x) + b * Math.log(rest) - logBeta(a, b)) / (a * fraction);
}
