// exp and log(1 + x) on pairs, to within a few units in the last place. They are series with no tables, which keeps the
// engine small, and they give the same bits in every runtime.

/** log 2 in two parts. The first ends in zeros, so its product with a whole number is exact (Cody and Waite 1980). */
const LOG_TWO_HIGH = 0.6931471803691238;
const LOG_TWO_LOW = 1.9082149292705877e-10;
/** Adding 1.5 · 2⁵² rounds a number to a whole one, and leaves that in the lowest bits. */
const ROUNDER = 6755399441055744.0;
const LARGEST_EXPONENT = 700.0;

function multiplyAdd(a: v128, b: v128, c: f64): v128 {
  return f64x2.add(f64x2.mul(a, b), f64x2.splat(c));
}

/** exp x = 2ᵏ exp r, with |r| ≤ (log 2)/2 and Taylor's series for exp r. x is held within ±700. */
export function exp(given: v128): v128 {
  const x = f64x2.pmin(f64x2.pmax(given, f64x2.splat(-LARGEST_EXPONENT)), f64x2.splat(LARGEST_EXPONENT));
  const rounded = multiplyAdd(x, f64x2.splat(Math.LOG2E), ROUNDER);
  const k = f64x2.sub(rounded, f64x2.splat(ROUNDER));
  const high = f64x2.sub(x, f64x2.mul(k, f64x2.splat(LOG_TWO_HIGH)));
  const r = f64x2.sub(high, f64x2.mul(k, f64x2.splat(LOG_TWO_LOW)));
  // The series is taken times 13!, which makes its coefficients whole numbers that a short loop can build.
  let sum = f64x2.splat(1);
  let coefficient = 1.0;
  for (let power = 13.0; power > 0; power--) {
    coefficient *= power;
    sum = multiplyAdd(sum, r, coefficient);
  }
  return i64x2.add(f64x2.div(sum, f64x2.splat(coefficient)), i64x2.shl(rounded, 52));
}

/** For x from 0 to 1: log(1 + x) = 2 (s + s³/3 + s⁵/5 + …), with s = x / (2 + x), which is at most a third. */
export function logOnePlus(x: v128): v128 {
  const s = f64x2.div(x, f64x2.add(x, f64x2.splat(2)));
  const square = f64x2.mul(s, s);
  let sum = f64x2.splat(0);
  for (let power = 33.0; power > 0; power -= 2) sum = multiplyAdd(sum, square, 2 / power);
  return f64x2.mul(sum, s);
}
