import { Vector } from "../engine/arena.js";
import { DataError } from "../errors.js";
import type { Columns, Recipe } from "../formula/columns.js";
import { type ColumnSource, SUMMARY } from "./column-source.js";

/** A spread this small beside the mean is the rounding of a constant. */
const ROUNDING = 1e-14;
/** Within these, products of two columns can be squared without overflow or underflow. */
const SMALLEST = 1e-70;
const LARGEST = 1e70;

/** The size of each column, by id. */
export interface Measures {
  means: Float64Array;
  /** Zero for a constant. */
  centredNorms: Float64Array;
  /** After the projection. */
  norms: Float64Array;
}

/** For a source whose columns have all been built. This is also where a NaN in the caller's arrays comes to light. */
export function measuresOf(source: ColumnSource, columns: Columns): Measures {
  const count = columns.names.length;
  const [means, centredNorms, norms] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
  const summaries = source.summaries.values;
  const noise = ROUNDING * Math.sqrt(source.projection.rows);
  for (let id = 0, at = 0; id < count; id++, at += SUMMARY.length) {
    const centredNorm = Math.sqrt(summaries[at + SUMMARY.centredSquares]);
    const meanSize = Math.abs(summaries[at + SUMMARY.mean]);
    const size = Math.max(centredNorm, meanSize);
    if (size !== 0 && !(size > SMALLEST && size < LARGEST)) throw outOfRange(columns, id, size < 1);
    means[id] = summaries[at + SUMMARY.mean];
    centredNorms[id] = centredNorm > noise * meanSize ? centredNorm : 0;
    norms[id] = Math.sqrt(summaries[at + SUMMARY.squares]);
  }
  return { means, centredNorms, norms };
}

/** Whether a column is whole numbers, held exactly, whose mean is over ten times their spread. */
export function holdsLargeIntegers({ parts, rows }: Recipe, mean: number, centredNorm: number, n: number): boolean {
  if (rows || parts.length !== 1 || Math.abs(mean) * Math.sqrt(n) < 10 * centredNorm) return false;
  const values = parts[0] instanceof Vector ? parts[0].values : parts[0];
  return Array.prototype.every.call(values, Number.isSafeInteger);
}

function outOfRange(columns: Columns, id: number, isSmall: boolean): DataError {
  columns.blame?.(id);
  return new DataError(
    "out-of-range",
    `The values of ${columns.names[id]} are too ${isSmall ? "small" : "large"} to square safely. Change its units.`,
  );
}
