// With Q an orthonormal basis of the controls and V residuals on them, leaving out group g and fitting the controls
// again takes V_g' (I − Q_g Q_g')⁺ V_g from V'V. The largest absorbed effect is not among the columns of Q. On a group
// each of its levels is a column U, or two with a trend, and (I − UU')⁺ = I + U (I − U'U)⁺ U'.
import { addLowerGram } from "./cross-products";
import { eliminate } from "./eliminate";
import { Grouping } from "./group-sums";
import { Doubles, List } from "./pointers";
import { dot, gather } from "./vectors";

const CHUNK_ROWS = 128;
/** A tile's line holds a chunk of rows, and up to two places for each level that ends there. */
export const TILE_ROWS = 392;
/** With less than this share outside the group, a direction is one that only the group identifies. */
const INSIDE = 1e-8;

@unmanaged
class LeaveOutJob {
  /** The basis, then the residuals. */
  columns: List<Doubles>;
  width: i32;
  residualCount: i32;
  effect: Grouping;
  sqrtWeights: Doubles;
  /** Null unless the effect has a trend: its weighted values, and their sum of squares in each level. */
  trend: Doubles;
  trendSizes: Doubles;
  /** Rows by group, and within it by level of the effect. */
  order: List<i32>;
  groupStarts: List<i32>;
  taskStarts: List<i32>;
  /** A square of residualCount² values for each group. */
  out: Doubles;
}

@unmanaged
class LeaveOutScratch {
  matrix: Doubles;
  tile: Doubles;
  line: Doubles;
  lines: List<usize>;
}

export function leaveGroupsOut(task: i32, thread: i32, job: LeaveOutJob, scratches: List<LeaveOutScratch>): void {
  const scratch = scratches[thread];
  const count = job.residualCount;
  for (let group = job.taskStarts[task]; group < job.taskStarts[task + 1]; group++) {
    const rows = job.order.from(job.groupStarts[group]);
    const size = job.groupStarts[group + 1] - job.groupStarts[group];
    const out = job.out.from(group * count * count);
    if (size === 1) {
      leaveRowOut(job, rows[0], out);
      continue;
    }
    const pivots = min(size, job.width);
    const order = pivots + count;
    scratch.matrix.clear(order * order);
    if (size <= job.width) fillByRows(job, rows, size, scratch);
    else fillByColumns(job, rows, size, scratch);
    eliminate(scratch.matrix, order, pivots, scratch.line);
    for (let a = 0; a < count; a++) {
      for (let b = 0; b < count; b++)
        out[a * count + b] = -scratch.matrix[(pivots + max(a, b)) * order + pivots + min(a, b)];
    }
  }
}

/** A row's entry in the unit vector of its level's trend. */
function trendOf(job: LeaveOutJob, row: i32): f64 {
  if (changetype<usize>(job.trend) === 0 || job.trend[row] === 0) return 0;
  return job.trend[row] / sqrt(job.trendSizes[job.effect.codes[row]]);
}

function leaveRowOut(job: LeaveOutJob, row: i32, out: Doubles): void {
  let left = 1 - (job.sqrtWeights[row] * job.sqrtWeights[row]) / job.effect.sizes[job.effect.codes[row]];
  left -= trendOf(job, row) * trendOf(job, row);
  for (let k = 0; k < job.width; k++) left -= job.columns[k][row] * job.columns[k][row];
  const factor = left >= INSIDE ? 1 / left : 0;
  const residuals = job.columns.from(job.width);
  for (let a = 0, count = job.residualCount; a < count; a++) {
    for (let b = 0; b < count; b++) out[a * count + b] = factor * residuals[a][row] * residuals[b][row];
  }
}

/** A small group: [[I − UU' − Q_g Q_g', V_g], [V_g', 0]]. */
function fillByRows(job: LeaveOutJob, rows: List<i32>, size: i32, scratch: LeaveOutScratch): void {
  const order = size + job.residualCount;
  const length = (job.width + 1) & ~1;
  const matrix = scratch.matrix;
  for (let i = 0; i < size; i++) {
    const line = scratch.tile.from(i * length);
    line[length - 1] = 0;
    for (let k = 0; k < job.width; k++) line[k] = job.columns[k][rows[i]];
    scratch.lines[i] = changetype<usize>(line);
  }
  addLowerGram(scratch.lines, size, length, scratch.matrix, order);
  for (let i = 0; i < size; i++) {
    const level = job.effect.codes[rows[i]];
    const share = job.sqrtWeights[rows[i]] / job.effect.sizes[level];
    const trend = trendOf(job, rows[i]);
    for (let j = 0; j <= i; j++) {
      const sameLevel =
        job.effect.codes[rows[j]] === level ? share * job.sqrtWeights[rows[j]] + trend * trendOf(job, rows[j]) : 0;
      matrix[i * order + j] = (i === j ? 1 : 0) - sameLevel - matrix[i * order + j];
    }
    for (let a = 0; a < job.residualCount; a++) matrix[(size + a) * order + i] = job.columns[job.width + a][rows[i]];
  }
}

