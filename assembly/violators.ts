import { Doubles, List } from "./pointers";

/** Lists the columns with bound + drift > penaltyScale · loading, and returns how many there are. */
export function findViolators(
  bounds: Doubles,
  loadings: Doubles,
  stride: i32,
  penaltyScale: f64,
  drift: f64,
  isNonMember: List<i32>,
  out: List<i32>,
): i32 {
  const scales = f64x2.splat(penaltyScale);
  const drifts = f64x2.splat(drift);
  let count = 0;
  for (let first = 0; first < stride; first += 4) {
    const bound = bounds.from(first),
      loading = loadings.from(first);
    const front = f64x2.gt(f64x2.add(bound.pair(0), drifts), f64x2.mul(loading.pair(0), scales));
    const back = f64x2.gt(f64x2.add(bound.second(), drifts), f64x2.mul(loading.second(), scales));
    for (let past = i64x2.bitmask(front) | (i64x2.bitmask(back) << 2); past !== 0; past &= past - 1) {
      const id = first + ctz(past);
      out[count] = id;
      count += isNonMember[id];
    }
  }
  return count;
}
