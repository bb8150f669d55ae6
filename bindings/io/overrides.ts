// The options `text` and `missing`, on columns that already have a type.
import { type Column, type Factor, isFactor, readLabels } from "../table/column.js";
import type { ReadOptions } from "./options.js";

/** `isSingle` says that the file stores the column as 32-bit floats. */
export function withOverrides(name: string, column: Column, options: ReadOptions, isSingle = false): Column {
  if (!options.text?.includes(name)) return withMissing(column, options, isSingle);
  const labelled = isFactor(column) ? column : readLabels(name, column);
  const { codes, levels } = withMissing(labelled, options, isSingle) as Factor;
  return { codes, levels };
}

/**
 * A 32-bit float holds 999.9 as 999.9000244140625, which stays so when the column is widened. But it holds 99999999
 * as 100000000, which is the code only in a column of such floats.
 */
export function missingNumbers({ missing = [] }: ReadOptions, isSingle = false): Set<number> {
  const codes = missing.filter((text) => text.trim() !== "").map(Number);
  const singles = codes.map(Math.fround).filter((code) => Number.isFinite(code) && code !== 0);
  return new Set([...codes, ...singles.filter((code) => isSingle || !Number.isInteger(code))]);
}

/** A code such as -99 matches by value, however it is spelt. */
export function withMissing(column: Column, options: ReadOptions, isSingle = false): Column {
  const { missing } = options;
  if (!missing) return column;
  const numbers = missingNumbers(options, isSingle);
  if (!isFactor(column)) return column.map((value) => (numbers.has(value) ? Number.NaN : value));
  const { codes, levels, values } = column;
  const isMissing = levels.map(
    (level, at) => missing.includes(level) || (values !== undefined && numbers.has(values[at])),
  );
  return { ...column, codes: Int32Array.from(codes, (code) => (code < 0 || isMissing[code] ? -1 : code)) };
}
