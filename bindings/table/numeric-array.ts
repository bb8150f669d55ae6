import { counted, DataError, UsageError } from "../errors.js";
import { isArrayLike, isNumberArray } from "./column.js";

export type Numbers = ArrayLike<number>;

export function badValue(where: string, value: unknown): DataError {
  const shown = typeof value === "string" ? `the text "${value}"` : String(value);
  return new DataError(
    "not-finite",
    `${where} is ${shown}. Arrays must hold finite numbers; fit() on a table drops rows with missing values.`,
  );
}

export function requireLength(
  name: string,
  array: unknown,
  n: number,
  noun = "value",
): asserts array is ArrayLike<unknown> {
  if (!isArrayLike(array)) throw new UsageError("bad-option", `${name} must be an array.`);
  if (array.length !== n)
    throw new DataError("length-mismatch", `${name} has ${counted(array.length, noun)}, and should have ${n}.`);
}

/** Refuses what a typed array would turn into a number in silence, such as null. Leaves NaN to `requireFinite`. */
export function requireNumbers(name: string, array: ArrayLike<unknown>): asserts array is Numbers {
  if (isNumberArray(array)) return;
  for (let at = 0; at < array.length; at++) {
    if (typeof array[at] !== "number" && typeof array[at] !== "boolean") throw badValue(`${name}[${at}]`, array[at]);
  }
}

export function requireFinite(name: string, array: Numbers): void {
  for (let at = 0; at < array.length; at++)
    if (!Number.isFinite(Number(array[at]))) throw badValue(`${name}[${at}]`, array[at]);
}

export function finiteNumbers(name: string, array: unknown, n: number): Float64Array {
  requireLength(name, array, n);
  requireNumbers(name, array);
  const numbers = array instanceof Float64Array ? array : new Float64Array(array);
  requireFinite(name, numbers);
  return numbers;
}
