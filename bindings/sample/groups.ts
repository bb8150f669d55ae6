// From id columns to the groups of a sample.
import { DataError } from "../errors.js";
import type { Column } from "../table/column.js";
import { type AbsorbedEffect, intersect, type Partition, partitionOf } from "./partition.js";

type Named = { name: string; column: Column };
export type GroupsOf = (ids: readonly Named[], rows: Int32Array) => Partition;

/** What differs between a table and arrays. */
export interface ColumnReader {
  /** The numbers of a column on these rows. Those of a table may be text. */
  numbersOf(name: string, column: Column, rows: Int32Array): Float64Array;
  /** How messages name a row, given its index in the caller's data. */
  describeRow(index: number): string;
}

/** Numbers the groups of some ids once for each set of rows, though they be both absorbed and clustered by. */
export function groupReader(): GroupsOf {
  const known: { ids: readonly Named[]; rows: Int32Array; groups: Partition }[] = [];
  return (ids, rows) => {
    const isSame = (other: readonly Named[]): boolean =>
      other.length === ids.length && other.every(({ column }, at) => column === ids[at].column);
    const groups =
      known.find((one) => one.rows === rows && isSame(one.ids))?.groups ??
      ids.map(({ name, column }) => partitionOf(name, column, rows)).reduce(intersect);
    known.push({ ids, rows, groups });
    return { ...groups, name: ids.map(({ name }) => name).join(":") };
  };
}

export function withTrend(
  groups: Partition,
  variable: Named | undefined,
  rows: Int32Array,
  { numbersOf, describeRow }: ColumnReader,
): Partition & AbsorbedEffect {
  if (!variable) return groups;
  const name = `${groups.name}[${variable.name}]`;
  // A copy, since a prepared design outlives the caller's array.
  const trend = numbersOf(variable.name, variable.column, rows).slice();
  const bad = trend.findIndex((value) => !(Math.abs(value) < 1e70));
  if (bad < 0) return { ...groups, name, trend };
  throw new DataError(
    "out-of-range",
    `The trend of ${name} is ${trend[bad]} at ${describeRow(rows[bad])}. It must be finite, and small enough to square.`,
  );
}
