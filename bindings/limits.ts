import { grouped, LimitError } from "./errors.js";

/** Far above real use. They turn a slip in the terms, or a damaged file, into a quick refusal. */
export const LIMITS = {
  /** Columns of one set of terms, after expansion. */
  columns: 500_000,
  /** Brackets and operators inside one another. */
  nesting: 100,
  /** The degree of poly(). */
  degree: 50,
  /** Rows times columns read from a file. */
  cells: 1_000_000_000,
  /** Different texts in one column of a file. A Map holds no more. */
  levels: 2 ** 24,
  /** One row of delimited text. */
  rowBytes: 2 ** 26,
  /** What is unpacked or gathered in memory: an Arrow file, or the chosen columns of a Parquet file. */
  unpackedBytes: 2_000_000_000,
  /** The XML of a workbook, which must fit in a string. */
  workbookBytes: 500_000_000,
  /** What comes out of gzip. Text passes through, and is not held. */
  gzipBytes: 50_000_000_000,
} as const;

export function requireColumns(count: number, what: string): void {
  if (count <= LIMITS.columns) return;
  const size = count < 1e15 ? grouped(Math.round(count)) : count.toExponential(1);
  throw new LimitError(
    "too-many-columns",
    `${what} would make at least ${size} columns, and the limit is ${grouped(LIMITS.columns)}. Use fewer variables, levels or interactions.`,
  );
}

/** The most that WebAssembly can address, less a page so that no end address wraps round to zero. */
export const HEAP_LIMIT = 2 ** 32 - 65536;

/** Refuses a job that cannot fit, before any of it is allocated. */
export function requireRoom(bytes: number, what: string, mend: string): void {
  if (bytes <= HEAP_LIMIT) return;
  throw new LimitError(
    "too-large",
    `${what} needs ${(bytes / 1e9).toFixed(1)} GB, and WebAssembly can address 4.3 GB. ${mend}`,
  );
}
