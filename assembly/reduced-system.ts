// With the largest effect eliminated, the others solve Sθ₂ = D₂'M₁x, where S = D₂'D₂ − Σ_g t_g t_g' / (d_g'd_g).
// Here d_g is a dummy of the largest effect and t_g = D₂'d_g, which has an entry for each level that g's rows meet.
import { Effects, interleave, separate } from "./demean";
import { Doubles, Lanes, List } from "./pointers";

/** The lower triangle of S while it is summed. */
@unmanaged
class Assembly {
  effects: Effects;
  /** The rows by level of the largest effect. */
  order: List<i32>;
  starts: List<i32>;
  /** Each row of S holds its first `width` entries and then its diagonal one, each as a sum and that sum's rounding. */
  strip: Doubles;
  width: i32;
  /** The other entries, as (row, column) and value, with repeats. */
  places: List<i32>;
  values: Doubles;
  count: i32;
  capacity: i32;
  /** Scratch, by level: t_g with zeros elsewhere, and the levels that it holds. */
  sums: Doubles;
  met: List<i32>;
  isMet: List<i32>;

  @inline
  add(row: i32, column: i32, value: f64): void {
    if (column < this.width || column === row) {
      // Kahan's summation. A plain sum of a million equal terms would keep only eleven digits.
      const cell = this.strip.from(2 * (row * (this.width + 1) + min(column, this.width)));
      const term = value - cell[1];
      const sum = cell[0] + term;
      cell[1] = sum - cell[0] - term;
      cell[0] = sum;
    } else if (this.count++ < this.capacity) {
      this.places[2 * this.count - 2] = row;
      this.places[2 * this.count - 1] = column;
      this.values[this.count - 1] = value;
    }
  }
}

/** A symmetric matrix, by rows. */
@unmanaged
export class SparseMatrix {
  size: i32;
  starts: List<i32>;
  columns: List<i32>;
  values: Doubles;
}

function loading(loadings: Doubles, row: i32): f64 {
  return changetype<usize>(loadings) === 0 ? 1 : loadings[row];
}

/**
 * Adds the part of S that comes from some levels of the largest effect.
 * Returns the number of products, and gives up when that passes the budget.
 */
export function assembleSystem(to: Assembly, from: i32, end: i32, budget: f64): f64 {
  const blocks = to.effects.blocks;
  const others = to.effects.otherCount;
  const order = to.order,
    sums = to.sums,
    met = to.met,
    isMet = to.isMet;
  for (let k = 0; k < others; k++) {
    for (let j = 0; j <= k; j++) {
      const a = blocks[k],
        b = blocks[j];
      for (let at = to.starts[from], last = to.starts[end]; at < last; at++) {
        const row = order[at];
        const value = loading(a.loadings, row) * loading(b.loadings, row);
        to.add(a.offset + a.levels.codes[row], b.offset + b.levels.codes[row], value);
      }
    }
  }
  let cost: f64 = 0;
  for (let g = from; g < end; g++) {
    for (let own = others; own < to.effects.blockCount; own++) {
      const size = blocks[own].levels.sizes[g];
      if (size === 0) continue;
      let count = 0;
      for (let k = 0; k < others; k++) {
        const codes = blocks[k].levels.codes,
          offset = blocks[k].offset,
          loadings = blocks[k].loadings,
          ownLoadings = blocks[own].loadings;
        for (let at = to.starts[g], last = to.starts[g + 1]; at < last; at++) {
          const row = order[at];
          const level = offset + codes[row];
          met[count] = level;
          count += 1 - isMet[level];
          isMet[level] = 1;
          sums[level] += loading(loadings, row) * loading(ownLoadings, row);
        }
      }
      cost += 0.5 * count * count;
      if (cost > budget) return cost;
      for (let i = 0; i < count; i++) {
        const a = met[i];
        const share = -sums[a] / size;
        for (let j = 0; j <= i; j++) to.add(max(a, met[j]), min(a, met[j]), share * sums[met[j]]);
      }
      for (let i = 0; i < count; i++) {
        sums[met[i]] = 0;
        isMet[met[i]] = 0;
      }
    }
  }
  return cost;
}

/** out = Sx for two columns, one in each SIMD lane. A thread's scratch has four values a row. */
export function multiplySparse(
  task: i32,
  thread: i32,
  matrix: SparseMatrix,
  vectors: List<Doubles>,
  outs: List<Doubles>,
  scratch: List<Doubles>,
): void {
  const x = scratch[thread];
  const out = x.from(2 * matrix.size);
  const columns = matrix.columns,
    values = matrix.values;
  interleave(vectors.from(2 * task), 0, matrix.size, x);
  for (let row = 0, at = 0; row < matrix.size; row++) {
    let first = f64x2.splat(0),
      second = first;
    const end = matrix.starts[row + 1];
    for (; at + 2 <= end; at += 2) {
      first = Lanes.addProduct(first, x.pair(2 * columns[at]), f64x2.splat(values[at]));
      second = Lanes.addProduct(second, x.pair(2 * columns[at + 1]), f64x2.splat(values[at + 1]));
    }
    for (; at < end; at++) first = Lanes.addProduct(first, x.pair(2 * columns[at]), f64x2.splat(values[at]));
    out.setPair(2 * row, f64x2.add(first, second));
  }
  separate(out, outs.from(2 * task), 0, matrix.size);
}
