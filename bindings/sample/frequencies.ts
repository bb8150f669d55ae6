// Frequency weights. A row's index is repeated as often as its weight says, so every later step sees the repeated rows.
import { total } from "../arrays.js";
import { counted, DataError } from "../errors.js";
import { requireRoom } from "../limits.js";
import type { Column } from "../table/column.js";
import type { ColumnReader } from "./groups.js";

/** A fit holds about this many vectors over the rows, beside the data's own columns. */
const WORKING_VECTORS = 32;

interface FrequencySpec extends ColumnReader {
  frequencyWeights?: { name: string; column: Column };
  /** The columns that will be repeated with the rows. */
  used: readonly unknown[];
}

/** `zeros` counts the rows that go, having a frequency of zero. */
export function repeatRows(
  { frequencyWeights, used, numbersOf, describeRow }: FrequencySpec,
  rows: Int32Array,
): { rows: Int32Array; zeros: number } {
  if (!frequencyWeights) return { rows, zeros: 0 };
  const { name, column } = frequencyWeights;
  const counts = numbersOf(name, column, rows);
  const bad = counts.findIndex((count) => count < 0 || !Number.isInteger(count));
  if (bad >= 0) {
    throw new DataError(
      "bad-weight",
      `The frequency weight "${name}" is ${counts[bad]} at ${describeRow(rows[bad])}. It counts rows, so it must be a whole number, 0 or more. For other weights use the option weights.`,
    );
  }
  const n = total(counts);
  requireRoom(
    8 * n * (used.length + WORKING_VECTORS),
    `Making the ${counted(n, "row")} that the frequency weights "${name}" add up to`,
    "As sampling weights, under the option weights, they need no repeats, but the errors and penalties differ.",
  );
  const repeated = new Int32Array(n);
  let [end, zeros] = [0, 0];
  counts.forEach((count, at) => {
    repeated.fill(rows[at], end, end + count);
    end += count;
    if (count === 0) zeros++;
  });
  return { rows: repeated, zeros };
}
