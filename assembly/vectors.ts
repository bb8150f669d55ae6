import { Doubles, Lanes, List } from "./pointers";

export function dot(a: Doubles, b: Doubles, count: i32): f64 {
  let first = f64x2.splat(0),
    second = first,
    third = first,
    fourth = first;
  let i = 0;
  for (; i + 8 <= count; i += 8) {
    const x = a.from(i),
      y = b.from(i);
    first = Lanes.addProduct(first, x.pair(0), y.pair(0));
    second = Lanes.addProduct(second, x.second(), y.second());
    third = Lanes.addProduct(third, x.third(), y.third());
    fourth = Lanes.addProduct(fourth, x.fourth(), y.fourth());
  }
  for (; i + 2 <= count; i += 2) first = Lanes.addProduct(first, a.pair(i), b.pair(i));
  const total = Lanes.sum(f64x2.add(f64x2.add(first, second), f64x2.add(third, fourth)));
  return i < count ? total + a[i] * b[i] : total;
}

/** target += factor · source */
export function addScaled(target: Doubles, factor: f64, source: Doubles, count: i32): void {
  const factors = f64x2.splat(factor);
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const to = target.from(i),
      from = source.from(i);
    to.setPair(0, Lanes.addProduct(to.pair(0), factors, from.pair(0)));
    to.setSecond(Lanes.addProduct(to.second(), factors, from.second()));
  }
  for (; i < count; i++) target[i] += factor * source[i];
}

/** target −= p·a + q·b + r·c + s·d, which reads and writes the target a quarter as often as four steps would. */
export function subtractFour(
  target: Doubles,
  count: i32,
  p: f64,
  a: Doubles,
  q: f64,
  b: Doubles,
  r: f64,
  c: Doubles,
  s: f64,
  d: Doubles,
): void {
  const ps = f64x2.splat(p),
    qs = f64x2.splat(q),
    rs = f64x2.splat(r),
    ss = f64x2.splat(s);
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    const front = Lanes.addProduct(f64x2.mul(a.pair(i), ps), b.pair(i), qs);
    const back = Lanes.addProduct(f64x2.mul(c.pair(i), rs), d.pair(i), ss);
    target.setPair(i, f64x2.sub(target.pair(i), f64x2.add(front, back)));
  }
  if (i < count) target[i] -= p * a[i] + q * b[i] + (r * c[i] + s * d[i]);
}

/** target −= Σ_k factors_k · columns_k, on `count` rows from `first` on. */
export function subtractCombination(
  target: Doubles,
  columns: List<Doubles>,
  factors: Doubles,
  width: i32,
  first: i32,
  count: i32,
): void {
  const to = target.from(first);
  let k = 0;
  for (; k + 4 <= width; k += 4) {
    const a = columns[k].from(first),
      b = columns[k + 1].from(first),
      c = columns[k + 2].from(first),
      d = columns[k + 3].from(first);
    subtractFour(to, count, factors[k], a, factors[k + 1], b, factors[k + 2], c, factors[k + 3], d);
  }
  for (; k < width; k++) addScaled(to, -factors[k], columns[k].from(first), count);
}

export function scale(target: Doubles, factor: f64, stride: i32): void {
  const factors = f64x2.splat(factor);
  for (let i = 0; i < stride; i += 4) {
    const at = target.from(i);
    at.setPair(0, f64x2.mul(at.pair(0), factors));
    at.setSecond(f64x2.mul(at.second(), factors));
  }
}

export function multiply(out: Doubles, a: Doubles, b: Doubles, stride: i32): void {
  for (let i = 0; i < stride; i += 4) {
    out.setPair(i, f64x2.mul(a.pair(i), b.pair(i)));
    out.from(i).setSecond(f64x2.mul(a.from(i).second(), b.from(i).second()));
  }
}

export function gather(out: Doubles, source: Doubles, rows: List<i32>, count: i32): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const to = out.from(i),
      from = rows.from(i);
    to.setPair(0, f64x2(source[from[0]], source[from[1]]));
    to.setSecond(f64x2(source[from[2]], source[from[3]]));
  }
  for (; i < count; i++) out[i] = source[rows[i]];
}

/** Lowers each value over 1 to 1, and returns the smallest. */
export function capAtOne(x: Doubles, count: i32): f64 {
  const ones = f64x2.splat(1);
  let least = f64x2.splat(min(1, x[count - 1]));
  for (let i = 0; i < count; i += 2) {
    x.setPair(i, f64x2.pmin(x.pair(i), ones));
    if (i + 1 < count) least = f64x2.pmin(least, x.pair(i));
  }
  return min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
}
