// Sθ₂ = D₂'M₁D₂θ₂ where there are three effects and no trends, as in a gravity model. With the rows stored by level of the
// largest effect that takes one pass over them, where `sweepEffects` takes two.
import { interleave, separate } from "./demean";
import { Grouping } from "./group-sums";
import { Doubles, Lanes, List } from "./pointers";

/** The rows, by level of the largest effect. */
@unmanaged
class ThreeWay {
  largest: Grouping;
  starts: List<i32>;
  /** Two for each row: how many bytes into the interleaved θ₂ its other levels lie. */
  places: List<usize>;
  weights: Doubles;
  /** The length of θ₂. */
  size: i32;
}

/** For two columns, one in each SIMD lane. A thread's scratch has four values for each of θ₂. */
export function multiplyThreeWay(
  task: i32,
  thread: i32,
  rows: ThreeWay,
  vectors: List<Doubles>,
  outs: List<Doubles>,
  scratch: List<Doubles>,
): void {
  const size = rows.size,
    totals = scratch[thread].from(2 * size);
  const theta = changetype<usize>(scratch[thread]),
    out = changetype<usize>(totals);
  interleave(vectors.from(2 * task), 0, size, scratch[thread]);
  totals.clear(2 * size);
  let places = changetype<usize>(rows.places),
    weights = changetype<usize>(rows.weights);
  for (let g = 0; g < rows.largest.count; g++) {
    const end = changetype<usize>(rows.weights.from(rows.starts[g + 1]));
    let sum = f64x2.splat(0);
    for (let at = places, weight = weights; weight < end; at += 8, weight += 8) {
      const fitted = f64x2.add(v128.load(theta + load<usize>(at)), v128.load(theta + load<usize>(at, 4)));
      sum = Lanes.addProduct(sum, fitted, v128.load64_splat(weight));
    }
    const mean = f64x2.div(sum, f64x2.splat(rows.largest.sizes[g]));
    for (; weights < end; places += 8, weights += 8) {
      const a = load<usize>(places),
        b = load<usize>(places, 4);
      const fitted = f64x2.add(v128.load(theta + a), v128.load(theta + b));
      const residual = f64x2.mul(f64x2.sub(fitted, mean), v128.load64_splat(weights));
      v128.store(out + a, f64x2.add(v128.load(out + a), residual));
      v128.store(out + b, f64x2.add(v128.load(out + b), residual));
    }
  }
  separate(totals, outs.from(2 * task), 0, size);
}
