import { Doubles, List } from "./pointers";
import { subtractCombination } from "./vectors";

export const ROWS_PER_TASK = 1024;

/** target_j −= Σ_k factors[j · columnCount + k] · column_k, on this task's rows. */
export function subtractProducts(
  task: i32,
  _thread: i32,
  targets: List<Doubles>,
  targetCount: i32,
  columns: List<Doubles>,
  columnCount: i32,
  factors: Doubles,
  stride: i32,
): void {
  const row = task * ROWS_PER_TASK;
  const rows = min(ROWS_PER_TASK, stride - row);
  // Four columns stay in the L1 cache while every target takes its share of them.
  for (let k = 0; k < columnCount; k += 4) {
    const width = min(4, columnCount - k);
    for (let j = 0; j < targetCount; j++)
      subtractCombination(targets[j], columns.from(k), factors.from(j * columnCount + k), width, row, rows);
  }
}
