// Sθ₂ = D₂'M₁D₂θ₂ in one pass, where there are three effects and no trends, as in a gravity model.
// The rows are taken by level of the largest effect, in runs along which both other levels rise by one, as the
// exporter-years and importer-years of a pair do. A run needs no gathering or scattering, and suits SIMD.
import { Grouping } from "./group-sums";
import { Doubles, Lanes, List } from "./pointers";

/**
 * A run is three integers: where it starts in θ₂ for each of the two effects, and its length. Level g of the largest
 * effect has the runs from ends[g] up to ends[g + 1]. `weights` are in the order of the runs.
 */
export function multiplyThreeWay(
  task: i32,
  _thread: i32,
  largest: Grouping,
  runs: List<i32>,
  ends: List<i32>,
  weights: Doubles,
  vectors: List<Doubles>,
  outs: List<Doubles>,
): void {
  const theta = vectors[task],
    out = outs[task],
    sizes = largest.sizes;
  for (let g = 0, count = largest.count; g < count; g++) {
    const start = ends[g],
      end = ends[g + 1];
    let sums = f64x2.splat(0),
      sum = 0.0;
    for (let run = start, w = weights; run < end; run += 3) {
      const a = theta.from(runs[run]),
        b = theta.from(runs[run + 1]),
        length = runs[run + 2];
      let i = 0;
      for (; i + 1 < length; i += 2) sums = Lanes.addProduct(sums, f64x2.add(a.pair(i), b.pair(i)), w.pair(i));
      if (i < length) sum += (a[i] + b[i]) * w[i];
      w = w.from(length);
    }
    const mean = (sum + Lanes.sum(sums)) / sizes[g];
    const means = f64x2.splat(mean);
    for (let run = start; run < end; run += 3) {
      const a = theta.from(runs[run]),
        b = theta.from(runs[run + 1]),
        ofA = out.from(runs[run]),
        ofB = out.from(runs[run + 1]),
        length = runs[run + 2];
      let i = 0;
      for (; i + 1 < length; i += 2) {
        const residual = f64x2.mul(f64x2.sub(f64x2.add(a.pair(i), b.pair(i)), means), weights.pair(i));
        ofA.addPair(i, residual);
        ofB.addPair(i, residual);
      }
      if (i < length) {
        const residual = (a[i] + b[i] - mean) * weights[i];
        ofA[i] += residual;
        ofB[i] += residual;
      }
      weights = weights.from(length);
    }
  }
}
