// A lower bound on one dimension's term of S_k, from the 16-bit copies. With c_g the sum of the scores x_ik v_i over
// the n_g rows of cluster g, and μ their mean over all rows, that term is Σ_g (c_g − n_g μ)².
import { COLUMNS_PER_TASK } from "./cross-products";
import { Grouping } from "./group-sums";
import { List } from "./pointers";
import { ColumnBlock, HALF_STEP, QuantisedVector } from "./screen";

/** Scores are rounded to whole multiples of this many products of steps. */
const SCORE_UNIT = 32768.0;

/**
 * Bounds the root of that term over ‖x_k‖, for this task's columns and every vector. The clusters must come in runs, and
 * have under 2^16 rows. `sums` has one integer for each cluster, for each thread.
 */
export function screenClusterNorms(
  task: i32,
  thread: i32,
  block: ColumnBlock,
  copies: usize,
  quantised: List<QuantisedVector>,
  vectorCount: i32,
  sums: List<List<i32>>,
  clusters: Grouping,
): void {
  let sizeSquares: f64 = 0,
    largest: f64 = 0;
  for (let g = 0; g < clusters.count; g++) {
    sizeSquares += clusters.sizes[g] * clusters.sizes[g];
    largest = max(largest, clusters.sizes[g]);
  }
  // Centring lengthens a vector of errors in the c_g by at most this, which is one for clusters of equal size.
  const stretch = sqrt(clusters.count * sizeSquares) / clusters.rows;
  const first = task * COLUMNS_PER_TASK;
  for (let k = first, last = min(block.count, first + COLUMNS_PER_TASK); k < last; k++) {
    const step = block.summaries[k].relativeStep;
    for (let j = 0; j < vectorCount; j++) {
      const vector = quantised[j].summary;
      sumScores(clusters, copies + ((<usize>block.stride) << 1) * k, quantised[j].copy, sums[thread]);
      const unit = SCORE_UNIT * step * vector.step;
      // The rounding of the scores, and then that of the two copies, by Cauchy–Schwarz within each cluster.
      const vectorNorm = vector.norm + HALF_STEP * sqrt<f64>(block.stride) * vector.step;
      const error = HALF_STEP * (unit * sqrt(sizeSquares) + sqrt(largest) * (step * vectorNorm + vector.step));
      quantised[j].lower[block.ids[k]] = max(0, unit * centredNorm(clusters, sums[thread]) - stretch * error);
    }
  }
}

function sumScores(clusters: Grouping, column: usize, vector: usize, sums: List<i32>): void {
  memory.fill(changetype<usize>(sums), 0, (<usize>clusters.count) << 2);
  const starts = clusters.runStarts,
    step = clusters.step;
  for (let run = 0; starts[run] < clusters.rows; run++) {
    let at = (<usize>starts[run]) << 1;
    let out = sums.from(clusters.codes[starts[run]]);
    const end = (<usize>starts[run + 1]) << 1;
    if (step === 0) {
      let total = i32x4.splat(0);
      for (; at + 16 <= end; at += 16) {
        const scores = i16x8.q15mulr_sat_s(v128.load(column + at), v128.load(vector + at));
        total = i32x4.add(total, i32x4.extadd_pairwise_i16x8_s(scores));
      }
      total = i32x4.add(total, v128.shuffle<i64>(total, total, 1, 1));
      out[0] += i32x4.extract_lane(total, 0) + i32x4.extract_lane(total, 1);
    } else {
      for (; at + 16 <= end; at += 16, out = out.from(8)) {
        const scores = i16x8.q15mulr_sat_s(v128.load(column + at), v128.load(vector + at));
        const to = changetype<usize>(out);
        v128.store(to, i32x4.add(v128.load(to), i32x4.extend_low_i16x8_s(scores)));
        v128.store(to, i32x4.add(v128.load(to, 16), i32x4.extend_high_i16x8_s(scores)), 16);
      }
    }
    for (; at < end; at += 2, out = out.from(step))
      out[0] += (<i32>load<i16>(column + at) * <i32>load<i16>(vector + at) + 0x4000) >> 15;
  }
}

function centredNorm(clusters: Grouping, sums: List<i32>): f64 {
  let total: i64 = 0;
  for (let g = 0; g < clusters.count; g++) total += sums[g];
  const mean = <f64>total / clusters.rows;
  let squares: f64 = 0;
  for (let g = 0; g < clusters.count; g++) {
    const centred = <f64>sums[g] - mean * clusters.sizes[g];
    squares += centred * centred;
  }
  return sqrt(squares);
}
