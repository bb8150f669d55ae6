import { COLUMNS_PER_TASK } from "./cross-products";
import { Doubles, List } from "./pointers";
import { Projection } from "./projection";
import { Summary } from "./quantise";
import { listedValue, Recipe } from "./recipe";

/** A column that is zero on most rows. */
@unmanaged
class SparseColumn {
  recipe: Recipe;
  summary: Summary;
  /** On the recipe's rows: the weighted values, and what the projection leaves of them. */
  raw: Doubles;
  projected: Doubles;
}

/**
 * Measures the projected columns from their non-zeros alone, with only the first effect removed. The sums of squares
 * come from subtraction; `peak` gets the raw one, so that the caller can tell when too much has cancelled.
 * Each thread's scratch has a zero for each level, and is left so.
 */
export function measureSparse(
  task: i32,
  thread: i32,
  projection: Projection,
  columns: List<SparseColumn>,
  count: i32,
  scratch: List<Doubles>,
): void {
  const first = task * COLUMNS_PER_TASK;
  for (let k = first, last = min(count, first + COLUMNS_PER_TASK); k < last; k++) {
    weigh(projection, columns[k]);
    removeLevelMeans(projection, columns[k], scratch[thread]);
    removeKept(projection, columns[k]);
  }
}

function weigh(projection: Projection, column: SparseColumn): void {
  const recipe = column.recipe;
  let sum: f64 = 0;
  let squares: f64 = 0;
  for (let entry = 0; entry < recipe.rowCount; entry++) {
    const root = projection.sqrtWeights[recipe.rows[entry]];
    const value = listedValue(recipe, entry) * root;
    column.raw[entry] = value;
    sum += value * root;
    squares += value * value;
  }
  column.summary.mean = sum / projection.rows;
  column.summary.centredSquares = squares - (sum * sum) / projection.rows;
  column.summary.peak = squares;
}

function removeLevelMeans(projection: Projection, column: SparseColumn, sums: Doubles): void {
  const rows = column.recipe.rows;
  const count = column.recipe.rowCount;
  const sqrtWeights = projection.sqrtWeights;
  const codes = projection.largest.codes;
  const sizes = projection.largest.sizes;
  for (let entry = 0; entry < count; entry++) sums[codes[rows[entry]]] += column.raw[entry] * sqrtWeights[rows[entry]];
  let squares: f64 = 0;
  for (let entry = 0; entry < count; entry++) {
    const level = codes[rows[entry]];
    const left = column.raw[entry] - (sqrtWeights[rows[entry]] * sums[level]) / sizes[level];
    column.projected[entry] = left;
    squares += left * column.raw[entry];
  }
  for (let entry = 0; entry < count; entry++) sums[codes[rows[entry]]] = 0;
  column.summary.squares = squares;
}

function removeKept(projection: Projection, column: SparseColumn): void {
  const rows = column.recipe.rows;
  const count = column.recipe.rowCount;
  for (let k = 0; k < projection.keptCount; k++) {
    const basis = projection.kept[k];
    let loading: f64 = 0;
    for (let entry = 0; entry < count; entry++) loading += column.raw[entry] * basis[rows[entry]];
    for (let entry = 0; entry < count; entry++) column.projected[entry] -= loading * basis[rows[entry]];
    column.summary.squares -= loading * loading;
  }
}

/** out[j · count + k] is raw_k' vector_j or, for scoreNorms, Σ (projected_ik · vector_ij)² over the non-zeros. */
export function screenSparse(
  task: i32,
  _thread: i32,
  columns: List<SparseColumn>,
  count: i32,
  vectors: List<Doubles>,
  vectorCount: i32,
  scoreNorms: bool,
  out: Doubles,
): void {
  const first = task * COLUMNS_PER_TASK;
  for (let k = first, last = min(count, first + COLUMNS_PER_TASK); k < last; k++) {
    const rows = columns[k].recipe.rows;
    const entries = columns[k].recipe.rowCount;
    const values = scoreNorms ? columns[k].projected : columns[k].raw;
    for (let j = 0; j < vectorCount; j++) {
      const vector = vectors[j];
      let total: f64 = 0;
      for (let entry = 0; entry < entries; entry++) {
        const product = values[entry] * vector[rows[entry]];
        total += scoreNorms ? product * product : product;
      }
      out[j * count + k] = total;
    }
  }
}
