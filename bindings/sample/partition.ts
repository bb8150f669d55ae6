import { cached, indices } from "../arrays.js";
import { type Column, isFactor, pickRows } from "../table/column.js";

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

/** Numbers the distinct values on the given rows, in order of value. */
export function partitionOf(name: string, column: Column, rows: Int32Array): Partition {
  const ids = pickRows(isFactor(column) ? column.codes : column, rows);
  const { codes, keys } = numberWholeIds(ids) ?? numberAnyIds(ids);
  if (!isFactor(column)) return { name, codes, count: keys.length, label: (group) => String(keys[group]) };
  const { levels, values = levels } = column;
  const isBefore = (a: number, b: number): number => Number(values[keys[a]] < values[keys[b]]);
  // Two spellings of one value stand in the order of their first rows.
  const firstRows = new Int32Array(keys.length);
  for (let row = codes.length - 1; row >= 0; row--) firstRows[codes[row]] = row;
  const order = indices(keys.length).sort((a, b) => isBefore(b, a) - isBefore(a, b) || firstRows[a] - firstRows[b]);
  const labels = order.map((group) => levels[keys[group]]);
  return { name, codes: renumbered(codes, order), count: keys.length, label: (group) => labels[group] };
}

/** Each row's place among the sorted `keys`. */
type Numbering = { codes: Int32Array; keys: ArrayLike<number> };

/** The usual ids, whole numbers in a narrow range, need no hashing and no sorting. */
function numberWholeIds(ids: Float64Array): Numbering | undefined {
  const codes = new Int32Array(ids.length);
  let lowest = ids[0] | 0;
  let highest = lowest;
  for (let row = 0; row < ids.length; row++) {
    const id = ids[row] | 0;
    if (id !== ids[row]) return undefined;
    if (id < lowest) lowest = id;
    if (id > highest) highest = id;
    codes[row] = id;
  }
  if (highest - lowest > 4096 + 2 * ids.length) return undefined;
  const places = new Int32Array(highest - lowest + 1);
  for (let row = 0; row < codes.length; row++) places[codes[row] - lowest] = 1;
  const keys = new Int32Array(Math.min(places.length, codes.length));
  let count = 0;
  for (let at = 0; at < places.length; at++) {
    if (!places[at]) continue;
    keys[count] = lowest + at;
    places[at] = count++;
  }
  if (highest >= count || lowest < 0)
    for (let row = 0; row < codes.length; row++) codes[row] = places[codes[row] - lowest];
  return { codes, keys: keys.subarray(0, count) };
}

function numberAnyIds(ids: Float64Array): Numbering {
  const codes = new Int32Array(ids.length);
  const codeOf = new Map<number, number>();
  for (let row = 0; row < ids.length; row++) {
    let code = row > 0 && ids[row] === ids[row - 1] ? codes[row - 1] : codeOf.get(ids[row]);
    if (code === undefined) {
      code = codeOf.size;
      codeOf.set(ids[row], code);
    }
    codes[row] = code;
  }
  const keys = Float64Array.from(codeOf.keys()).sort();
  return {
    codes: renumbered(
      codes,
      keys.map((key) => codeOf.get(key) as number),
    ),
    keys,
  };
}

/** In place. `order` lists the old numbers in their new order. */
function renumbered(codes: Int32Array, order: ArrayLike<number>): Int32Array {
  const places = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) places[order[at]] = at;
  for (let row = 0; row < codes.length; row++) codes[row] = places[codes[row]];
  return codes;
}

/** The cells that hold a row, in order of a and then of b. Ids are never joined into text, so no two pairs can collide. */
export function intersect(a: Partition, b: Partition): Partition {
  const { name, codes, count, label, firstRows } = cellsOf(a, b);
  const [ofA, ofB] = [a, b].map((groups) => ({ codes: pickCodes(groups.codes, firstRows), count: groups.count }));
  const { rows: order } = sortByGroup(ofA, sortByGroup(ofB).rows);
  return { name, codes: renumbered(codes, order), count, label: (cell) => label(order[cell]) };
}

/** The same cells in no particular order, which is quicker. */
export function cellsOf(a: Partition, b: Partition): Partition & { firstRows: Int32Array } {
  const { codes, firstRows } = a.count < b.count ? split(sortedRows(b), a) : split(sortedRows(a), b);
  const label = (cell: number): string => `${a.label(a.codes[firstRows[cell]])}:${b.label(b.codes[firstRows[cell]])}`;
  return { name: `${a.name}:${b.name}`, codes, count: firstRows.length, label, firstRows };
}

/** Splits each of some sorted groups by another partition. */
function split({ rows, starts }: SortedRows, by: Codes): { codes: Int32Array; firstRows: Int32Array } {
  const [codes, firstRows] = [new Int32Array(rows.length), new Int32Array(rows.length)];
  const [others, latest] = [by.codes, new Int32Array(by.count).fill(-1)];
  let count = 0;
  for (let group = 1; group < starts.length; group++) {
    for (let at = starts[group - 1], first = count; at < starts[group]; at++) {
      const row = rows[at];
      if (latest[others[row]] < first) {
        firstRows[count] = row;
        latest[others[row]] = count++;
      }
      codes[row] = latest[others[row]];
    }
  }
  return { codes, firstRows: firstRows.subarray(0, count) };
}

function pickCodes(codes: Int32Array, rows: Int32Array): Int32Array {
  const picked = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = codes[rows[at]];
  return picked;
}

/** Whether every group of `inner` lies within one group of `outer`. */
export function isNested({ codes: inner, count }: Codes, { codes: outer }: Codes): boolean {
  if (inner === outer) return true;
  const home = new Int32Array(count).fill(-1);
  for (let row = 0; row < inner.length; row++) {
    const group = inner[row];
    if (home[group] >= 0 && home[group] !== outer[row]) return false;
    home[group] = outer[row];
  }
  return true;
}

/** Group g has rows[starts[g]] up to rows[starts[g + 1]]. */
export interface SortedRows {
  rows: Int32Array;
  starts: Int32Array;
}

// A partition's codes never change, and several steps of a fit ask the same of them.
const knownSizes = new WeakMap<Int32Array, Int32Array>();
const knownOrders = new WeakMap<Int32Array, SortedRows>();

/** The number of rows in each group. */
export function groupSizes({ codes, count }: Codes): Int32Array {
  return cached(knownSizes, codes, () => countRows(codes, new Int32Array(count)));
}

function countRows(codes: Int32Array, sizes: Int32Array): Int32Array {
  for (let row = 0; row < codes.length; row++) sizes[codes[row]]++;
  return sizes;
}

/** Sorts rows by group, keeping their order within each. */
export function sortByGroup(groups: Codes, order?: Int32Array): SortedRows {
  const sizes = groupSizes(groups);
  const starts = new Int32Array(sizes.length + 1);
  for (let group = 0; group < sizes.length; group++) starts[group + 1] = starts[group] + sizes[group];
  const { codes } = groups;
  const [rows, next] = [new Int32Array(codes.length), starts.slice()];
  if (order) for (let at = 0; at < codes.length; at++) rows[next[codes[order[at]]]++] = order[at];
  else for (let row = 0; row < codes.length; row++) rows[next[codes[row]]++] = row;
  return { rows, starts };
}

/** As `sortByGroup`, but remembered, so not to be changed. */
export function sortedRows(groups: Codes): SortedRows {
  return cached(knownOrders, groups.codes, () => sortByGroup(groups));
}
