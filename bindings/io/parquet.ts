import {
  type AsyncBuffer,
  type Compressors,
  type FileMetaData,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type SchemaElement,
  snappyUncompress,
} from "hyparquet";
import { total } from "../arrays.js";
import { LIMITS } from "../limits.js";
import { decimalCell, signedInteger, timeCell } from "../table/arrow.js";
import type { Cell } from "../table/column.js";
import { LabelDecoder } from "./decode-text.js";
import { unpackRawLz4 } from "./lz4.js";
import { misreadEncoding } from "./parquet-pages.js";
import type { Chosen, Contents, Reading } from "./reading.js";
import { type Input, ownBuffer } from "./source.js";
import { typedTable } from "./typed-table.js";

const UNUSABLE = ["INTERVAL", "BSON", "JSON", "GEOMETRY", "GEOGRAPHY"];
/** These mark the nulls, and hold no numbers. */
const LEVEL_ENCODINGS = ["RLE", "BIT_PACKED"];

/** Fetches only the chosen columns, one at a time. */
export async function readParquet(input: Input, reading: Reading): Promise<Contents> {
  const { size, read } = await input.whole();
  const file: AsyncBuffer = { byteLength: size, slice: async (start, end = size) => ownBuffer(await read(start, end)) };
  const metadata = await reading.decoding("Parquet", () => parquetMetadataAsync(file));
  const fields = await reading.decoding("Parquet", () => parquetSchema(metadata).children);
  const names = fields.map(({ element }) => element.name);
  if (names.some((name) => typeof name !== "string"))
    throw reading.error("a column has no name. Copy or export it again.");
  const chosen = reading.choose(names);
  return reading.decoding("Parquet", async () => {
    const wanted = new Set(chosen.map(({ name }) => name));
    const chunks = columnChunks(metadata).filter(({ path_in_schema }) => wanted.has(path_in_schema[0]));
    const rows = total(metadata.row_groups.map(({ num_rows }) => Number(num_rows)));
    const bytes = total(chunks.map((chunk) => Number(chunk.total_uncompressed_size)));
    reading.requireCells(rows, chosen.length);
    reading.requireBytes("its columns unpack to", bytes, LIMITS.unpackedBytes, "Read fewer columns.");
    const needsCodecs = chunks.some(({ codec }) => codec !== "UNCOMPRESSED" && codec !== "SNAPPY");
    const compressors = await boundedCompressors(needsCodecs, bytes);
    const decoder = new LabelDecoder(reading, reading.options.encoding);
    const cellsOf = async ({ index }: Chosen): Promise<Cell[] | undefined> => {
      const { element, children } = fields[index];
      const kind = element.logical_type?.type ?? element.converted_type ?? "";
      if (children.length > 0 || element.repetition_type === "REPEATED" || UNUSABLE.includes(kind)) return undefined;
      for (const chunk of chunks.filter(({ path_in_schema }) => path_in_schema[0] === element.name)) {
        const encoding = await misreadEncoding(file, chunk, element, compressors);
        const problem = `column "${element.name}" uses ${encoding}, which are not read. Write the file again with Arrow, as pandas does with engine="pyarrow".`;
        if (encoding) throw reading.error(problem, "unsupported-format");
      }
      return readCells({ file, metadata, compressors, decoder }, element);
    };
    const isSingle = ({ index }: Chosen): boolean => fields[index].element.type === "FLOAT";
    const table = await typedTable(chosen, rows, reading, cellsOf, isSingle);
    return { table, rows, names, dialect: {} };
  });
}

const columnChunks = ({ row_groups }: FileMetaData) =>
  row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data ?? []));

/** A page that claims more bytes than all the columns have is refused before they are allocated. */
async function boundedCompressors(needsCodecs: boolean, most: number): Promise<Compressors> {
  const SNAPPY = (packed: Uint8Array, length: number): Uint8Array => {
    const page = new Uint8Array(length);
    snappyUncompress(packed, page);
    return page;
  };
  const all = {
    ...(needsCodecs && (await import("hyparquet-compressors")).compressors),
    SNAPPY,
    LZ4_RAW: unpackRawLz4,
  };
  return Object.fromEntries(
    Object.entries(all).map(([codec, unpack]) => [
      codec,
      (packed: Uint8Array, length: number) => {
        if (length > most) throw new Error("a page is larger than its column");
        return unpack(packed, length);
      },
    ]),
  );
}

interface Opened {
  file: AsyncBuffer;
  metadata: FileMetaData;
  compressors: Compressors;
  decoder: LabelDecoder;
}

async function readCells({ decoder, ...opened }: Opened, element: SchemaElement): Promise<Cell[]> {
  const logical = element.logical_type;
  const isDecimal = element.converted_type === "DECIMAL" || logical?.type === "DECIMAL";
  const scale = logical?.type === "DECIMAL" ? logical.scale : (element.scale ?? 0);
  // The library would round decimals to doubles, and so merge long ids.
  if (isDecimal) element.converted_type = undefined;
  if (logical?.type === "DATE") element.converted_type = "DATE";
  const isWidened = widenUnsignedDeltas(opened.metadata, element);
  const pages: { rowStart: number; columnData: ArrayLike<unknown> }[] = [];
  await parquetRead({
    ...opened,
    columns: [element.name],
    utf8: !isDecimal,
    parsers: {
      timestampFromMicroseconds: (ticks: bigint) => timeCell(ticks, 1e6),
      timestampFromNanoseconds: (ticks: bigint) => timeCell(ticks, 1e9),
      stringFromBytes: (bytes: Uint8Array) => bytes && decoder.decode(bytes),
    },
    onChunk: (page) => pages.push(page),
  });
  const cells: Cell[] = [];
  for (const { columnData } of pages.sort((a, b) => a.rowStart - b.rowStart)) {
    for (let at = 0; at < columnData.length; at++) {
      const cell = columnData[at] as number | bigint | Uint8Array | null | undefined;
      if (!(isDecimal || isWidened) || cell === null || cell === undefined) cells.push(cell as Cell);
      else if (isWidened) cells.push(typeof cell === "bigint" ? Number(BigInt.asUintN(32, cell)) : Number(cell) >>> 0);
      else cells.push(decimalCell(cell instanceof Uint8Array ? signedInteger(cell) : BigInt(cell), scale));
    }
  }
  return cells;
}

/**
 * DuckDB starts a page of unsigned 32-bit deltas with a value of up to 33 bits, and the library drops the top one.
 * Deltas are written alike at either width, so such chunks are read as 64-bit, and the caller keeps the low 32 bits.
 */
function widenUnsignedDeltas(metadata: FileMetaData, element: SchemaElement): boolean {
  const logical = element.logical_type;
  const isUnsigned = logical?.type === "INTEGER" ? !logical.isSigned : element.converted_type === "UINT_32";
  if (element.type !== "INT32" || !isUnsigned) return false;
  const chunks = columnChunks(metadata)
    .filter(({ path_in_schema }) => path_in_schema[0] === element.name)
    .filter(({ encodings }) => encodings.filter((name) => !LEVEL_ENCODINGS.includes(name)).every(isDelta))
    .filter(({ encodings }) => encodings.some(isDelta));
  if (chunks.length === 0) return false;
  for (const chunk of chunks) chunk.type = "INT64";
  element.converted_type = undefined;
  element.logical_type = undefined;
  return true;
}

const isDelta = (encoding: string): boolean => encoding === "DELTA_BINARY_PACKED";
