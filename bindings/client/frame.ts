// The columns that the Python package sends: a line of JSON that describes one, and then its bytes, little-endian.
import { timeCell } from "../table/arrow.js";
import type { ColumnInput } from "../table/column.js";

export type ColumnHeader = { bytes: number } & (
  | { type: "float64" | "unsupported" }
  /** 64-bit counts since 1970. */
  | { type: "times"; perSecond: number }
  /** 32-bit indices into `levels`. Periods come with `values`, and long ids are `numeric`: their levels spell them. */
  | { type: "codes"; levels: string[]; values?: number[]; numeric?: boolean; categorical?: boolean }
);

const NOT_A_TIME = -(2n ** 63n);

export function frameColumn(header: ColumnHeader, buffer: ArrayBuffer): ColumnInput | undefined {
  if (header.type === "float64") return new Float64Array(buffer);
  if (header.type === "times") {
    const { perSecond } = header;
    return Array.from(new BigInt64Array(buffer), (ticks) => (ticks === NOT_A_TIME ? null : timeCell(ticks, perSecond)));
  }
  if (header.type !== "codes") return undefined;
  const { levels, numeric, values = numeric ? levels.map(Number) : undefined, categorical } = header;
  // The empty text is missing, as it is in a file.
  const codes = new Int32Array(buffer).map((code) => (levels[code] === "" ? -1 : code));
  return { codes, levels, values, categorical };
}
