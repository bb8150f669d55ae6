// Passes over the rows for absorbed effects. D₁ holds the dummies of the largest effect and D₂ those of the others.
// Given θ₂, least squares gives θ₁ = (D₁'D₁)⁻¹ D₁'(x − D₂θ₂), which is a mean for each level.
import { addGroupValues, BLOCK_ROWS, Grouping, groupSums, QUARTER } from "./group-sums";
import { Doubles, List } from "./pointers";

/** A block of dummies: row i has its loading in the column of its level. An effect with a trend is two such blocks. */
@unmanaged
export class Dummies {
  /** Its sizes are the columns' sums of squares. */
  levels: Grouping;
  /** Null if all are one. */
  loadings: Doubles;
  /** Where its levels start among the coefficients. */
  offset: i32;
}

@unmanaged
export class Effects {
  /** The blocks of D₂, and then those of D₁, which are orthogonal to each other. */
  blocks: List<Dummies>;
  otherCount: i32;
  blockCount: i32;
  /** The lengths of θ₂, and of θ = (θ₂, θ₁). */
  otherLevels: i32;
  levels: i32;
}

/** One effect, exactly. Leaves the residual in the column and the means in its coefficients. */
export function demean(
  task: i32,
  _thread: i32,
  effect: Grouping,
  sqrtWeights: Doubles,
  columns: List<Doubles>,
  coefficients: List<Doubles>,
): void {
  const means = coefficients[task];
  groupSums(effect, columns[task], sqrtWeights, means);
  for (let g = 0; g < effect.count; g++) means[g] /= -effect.sizes[g];
  addGroupValues(effect, columns[task], sqrtWeights, means);
  for (let g = 0; g < effect.count; g++) means[g] = -means[g];
}

/**
 * For two columns x, one in each SIMD lane, finds r = x − Dθ. Writes D₂'r to `sums` or, if that is null, r to x.
 * Null `columns` stand for zeros. The first `known` coefficients are read, and if θ₁ is not among them it is fitted.
 * A thread's scratch has two values for each of a block's rows, for each coefficient and for each sum.
 */
export function sweepEffects(
  task: i32,
  thread: i32,
  effects: Effects,
  columns: List<Doubles>,
  coefficients: List<Doubles>,
  known: i32,
  sums: List<Doubles>,
  scratch: List<Doubles>,
): void {
  const pairs = scratch[thread];
  const theta = pairs.from(2 * BLOCK_ROWS);
  const totals = theta.from(2 * effects.levels);
  const own = coefficients.from(2 * task);
  const writes = changetype<usize>(sums) === 0;
  const firstBlock = known === 0 ? effects.otherCount : 0;
  const rows = effects.blocks[0].levels.rows;
  interleave(own, 0, known, theta);
  theta.from(2 * known).clear(2 * (effects.levels + effects.otherLevels - known));
  for (let fits = known < effects.levels; ; fits = false) {
    const subtracted = fits ? effects.otherCount : effects.blockCount;
    for (let row = 0; row < rows; row += BLOCK_ROWS) {
      const count = min(BLOCK_ROWS, rows - row);
      if (changetype<usize>(columns) === 0) pairs.clear(2 * count);
      else interleave(columns.from(2 * task), row, count, pairs);
      for (let k = firstBlock; k < subtracted; k++) subtractLevels(effects.blocks[k], row, count, theta, pairs);
      if (fits) {
        for (let k = subtracted; k < effects.blockCount; k++) addToLevels(effects.blocks[k], row, count, pairs, theta);
      } else if (writes) separate(pairs, columns.from(2 * task), row, count);
      else for (let k = 0; k < effects.otherCount; k++) addToLevels(effects.blocks[k], row, count, pairs, totals);
    }
    if (!fits) break;
    for (let k = effects.otherCount; k < effects.blockCount; k++) divideBySizes(effects.blocks[k], theta);
  }
  if (!writes) separate(totals, sums.from(2 * task), 0, effects.otherLevels);
  else if (known < effects.levels) separate(theta, own, 0, effects.levels);
}

