// With the largest effect eliminated, the others solve Sθ₂ = D₂'M₁x, where S = D₂'D₂ − Σ_g t_g t_g' / (d_g'd_g).
// Here d_g is a dummy of the largest effect and t_g = D₂'d_g, which has an entry for each level that g's rows meet.
import { Dummies, Effects, interleave, separate } from "./demean";
import { LevelSums, loading } from "./level-sums";
import { Doubles, Lanes, List } from "./pointers";

/** S while it is summed. Each term off the diagonal is added on one side of it only. */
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
  /** Scratch for t_g. */
  level: LevelSums;

  /** The first cell of a row of the strip. */
  @inline
  stripRow(row: i32): Doubles {
    return this.strip.from(2 * row * (this.width + 1));
  }

  @inline
  list(row: i32, column: i32, value: f64): void {
    if (this.count++ >= this.capacity) return;
    this.places[2 * this.count - 2] = row;
    this.places[2 * this.count - 1] = column;
    this.values[this.count - 1] = value;
  }

  /** Kahan's summation. A plain sum of a million equal terms would keep only eleven digits. */
  @inline
  static add(cell: Doubles, value: f64): void {
    const old = cell[0];
    const term = value - cell[1];
    const sum = old + term;
    cell[0] = sum;
    cell[1] = sum - old - term;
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

/**
 * Adds the part of S that comes from some levels of the largest effect, but for the counts on the diagonal of a block
 * with no loadings. Returns the number of products, and gives up when that passes the budget.
 */
export function assembleSystem(to: Assembly, from: i32, end: i32, budget: f64): f64 {
  const blocks = to.effects.blocks;
  const others = to.effects.otherCount;
  for (let k = 0; k < others; k++) {
    for (let j = 0; j < k + i32(changetype<usize>(blocks[k].loadings) !== 0); j++)
      addRowProducts(to, blocks[k], blocks[j], to.starts[from], to.starts[end]);
  }
  let cost: f64 = 0;
  for (let own = others; own < to.effects.blockCount; own++) {
    for (let g = from; g < end; g++) {
      const size = blocks[own].levels.sizes[g];
      if (size === 0) continue;
      for (let k = 0; k < others; k++)
        to.level.add(blocks[k], blocks[own].loadings, to.order, to.starts[g], to.starts[g + 1]);
      cost += 0.5 * to.level.count * to.level.count;
      if (cost > budget) return cost;
      addOuterProduct(to, -1 / size);
      to.level.clear();
    }
  }
  return cost;
}

function addRowProducts(to: Assembly, a: Dummies, b: Dummies, from: i32, end: i32): void {
  for (let at = from; at < end; at++) {
    const row = to.order[at];
    const level = a.offset + a.levels.codes[row],
      other = b.offset + b.levels.codes[row];
    const value = loading(a.loadings, row) * loading(b.loadings, row);
    if (a === b) Assembly.add(to.stripRow(level).from(2 * to.width), value);
    else if (other < to.width) Assembly.add(to.stripRow(level).from(2 * other), value);
    else to.list(level, other, value);
  }
}

/** Adds factor · t_g t_g'. The levels in the strip's columns come first in the list. */
function addOuterProduct(to: Assembly, factor: f64): void {
  const sums = to.level.sums,
    met = to.level.met,
    count = to.level.count,
    width = to.width;
  for (let i = 0, narrow = 0; i < count; i++) {
    const level = met[i];
    const row = to.stripRow(level);
    const share = factor * sums[level];
    for (let j = 0; j < narrow; j++) Assembly.add(row.from(2 * met[j]), share * sums[met[j]]);
    for (let j = narrow; j < i; j++) to.list(level, met[j], share * sums[met[j]]);
    Assembly.add(row.from(2 * width), share * sums[level]);
    if (level < width) narrow++;
  }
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
