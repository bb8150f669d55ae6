/** 0, 1, …, count − 1 */
export function indices(count: number): number[] {
  const all = new Array<number>(count);
  for (let index = 0; index < count; index++) all[index] = index;
  return all;
}

export function chunks<Item>(items: readonly Item[], size: number): Item[][] {
  return indices(Math.ceil(items.length / size)).map((chunk) => items.slice(chunk * size, (chunk + 1) * size));
}

export function total(values: Iterable<number>): number {
  let sum = 0;
  for (const value of values) sum += value;
  return sum;
}

/** The index of the first largest value. */
export function indexOfMax(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) if (values[index] > values[best]) best = index;
  return best;
}

/** Reads through a cache, filling it on a miss. */
export function cached<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

/** As `indices`, for the rows of a table. */
export function everyRow(count: number): Int32Array {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

/** Σ |x|, which is not finite if a value is not. It tells far sooner than a search that there is nothing to find. */
export function absoluteSum(values: Float64Array): number {
  const { length } = values;
  let first = 0;
  let second = 0;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    first += Math.abs(values[at]) + Math.abs(values[at + 1]);
    second += Math.abs(values[at + 2]) + Math.abs(values[at + 3]);
  }
  for (; at < length; at++) first += Math.abs(values[at]);
  return first + second;
}
