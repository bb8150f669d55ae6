import type { Column } from "../../table/column.js";
import { interpretColumn } from "../cells/interpret.js";
import { LabelDecoder } from "../decode-text.js";
import type { Contents, Reading } from "../reading.js";
import { CHUNK_BYTES, type Chunks, type Input, peek } from "../source.js";
import { ColumnBuilder } from "./column-builder.js";
import { asciiCompatible } from "./encoding.js";
import { guessLayout, type Layout } from "./layout.js";
import { RowReader, requireRowBytes } from "./rows.js";

/** One pass over the bytes, holding only the chosen columns. */
export async function readDelimited(input: Input, reading: Reading): Promise<Contents> {
  const { quotes = true, text = [] } = reading.options;
  const decoder = new LabelDecoder(reading);
  const { chunks, encoding } = asciiCompatible(input, reading);
  const [layout, all] = await readLayout(chunks, CHUNK_BYTES, decoder, reading);
  const { mark, quotesMarkText, columns, delimiter, headerLine } = layout;
  const names = columns.map(({ name }) => name);
  const chosen = reading.choose(names);
  const conventions = { mark, quotes, quotesMarkText, decoder };
  const builders = chosen.map(({ name }) => new ColumnBuilder(conventions, text.includes(name)));
  const fields = chosen.map(({ index }) => columns[index].index);
  const rows = new RowReader(layout, fields, builders, reading);
  await rows.readAll(all, encoding === undefined ? input.size : undefined);
  const table = new Map<string, Column>();
  for (const [at, { name }] of chosen.entries()) {
    const column = interpretColumn(name, builders[at].finish(), mark, reading);
    if (column) table.set(name, column);
  }
  const dialect = { delimiter, decimal: mark.usual, encoding: encoding ?? decoder.encoding, skip: headerLine - 1 };
  return { table, rows: rows.count, names, dialect };
}

/** Looks at exactly `size` bytes, or more if they hold few rows, so no guess depends on how a stream was cut. */
async function readLayout(
  chunks: Chunks,
  size: number,
  decoder: LabelDecoder,
  reading: Reading,
): Promise<[Layout, Chunks]> {
  const [head, all] = await peek(chunks, size);
  const layout = guessLayout(head.subarray(0, size), head.length < size, decoder, reading);
  if (layout) return [layout, all];
  requireRowBytes("its first rows have", size + 1, reading);
  return readLayout(all, 4 * size, decoder, reading);
}
