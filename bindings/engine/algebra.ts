import { indices } from "../arrays.js";
import { Arena, padded, type Vector } from "./arena.js";
import { COLUMNS_PER_TASK, CrossProductJobRecord, PACKED_VALUES, ROWS_PER_TASK } from "./boundary.generated.js";

export function columnTasks(count: number): number {
  return Math.ceil(count / COLUMNS_PER_TASK);
}

export function dot(a: Vector, b: Vector): number {
  return a.engine.kernels.dot({ a, b, count: padded(a.length) });
}

export function norm(vector: Vector): number {
  return Math.sqrt(dot(vector, vector));
}

export function scale(vector: Vector, factor: number): void {
  vector.engine.kernels.scale({ target: vector, factor, stride: padded(vector.length) });
}

/** A new vector of the products a_i b_i. */
export function multiplied(arena: Arena, a: Vector, b: Vector): Vector {
  const out = arena.blank(a.length);
  arena.engine.kernels.multiply({ out, a, b, stride: padded(a.length) });
  return out;
}

/** target += factor · source */
export function addScaled(target: Vector, factor: number, source: Vector): void {
  target.engine.kernels.addScaled({ target, factor, source, count: padded(target.length) });
}

/** Packing the right-hand columns costs about as much as multiplying them by three left ones. */
const COLUMNS_PER_PACKING = 128;
// Where there are too few columns to share among threads, the rows are split too. The split depends on the sizes alone.
const FEWEST_TASKS = 8;
const SHORTEST_SEGMENT = 4096;

/**
 * Entry j · left.length + i of `out` becomes left_i' right_j. One pass over `left` serves all of `right`. If `left` ends
 * with the columns of `right`, `lowerOnly` lets it skip each one's products with those after it.
 */
export function writeCrossProducts(
  left: readonly Vector[],
  right: readonly Vector[],
  out: Vector,
  lowerOnly = false,
): void {
  if (left.length === 0 || right.length === 0) return;
  const { engine, length } = left[0];
  const groups = Math.ceil(left.length / (right.length > 2 ? COLUMNS_PER_PACKING : COLUMNS_PER_TASK));
  const segments = Math.ceil(Math.min(FEWEST_TASKS / groups, length / SHORTEST_SEGMENT)) || 1;
  const width = 2 * Math.ceil(left.length / 2);
  new Arena(engine).scope((scratch) => {
    const tables = indices(segments).map(() => scratch.zeros(width * 4 * Math.ceil(right.length / 4)));
    const job = scratch.record(CrossProductJobRecord, {
      left: scratch.list(left),
      leftCount: left.length,
      right: scratch.list(right),
      rightCount: right.length,
      diagonal: lowerOnly ? left.length - right.length : left.length,
      stride: padded(length),
      columnsPerTask: 4 * Math.ceil(left.length / groups / 4),
      segments,
      segmentRows: padded(length / segments),
      tables: scratch.list(tables),
      width,
      scratch: scratch.perThread(() => scratch.bytes(right.length > 2 ? 8 * PACKED_VALUES : 0)),
    });
    engine.run("crossProducts", groups * segments, { job });
    for (const table of tables.slice(1)) addScaled(tables[0], 1, table);
    for (let j = 0, from = tables[0].address / 8; j < right.length; j++, from += width)
      engine.doubles.copyWithin(out.address / 8 + j * left.length, from, from + left.length);
  });
}

/** The same, as an array of its own. */
export function crossProducts(left: readonly Vector[], right: readonly Vector[], lowerOnly = false): Float64Array {
  if (left.length === 0) return new Float64Array(0);
  return new Arena(left[0].engine).scope((scratch) => {
    const out = scratch.blank(left.length * right.length);
    writeCrossProducts(left, right, out, lowerOnly);
    return out.values.slice();
  });
}

/** target_j −= Σ_k factors[j · columns.length + k] · column_k */
export function subtractProducts(
  targets: readonly Vector[],
  columns: readonly Vector[],
  factors: ArrayLike<number>,
): void {
  if (targets.length === 0 || columns.length === 0) return;
  const { engine, length } = targets[0];
  new Arena(engine).scope((scratch) => {
    engine.run("subtractProducts", Math.ceil(length / ROWS_PER_TASK), {
      targets: scratch.list(targets),
      targetCount: targets.length,
      columns: scratch.list(columns),
      columnCount: columns.length,
      factors: scratch.copy(factors),
      stride: padded(length),
    });
  });
}

/** Some of the rows, ready for picking out of any vector. */
export class RowSubset {
  readonly rows: Int32Array;
  readonly address: number;

  constructor(arena: Arena, rows: Int32Array) {
    this.rows = rows;
    this.address = arena.words(rows);
  }

  pick(arena: Arena, source: Vector, out = arena.blank(this.rows.length)): Vector {
    arena.engine.kernels.gather({ out, source, rows: this, count: out.length });
    return out;
  }
}

const TRANSPOSE_BLOCK_VALUES = 2 ** 16;

/** Turns rows into columns. `copyRows` writes rows from…to, end to end, into the block that it is given. */
export function columnsFromRows(
  arena: Arena,
  rows: number,
  count: number,
  copyRows: (from: number, to: number, block: Float64Array) => void,
): Vector[] {
  const columns = arena.blanks(count, rows);
  const blockRows = Math.max(8, Math.floor(TRANSPOSE_BLOCK_VALUES / Math.max(1, count)));
  arena.scope((scratch) => {
    const block = scratch.blank(blockRows * count);
    const list = scratch.list(columns);
    for (let from = 0; from < rows; from += blockRows) {
      const to = Math.min(rows, from + blockRows);
      copyRows(from, to, block.values);
      arena.engine.kernels.transposeRows({ block, rows: to - from, columns: list, count, firstRow: from });
    }
  });
  return columns;
}
