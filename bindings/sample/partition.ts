import { type Column, isFactor } from "../table/column.js";

/** Each row's group, numbered from zero with none empty. */
export interface Codes {
  readonly codes: Int32Array;
  readonly count: number;
}

/** The rows in groups: a cluster dimension, an absorbed effect or the levels of a factor. */
export interface Partition extends Codes {
  readonly name: string;
  label(group: number): string;
}

/** An absorbed effect: an intercept for each group and, given a trend, a slope on that. */
export interface AbsorbedEffect extends Codes {
  readonly trend?: Float64Array;
}

/** How many dummies would stand for the effect. */
export function columnCount({ count, trend }: AbsorbedEffect): number {
  return trend ? 2 * count : count;
}

/** Numbers the distinct values on the given rows, in order of value. */
export function partitionOf(name: string, column: Column, rows: Int32Array): Partition {
  if (!isFactor(column)) {
    const { codes, keys } = numberKeys(column, rows);
    return sorted(name, codes, keys, keys.map(String));
  }
  const { levels, values } = column;
  const { codes, keys } = numberKeys(column.codes, rows);
  const labels = keys.map((key) => levels[key]);
  return sorted(name, codes, values ? keys.map((key) => values[key]) : labels, labels);
}

function numberKeys(values: ArrayLike<number>, rows: Int32Array): { codes: Int32Array; keys: number[] } {
  const codes = new Int32Array(rows.length);
  const codeOf = new Map<number, number>();
  // Small whole numbers, the usual ids, skip the hashing.
  const small = new Int32Array(Math.max(4096, rows.length)).fill(-1);
  const keys: number[] = [];
  for (let at = 0; at < rows.length; at++) {
    const key = values[rows[at]];
    const isSmall = (key | 0) === key && key >= 0 && key < small.length;
    let code = isSmall ? small[key | 0] : (codeOf.get(key) ?? -1);
    if (code < 0) {
      code = keys.push(key) - 1;
      if (isSmall) small[key | 0] = code;
      else codeOf.set(key, code);
    }
    codes[at] = code;
  }
  return { codes, keys };
}

function sorted(name: string, codes: Int32Array, keys: readonly (number | string)[], labels: string[]): Partition {
  const order = keys.map((_, code) => code).sort((a, b) => Number(keys[a] > keys[b]) - Number(keys[a] < keys[b]));
  const rank = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) rank[order[at]] = at;
  for (let row = 0; row < codes.length; row++) codes[row] = rank[codes[row]];
  return { name, codes, count: order.length, label: (group) => labels[order[group]] };
}

/** The cells that hold a row. Ids are never joined into text, so no two pairs can collide. */
export function intersect(a: Partition, b: Partition): Partition {
  const { rows } = sortByGroup(a, sortByGroup(b).rows);
  const codes = new Int32Array(rows.length);
  const firstRows = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    if (at === 0 || a.codes[row] !== a.codes[rows[at - 1]] || b.codes[row] !== b.codes[rows[at - 1]])
      firstRows[count++] = row;
    codes[row] = count - 1;
  }
  const label = (cell: number): string => `${a.label(a.codes[firstRows[cell]])}:${b.label(b.codes[firstRows[cell]])}`;
  return { name: `${a.name}:${b.name}`, codes, count, label };
}

/** Whether every group of `inner` lies within one group of `outer`. */
export function isNested(inner: Codes, outer: Codes): boolean {
  const home = new Int32Array(inner.count).fill(-1);
  for (let row = 0; row < inner.codes.length; row++) {
    const group = inner.codes[row];
    if (home[group] >= 0 && home[group] !== outer.codes[row]) return false;
    home[group] = outer.codes[row];
  }
  return true;
}

/** Sorts rows by group, keeping their order within each. Group g has rows[starts[g]] up to rows[starts[g + 1]]. */
export function sortByGroup({ codes, count }: Codes, order?: Int32Array): { rows: Int32Array; starts: Int32Array } {
  const starts = new Int32Array(count + 1);
  for (let row = 0; row < codes.length; row++) starts[codes[row] + 1]++;
  for (let group = 0; group < count; group++) starts[group + 1] += starts[group];
  const next = starts.slice();
  const rows = new Int32Array(codes.length);
  for (let at = 0; at < codes.length; at++) {
    const row = order ? order[at] : at;
    rows[next[codes[row]]++] = row;
  }
  return { rows, starts };
}
