import { addBlockSums, BLOCK_ROWS, Grouping } from "./group-sums";
import { Link, linkForm } from "./links";
import { Doubles, Lanes, List, padded } from "./pointers";
import { Projection } from "./projection";
import { Summary } from "./quantise";
import { centredBlock, Recipe } from "./recipe";
import { addScaled, dot } from "./vectors";

/** One column and its residuals. */
@unmanaged
class Scored {
  /** Null if the column is to be made from its recipe, a block at a time. */
  column: Doubles;
  recipe: Recipe;
  summary: Summary;
  residualCount: i32;
  residuals: List<Doubles>;
  /** Two values a residual. They start at zero, and hold Σ s and Σ s² on the way. */
  out: Doubles;
}

/** The cluster dimensions. */
@unmanaged
class Clustering {
  dimensions: List<Grouping>;
  dimensionCount: i32;
  /** Room for one item's cluster sums. */
  sumsPerItem: i32;
  /** Null, or the kernel between the groups of the last dimension. */
  link: Link;
}

/**
 * For the centred scores s of a column with each of its residuals, writes R (their sum of squares) and S (R plus what
 * each cluster dimension adds to it). A task's columns share each block of the residuals while it is in the cache.
 * Scratch holds a block, then each item's sums, then room for the link.
 */
export function scoreSums(
  task: i32,
  thread: i32,
  items: List<Scored>,
  count: i32,
  perTask: i32,
  projection: Projection,
  clustering: Clustering,
  scratch: List<Doubles>,
): void {
  const own = items.from(task * perTask);
  const width = min(perTask, count - task * perTask);
  const buffer = scratch[thread];
  const sums = buffer.from(BLOCK_ROWS);
  const stride = padded(projection.rows);
  sums.clear(width * clustering.sumsPerItem);
  for (let row = 0; row < stride; row += BLOCK_ROWS) {
    const rows = min(BLOCK_ROWS, stride - row);
    for (let k = 0; k < width; k++) {
      const item = own[k];
      const isWritten = changetype<usize>(item.column) !== 0;
      if (!isWritten) centredBlock(item.recipe, item.summary.mean, projection.sqrtWeights, row, rows, buffer);
      addBlock(
        item,
        isWritten ? item.column.from(row) : buffer,
        row,
        rows,
        clustering,
        sums.from(k * clustering.sumsPerItem),
      );
    }
  }
  const spare = sums.from(perTask * clustering.sumsPerItem);
  for (let k = 0; k < width; k++)
    finish(own[k], projection.rows, clustering, sums.from(k * clustering.sumsPerItem), spare);
}

function addBlock(item: Scored, x: Doubles, row: i32, rows: i32, clustering: Clustering, allSums: Doubles): void {
  for (let j = 0, sums = allSums; j < item.residualCount; j++) {
    const residual = item.residuals[j].from(row);
    addMoments(x, residual, rows, item.out.from(2 * j));
    for (let at = 0; at < clustering.dimensionCount; at++) {
      addBlockSums(clustering.dimensions[at], row / BLOCK_ROWS, x, residual, sums);
      sums = sums.from(clustering.dimensions[at].count);
    }
  }
}

function finish(item: Scored, rows: i32, clustering: Clustering, allSums: Doubles, spare: Doubles): void {
  for (let j = 0, sums = allSums; j < item.residualCount; j++) {
    const mean = item.out[2 * j] / rows;
    const independent = max(0, item.out[2 * j + 1] - mean * item.out[2 * j]);
    let clustered = independent;
    for (let at = 0; at < clustering.dimensionCount; at++) {
      const groups = clustering.dimensions[at];
      const isLink = changetype<usize>(clustering.link) !== 0 && at === clustering.dimensionCount - 1;
      addScaled(sums, -mean, groups.sizes, groups.count);
      const squares = isLink ? linkForm(clustering.link, sums, spare) : dot(sums, sums, groups.count);
      clustered += max(0, squares - independent);
      sums = sums.from(groups.count);
    }
    item.out[2 * j] = independent;
    item.out[2 * j + 1] = clustered;
  }
}

function addMoments(x: Doubles, residual: Doubles, rows: i32, out: Doubles): void {
  let sum = f64x2.splat(0),
    squares = sum;
  for (let i = 0; i < rows; i += 8) {
    const u = x.from(i),
      v = residual.from(i);
    const a = f64x2.mul(u.pair(0), v.pair(0)),
      b = f64x2.mul(u.second(), v.second());
    const c = f64x2.mul(u.third(), v.third()),
      d = f64x2.mul(u.fourth(), v.fourth());
    sum = f64x2.add(sum, f64x2.add(f64x2.add(a, b), f64x2.add(c, d)));
    squares = f64x2.add(
      squares,
      f64x2.add(Lanes.addProduct(f64x2.mul(a, a), b, b), Lanes.addProduct(f64x2.mul(c, c), d, d)),
    );
  }
  out[0] += Lanes.sum(sum);
  out[1] += Lanes.sum(squares);
}
