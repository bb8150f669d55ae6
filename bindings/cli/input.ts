import { closeSync, createReadStream, fstatSync, openSync, readSync } from "node:fs";
import { type Command, Option } from "commander";
import { DataError, UsageError } from "../errors.js";
import { FILE_FORMATS, GUESS_OPTIONS, type ReadOptions } from "../io/options.js";
import { readTable } from "../io/read-table.js";
import type { ReadResult } from "../io/reading.js";
import type { BlobLike } from "../io/source.js";
import { unreadable } from "./file-faults.js";
import { number, pickFlags } from "./flags.js";

const CHARACTERS = new Map([
  ["tab", "\t"],
  ["\\t", "\t"],
  ["comma", ","],
  ["semicolon", ";"],
  ["bar", "|"],
  ["space", " "],
  ["point", "."],
]);

const character = (text: string): string => CHARACTERS.get(text) ?? text;
const list = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(",").map((item) => item.trim()),
];

export function addInputFlags(command: Command): void {
  command
    .argument(
      "<file>",
      "CSV or other delimited text, Stata, R, SPSS, Parquet, Arrow or xlsx, packed or not; - is standard input",
    )
    .optionsGroup("Reading the file (each is guessed unless given):")
    .addOption(new Option("--input-format <format>", "of the file").choices(FILE_FORMATS))
    .option("--delimiter <character>", "one character, or tab, comma, semicolon, bar or space", character)
    .option("--decimal <mark>", "point or comma", character)
    .option("--encoding <name>", "such as utf-8, utf-16le or windows-1250")
    .option("--skip <lines>", "how many lines are above the header", number)
    .option("--no-quotes", "read double quotes as plain text")
    .option("--missing <texts>", "what stands for a missing value, as NA,-99, in place of the usual list", list)
    .option("--text <columns>", "columns to keep as text, exactly as written", list)
    .option("--sheet <name|number>", "of a workbook, or the data frame of an .RData file");
}

/** Reads the columns that `choose` picks from the file's header, or all of them. */
export async function readInput(
  path: string,
  flags: Record<string, unknown>,
  choose?: (names: string[]) => string[],
): Promise<ReadResult> {
  const name = path === "-" ? "standard input" : path;
  const format = flags.inputFormat as ReadOptions["format"];
  const options = { ...pickFlags<ReadOptions>(flags, GUESS_OPTIONS), name, format, columns: choose };
  try {
    if (path !== "-") return await readPath(path, options);
    if (process.stdin.isTTY) throw new UsageError("bad-source", "Nothing is piped to standard input. Name a file.");
    return await readTable(process.stdin, options);
  } catch (error) {
    const fault = error as NodeJS.ErrnoException;
    throw fault.syscall === undefined ? error : unreadable(name, fault);
  }
}

async function readPath(path: string, options: ReadOptions): Promise<ReadResult> {
  const descriptor = openSync(path, "r");
  const stats = fstatSync(descriptor);
  // A pipe, as from <(command), has no size and can only be read in order. The stream closes it.
  if (!stats.isFile()) return readTable(createReadStream(path, { fd: descriptor }), options);
  try {
    return await readTable(fileAsBlob(descriptor, stats.size), options);
  } finally {
    closeSync(descriptor);
  }
}

/** Node's own openAsBlob() is experimental, and slower to start. */
function fileAsBlob(descriptor: number, size: number): BlobLike {
  const read = (start: number, end: number): ArrayBuffer => {
    const bytes = new Uint8Array(Math.max(0, end - start));
    for (let filled = 0; filled < bytes.length; ) {
      const count = readSync(descriptor, bytes, filled, bytes.length - filled, start + filled);
      if (count === 0) throw new DataError("unreadable-file", "The file became shorter while it was read. Try again.");
      filled += count;
    }
    return bytes.buffer;
  };
  return { size, slice: (start, end) => ({ arrayBuffer: async () => read(start, end) }) };
}
