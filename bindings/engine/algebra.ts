import { indices } from "../arrays.js";
import { Arena, padded, type Vector } from "./arena.js";
import { COLUMNS_PER_TASK, CrossProductJobRecord, ROWS_PER_TASK } from "./boundary.generated.js";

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
  const groups = columnTasks(left.length);
  const segments = Math.ceil(Math.min(FEWEST_TASKS / groups, length / SHORTEST_SEGMENT)) || 1;
  const size = left.length * right.length;
  out.values.fill(0, 0, size);
  new Arena(engine).scope((scratch) => {
    const partial = indices(segments - 1).map(() => scratch.zeros(size));
    const job = scratch.record(CrossProductJobRecord, {
      left: scratch.list(left),
      leftCount: left.length,
      right: scratch.list(right),
      rightCount: right.length,
      diagonal: lowerOnly ? left.length - right.length : left.length,
      stride: padded(length),
      segments,
      segmentRows: padded(length / segments),
      tables: scratch.list([out, ...partial]),
    });
    engine.run("crossProducts", groups * segments, { job });
    for (const source of partial) engine.kernels.addScaled({ target: out, factor: 1, source, count: size });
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
