// A centred dummy is a multiple of the intercept's column on all but a few rows, so its products need only those rows.
import { COLUMNS_PER_TASK } from "./cross-products";
import { Doubles, List } from "./pointers";
import { dot } from "./vectors";

/** Columns as multiples of a background, plus their departures from it. */
@unmanaged
class Departures {
  count: i32;
  length: i32;
  background: Doubles;
  multiples: Doubles;
  starts: List<i32>;
  rows: List<i32>;
  values: Doubles;
}

export function findDepartures(sparse: Departures, columns: List<Doubles>): void {
  let entries = 0;
  for (let j = 0; j < sparse.count; j++) {
    const column = columns[j],
      background = sparse.background,
      multiple = sparse.multiples[j];
    sparse.starts[j] = entries;
    for (let row = 0, length = sparse.length; row < length; row++) {
      const expected = multiple * background[row];
      // Anything smaller is the rounding of the centring.
      if (abs(column[row] - expected) <= 1e-13 * abs(expected)) continue;
      sparse.rows[entries] = row;
      sparse.values[entries++] = column[row] - expected;
    }
  }
  sparse.starts[sparse.count] = entries;
}

/** As `crossProducts`, with the sparse columns on the right. */
export function sparseProducts(
  task: i32,
  _thread: i32,
  left: List<Doubles>,
  leftCount: i32,
  sparse: Departures,
  out: Doubles,
): void {
  const rows = sparse.rows,
    values = sparse.values;
  const first = task * COLUMNS_PER_TASK;
  for (let k = first, last = min(leftCount, first + COLUMNS_PER_TASK); k < last; k++) {
    const column = left[k];
    const withBackground = dot(column, sparse.background, sparse.length);
    for (let j = 0; j < sparse.count; j++) {
      let total = sparse.multiples[j] * withBackground;
      for (let entry = sparse.starts[j], end = sparse.starts[j + 1]; entry < end; entry++)
        total += values[entry] * column[rows[entry]];
      out[j * leftCount + k] = total;
    }
  }
}
