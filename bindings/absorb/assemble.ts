// Writes out S = D₂'M₁D₂ as a sparse matrix, unless that would cost more than iterating over the rows.
import type { Arena } from "../engine/arena.js";
import { AssemblyInts, AssemblyRecord, LevelSumsRecord, SparseMatrixRecord } from "../engine/boundary.generated.js";
import { sortedRows } from "../sample/partition.js";
import type { Dummies } from "./absorber.js";

/** For each row of the data: the products that S may take to sum, and the entries that it may hold meanwhile. */
const PRODUCTS_A_ROW = 40;
const ENTRIES_A_ROW = 2;
/** Small data are allowed as much as this many rows. */
const FEWEST_ROWS = 2 ** 15;
const ROWS_A_CALL = 4096;

export interface LevelGraph {
  /** Of the kernels' record of the effects. */
  address: number;
  /** The order of S. */
  size: number;
  others: readonly Dummies[];
  largest: readonly Dummies[];
}

/** Row i has the entries starts[i] up to starts[i + 1]. */
export interface SparseMatrix {
  starts: Int32Array;
  columns: Int32Array;
  values: Float64Array;
  diagonal: Float64Array;
  address: number;
}

/** The kernels' scratch for the products of one dummy with so many levels. */
export function levelSums(arena: Arena, levels: number): number {
  const [sums, isMet, met] = [arena.zeros(levels), arena.zeros(levels), arena.zeros(levels)];
  return arena.record(LevelSumsRecord, { sums, isMet, met, count: 0 });
}

/** `shifts` are added to the diagonal. */
export function assemble(
  arena: Arena,
  { address: effects, size, others, largest }: LevelGraph,
  shifts: Float64Array,
): SparseMatrix | undefined {
  const { engine } = arena;
  const { levels } = largest[0];
  const allowance = Math.max(FEWEST_ROWS, levels.codes.length);
  const capacity = ENTRIES_A_ROW * allowance;
  // Small effects, such as years, meet most levels, so their columns are held whole.
  const ends = others.map(({ offset, levels: { count } }) => offset + count);
  const width = ends.findLast((end) => end * size <= capacity / 2) ?? 0;
  const { rows, starts } = sortedRows(levels);
  const merged = arena.scope((scratch) => {
    const [strip, values] = [scratch.zeros(2 * size * (width + 1)), scratch.blank(capacity)];
    const places = scratch.bytes(8 * capacity);
    const to = scratch.record(AssemblyRecord, {
      effects,
      order: scratch.words(rows),
      starts: scratch.words(starts),
      strip,
      width,
      places,
      values,
      count: 0,
      capacity,
      level: levelSums(scratch, size),
    });
    let count = 0;
    for (let from = 0, end = 0, cost = 0; from < levels.count; from = end) {
      while (end < levels.count && starts[end] - starts[from] < ROWS_A_CALL) end++;
      // The levels so far tell what all would need.
      const share = Math.min(1, (FEWEST_ROWS + 2 * starts[end]) / allowance);
      const budget = share * PRODUCTS_A_ROW * allowance;
      cost += engine.kernels.assembleSystem({ to, from, end, budget: budget - cost });
      count = engine.ints[to / 4 + AssemblyInts.count];
      if (count > share * capacity || cost > budget) return undefined;
    }
    const cells = strip.values;
    const diagonal = shifts.map((_, row) => cells[2 * (row * (width + 1) + width)]);
    for (const { levels, offset, isWeighted } of others)
      if (!isWeighted) for (const [level, count] of levels.sizes.values.entries()) diagonal[offset + level] += count;
    for (let row = 0; row < size; row++) diagonal[row] = Math.max(0, diagonal[row]) + shifts[row];
    const listed = engine.ints.subarray(places / 4, places / 4 + 2 * count);
    return { diagonal, ...byRows(diagonal, cells, width, listed, values.values) };
  });
  if (!merged) return undefined;
  const address = arena.record(SparseMatrixRecord, {
    size,
    starts: arena.words(merged.starts),
    columns: arena.words(merged.columns),
    values: arena.copy(merged.values),
  });
  return { ...merged, address };
}

/** Both triangles, from the kernel's entries, with repeated entries summed. */
function byRows(
  diagonal: Float64Array,
  strip: Float64Array,
  width: number,
  places: Int32Array,
  listed: Float64Array,
): Pick<SparseMatrix, "starts" | "columns" | "values"> {
  const size = diagonal.length;
  const starts = new Int32Array(size + 1);
  const eachEntry = (visit: (row: number, column: number, value: number) => void): void => {
    for (let row = 0; row < size; row++) {
      for (let column = 0, at = 2 * row * (width + 1); column < width; column++, at += 2)
        if (strip[at] !== 0) visit(row, column, strip[at]);
    }
    for (let at = 0; at < places.length; at += 2) visit(places[at], places[at + 1], listed[at / 2]);
  };
  eachEntry((row, column) => {
    starts[row + 1]++;
    starts[column + 1]++;
  });
  for (let row = 0; row < size; row++) starts[row + 1] += starts[row] + 1;
  const [columns, values, next] = [new Int32Array(starts[size]), new Float64Array(starts[size]), starts.slice()];
  const put = (row: number, column: number, value: number): void => {
    columns[next[row]] = column;
    values[next[row]++] = value;
  };
  for (let row = 0; row < size; row++) put(row, row, diagonal[row]);
  eachEntry((row, column, value) => {
    put(row, column, value);
    put(column, row, value);
  });
  const placeOf = new Int32Array(size).fill(-1);
  let count = 0;
  for (let row = 0; row < size; row++) {
    const [from, start] = [starts[row], count];
    for (let at = from; at < next[row]; at++) {
      const column = columns[at];
      if (placeOf[column] >= start) values[placeOf[column]] += values[at];
      else {
        placeOf[column] = count;
        columns[count] = column;
        values[count++] = values[at];
      }
    }
    starts[row] = start;
  }
  starts[size] = count;
  return { starts, columns: columns.subarray(0, count), values: values.subarray(0, count) };
}
