// The downdates of jackknife.ts for a window that slides over the periods. A window's cross products are the sum of its
// periods', so each row is read once, however many windows hold it.
import { addLowerGram } from "./cross-products";
import { eliminate } from "./eliminate";
import { Grouping } from "./group-sums";
import { TILE_ROWS } from "./jackknife";
import { Doubles, List } from "./pointers";
import { addScaled } from "./vectors";

@unmanaged
class SlidingWindow {
  /** The basis, then the residuals: `order` columns in all. */
  columns: List<Doubles>;
  width: i32;
  order: i32;
  effect: Grouping;
  sqrtWeights: Doubles;
  /** Rows by period, and within it by level of the effect. */
  rows: List<i32>;
  periodStarts: List<i32>;
  periods: i32;
  span: i32;
  /** The cross products of each period in the window, in a ring, and their sum. */
  periodGrams: Doubles;
  gram: Doubles;
  /** A queue of the window's cells, each the rows of one period and level: the columns' weighted sums, then the weight. */
  cellSums: Doubles;
  cellLevels: List<i32>;
  cellCapacity: i32;
  cellsEntered: i32;
  cellsLeft: i32;
  /** For each period, how many cells had entered by its end. */
  cellEnds: List<i32>;
  /** The same sums for each level, over the window, and the number of its latest cell. */
  levelSums: Doubles;
  latestCells: List<i32>;
  /** The levels that have a cell in the window. */
  levels: List<i32>;
  levelCount: i32;
  matrix: Doubles;
  /** The lines of a tile of rows, one for each column. */
  lines: List<usize>;
  tile: Doubles;
}

/** Moves the window on to end at this period, and writes what leaving it out takes from the residuals' cross products. */
export function slideWindow(window: SlidingWindow, end: i32, out: Doubles): void {
  const order = window.order;
  const periodGram = window.periodGrams.from((end % window.span) * order * order);
  if (end >= window.span) {
    addScaled(window.gram, -1, periodGram, order * order);
    dropCells(window, window.cellEnds[end - window.span]);
  }
  if (end < window.periods) {
    periodGram.clear(order * order);
    const last = window.periodStarts[end + 1];
    for (let first = window.periodStarts[end]; first < last; first += TILE_ROWS)
      enterTile(window, window.rows.from(first), min(TILE_ROWS, last - first), periodGram);
    addScaled(window.gram, 1, periodGram, order * order);
    window.cellEnds[end] = window.cellsEntered;
  }
  const matrix = window.matrix;
  memory.copy(changetype<usize>(matrix), changetype<usize>(window.gram), 8 * order * order);
  addLevelLines(window);
  for (let cell = 0; cell < order * order; cell++) matrix[cell] = -matrix[cell];
  for (let k = 0; k < window.width; k++) matrix[k * order + k] += 1;
  eliminate(matrix, order, window.width, window.tile);
  for (let a = window.width, at = 0; a < order; a++) {
    for (let b = window.width; b < order; b++) out[at++] = -matrix[max(a, b) * order + min(a, b)];
  }
}

function dropCells(window: SlidingWindow, until: i32): void {
  const length = window.order + 1;
  for (; window.cellsLeft < until; window.cellsLeft++) {
    const slot = window.cellsLeft % window.cellCapacity;
    addScaled(window.levelSums.from(window.cellLevels[slot] * length), -1, window.cellSums.from(slot * length), length);
  }
  let kept = 0;
  for (let at = 0; at < window.levelCount; at++) {
    const level = window.levels[at];
    if (window.latestCells[level] >= until) window.levels[kept++] = level;
  }
  window.levelCount = kept;
}

/** A level whose rows straddle two tiles gets a cell in each. */
function enterTile(window: SlidingWindow, rows: List<i32>, count: i32, gram: Doubles): void {
  const order = window.order;
  const tile = window.tile;
  const roots = tile.from(order * TILE_ROWS);
  for (let k = 0; k <= order; k++) {
    const column = k < order ? window.columns[k] : window.sqrtWeights;
    for (let i = 0, line = tile.from(k * TILE_ROWS); i < count; i++) line[i] = column[rows[i]];
  }
  for (let start = 0, stop = 0; start < count; start = stop) {
    const level = window.effect.codes[rows[start]];
    while (stop < count && window.effect.codes[rows[stop]] === level) stop++;
    const slot = window.cellsEntered % window.cellCapacity;
    const cell = window.cellSums.from(slot * (order + 1));
    for (let k = 0; k <= order; k++) {
      let sum: f64 = 0;
      for (let i = start; i < stop; i++) sum += roots[i] * tile[k * TILE_ROWS + i];
      cell[k] = sum;
    }
    const sums = window.levelSums.from(level * (order + 1));
    if (window.latestCells[level] < window.cellsLeft) {
      window.levels[window.levelCount++] = level;
      sums.clear(order + 1);
    }
    addScaled(sums, 1, cell, order + 1);
    window.cellLevels[slot] = level;
    window.latestCells[level] = window.cellsEntered++;
  }
  addTileGram(window, count, gram);
}

/** Each level that reaches outside the window adds ss' / (its weight outside), with s its sums inside. */
function addLevelLines(window: SlidingWindow): void {
  const order = window.order;
  let filled = 0;
  for (let at = 0; at < window.levelCount; at++) {
    const size = window.effect.sizes[window.levels[at]];
    const sums = window.levelSums.from(window.levels[at] * (order + 1));
    if (size - sums[order] < 1e-8 * size) continue;
    const factor = 1 / sqrt(size - sums[order]);
    for (let k = 0, place = window.tile.from(filled); k < order; k++) place[k * TILE_ROWS] = factor * sums[k];
    if (++filled < TILE_ROWS) continue;
    addTileGram(window, filled, window.matrix);
    filled = 0;
  }
  addTileGram(window, filled, window.matrix);
}

/** Adds the lower triangle of the cross products of the tile's first `count` rows. */
function addTileGram(window: SlidingWindow, count: i32, gram: Doubles): void {
  const order = window.order;
  if (count & 1) for (let k = 0; k < order; k++) window.tile[k * TILE_ROWS + count] = 0;
  addLowerGram(window.lines, order, (count + 1) & ~1, gram, order);
}