export function interleave(two: List<Doubles>, first: i32, count: i32, pairs: Doubles): void {
  const a = two[0].from(first),
    b = two[1].from(first);
  // Vectors are padded, so an odd count may read one value more.
  for (let i = 0; i < count; i += 2) {
    const x = a.pair(i),
      y = b.pair(i),
      to = pairs.from(2 * i);
    to.setPair(0, v128.shuffle<f64>(x, y, 0, 2));
    to.setSecond(v128.shuffle<f64>(x, y, 1, 3));
  }
}

export function separate(pairs: Doubles, two: List<Doubles>, first: i32, count: i32): void {
  const a = two[0].from(first),
    b = two[1].from(first);
  for (let i = 0; i < count; i += 2) {
    const x = pairs.pair(2 * i),
      y = pairs.from(2 * i).second();
    a.setPair(i, v128.shuffle<f64>(x, y, 0, 2));
    b.setPair(i, v128.shuffle<f64>(x, y, 1, 3));
  }
}

function subtractLevels(block: Dummies, first: i32, count: i32, theta: Doubles, pairs: Doubles): void {
  const codes = block.levels.codes.from(first);
  const values = theta.from(2 * block.offset);
  let i = 0;
  if (changetype<usize>(block.loadings) === 0) {
    for (; i + 4 <= count; i += 4) {
      const to = changetype<usize>(pairs.from(2 * i)),
        at = changetype<usize>(codes.from(i));
      v128.store(to, f64x2.sub(v128.load(to), values.pair(2 * load<i32>(at))));
      v128.store(to, f64x2.sub(v128.load(to, 16), values.pair(2 * load<i32>(at, 4))), 16);
      v128.store(to, f64x2.sub(v128.load(to, 32), values.pair(2 * load<i32>(at, 8))), 32);
      v128.store(to, f64x2.sub(v128.load(to, 48), values.pair(2 * load<i32>(at, 12))), 48);
    }
    for (; i < count; i++) pairs.setPair(2 * i, f64x2.sub(pairs.pair(2 * i), values.pair(2 * codes[i])));
    return;
  }
  for (const loadings = block.loadings.from(first); i < count; i++)
    pairs.setPair(2 * i, f64x2.sub(pairs.pair(2 * i), f64x2.mul(values.pair(2 * codes[i]), f64x2.splat(loadings[i]))));
}

/** As in a grouping's sums, the quarters of a whole block take turns. */
function addToLevels(block: Dummies, first: i32, count: i32, pairs: Doubles, totals: Doubles): void {
  const codes = block.levels.codes.from(first);
  const sums = totals.from(2 * block.offset);
  if (changetype<usize>(block.loadings) !== 0) {
    for (let i = 0, loadings = block.loadings.from(first); i < count; i++)
      sums.addPair(2 * codes[i], f64x2.mul(pairs.pair(2 * i), f64x2.splat(loadings[i])));
  } else if (count < BLOCK_ROWS) {
    for (let i = 0; i < count; i++) sums.addPair(2 * codes[i], pairs.pair(2 * i));
  } else {
    for (let i = 0; i < QUARTER; i++) {
      const from = changetype<usize>(pairs.from(2 * i)),
        at = changetype<usize>(codes.from(i));
      sums.addPair(2 * load<i32>(at), v128.load(from));
      sums.addPair(2 * load<i32>(at, 4 * QUARTER), v128.load(from, 16 * QUARTER));
      sums.addPair(2 * load<i32>(at, 8 * QUARTER), v128.load(from, 32 * QUARTER));
      sums.addPair(2 * load<i32>(at, 12 * QUARTER), v128.load(from, 48 * QUARTER));
    }
  }
}

function divideBySizes(block: Dummies, theta: Doubles): void {
  const sums = theta.from(2 * block.offset);
  const sizes = block.levels.sizes;
  for (let g = 0, count = block.levels.count; g < count; g++)
    sums.setPair(2 * g, f64x2.mul(sums.pair(2 * g), f64x2.splat(sizes[g] > 0 ? 1 / sizes[g] : 0)));
}