/** A large group: with Z = (Q_g, V_g), the matrix −Z' (I − UU')⁺ Z, plus I in Q's corner. */
function fillByColumns(job: LeaveOutJob, rows: List<i32>, size: i32, scratch: LeaveOutScratch): void {
  const order = job.width + job.residualCount;
  const tile = scratch.tile,
    sums = scratch.line,
    codes = job.effect.codes;
  const roots = tile.from(order * TILE_ROWS),
    trend = roots.from(TILE_ROWS);
  const hasTrend = changetype<usize>(job.trend) !== 0;
  for (let k = 0; k < order; k++) scratch.lines[k] = changetype<usize>(tile.from(k * TILE_ROWS));
  sums.clear(2 * order);
  for (let first = 0, levelStart = 0; first < size; first += CHUNK_ROWS) {
    const chunk = rows.from(first);
    const count = min(CHUNK_ROWS, size - first);
    for (let k = 0; k < order; k++) gather(tile.from(k * TILE_ROWS), job.columns[k], chunk, count);
    gather(roots, job.sqrtWeights, chunk, count);
    if (hasTrend) gather(trend, job.trend, chunk, count);
    let filled = count;
    for (let start = 0, end = 0; start < count; start = end) {
      const level = codes[chunk[start]];
      while (end < count && codes[chunk[end]] === level) end++;
      addTileProducts(tile.from(start), order, roots.from(start), end - start, sums);
      if (hasTrend) addTileProducts(tile.from(start), order, trend.from(start), end - start, sums.from(order));
      if (first + end < size && codes[chunk[end]] === level) break;
      filled += writeLevelLines(job, rows.from(levelStart), first + end - levelStart, sums, tile.from(filled));
      sums.clear(2 * order);
      levelStart = first + end;
    }
    if (filled & 1) for (let k = 0; k < order; k++) tile[k * TILE_ROWS + filled] = 0;
    addLowerGram(scratch.lines, order, (filled + 1) & ~1, scratch.matrix, order);
  }
  for (let cell = 0; cell < order * order; cell++) scratch.matrix[cell] = -scratch.matrix[cell];
  for (let k = 0; k < job.width; k++) scratch.matrix[k * order + k] += 1;
}

/**
 * For the rows that a level has in the group, writes the lines L⁻¹U'Z, where LL' = I − U'U, and returns their number.
 * `sums` holds the products of Z with the roots of the weights, and then with the trend.
 */
function writeLevelLines(job: LeaveOutJob, rows: List<i32>, count: i32, sums: Doubles, tile: Doubles): i32 {
  const order = job.width + job.residualCount;
  const level = job.effect.codes[rows[0]];
  const hasTrend = changetype<usize>(job.trend) !== 0;
  let weightOutside = job.effect.sizes[level],
    cross: f64 = 0,
    trendOutside = hasTrend ? job.trendSizes[level] : 0;
  for (let i = 0; i < count; i++) {
    const root = job.sqrtWeights[rows[i]],
      trend = hasTrend ? job.trend[rows[i]] : 0;
    weightOutside -= root * root;
    cross -= root * trend;
    trendOutside -= trend * trend;
  }
  let lines = 0,
    slope: f64 = 0;
  if (weightOutside >= INSIDE * job.effect.sizes[level]) {
    for (let k = 0, factor = 1 / sqrt(weightOutside); k < order; k++) tile[k * TILE_ROWS] = factor * sums[k];
    slope = cross / weightOutside;
    lines++;
  }
  trendOutside -= slope * cross;
  if (!hasTrend || trendOutside <= INSIDE * job.trendSizes[level]) return lines;
  for (let k = 0, factor = 1 / sqrt(trendOutside); k < order; k++)
    tile[k * TILE_ROWS + lines] = factor * (sums[order + k] - slope * sums[k]);
  return lines + 1;
}

function addTileProducts(tile: Doubles, order: i32, loadings: Doubles, count: i32, sums: Doubles): void {
  for (let k = 0; k < order; k++) sums[k] += dot(tile.from(k * TILE_ROWS), loadings, count);
}
