import type { Warning } from "../errors.js";
import type { Column } from "../table/column.js";
import { detectFormat } from "./detect.js";
import { checkReadOptions, type FileFormat, type ReadOptions } from "./options.js";
import { unpack } from "./packed/unpack.js";
import { type Contents, Reading, type ReadResult } from "./reading.js";
import { type Input, openSource, type Source } from "./source.js";

type Reader = (input: Input, reading: Reading) => Promise<Contents>;

const READERS: Record<FileFormat, () => Promise<Reader>> = {
  delimited: async () => (await import("./delimited/read.js")).readDelimited,
  stata: async () => (await import("./stata/read.js")).readStata,
  r: async () => (await import("./r/read.js")).readR,
  spss: async () => (await import("./spss/read.js")).readSpss,
  parquet: async () => (await import("./parquet.js")).readParquet,
  arrow: async () => (await import("./arrow/read.js")).readArrow,
  xlsx: async () => (await import("./xlsx/read.js")).readXlsx,
};

/** Reads delimited text, Stata, R, SPSS, Parquet, Arrow or xlsx, packed or not. The content tells the format. */
export async function readTable(source: Source, options: ReadOptions = {}): Promise<ReadResult> {
  checkReadOptions(options);
  const reading = new Reading(options, options.name ?? (source as Partial<File> | null)?.name ?? "the file");
  let input = await openSource(source, reading);
  try {
    input = await unpack(input, reading);
    if (input.head.length === 0) throw reading.error("it is empty.");
    const format = options.format ?? detectFormat(input.head, reading);
    const read = await READERS[format]();
    const contents = await read(input, reading);
    return { labels: {}, ...contents, table: withFaults(contents, reading.faults), format, warnings: reading.warnings };
  } finally {
    await input.chunks.return();
  }
}

function withFaults({ table, names, rows }: Contents, faults: ReadonlyMap<string, Warning>): Map<string, Column> {
  if (faults.size === 0) return table;
  const codes = new Int32Array(rows).fill(-1);
  return new Map(
    names.flatMap((name) => {
      const fault = faults.get(name);
      const column = fault ? { codes, levels: [], fault } : table.get(name);
      return column ? [[name, column]] : [];
    }),
  );
}
