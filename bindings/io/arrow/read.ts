import {
  CompressionType,
  type DataType,
  Precision,
  setCompressionCodec,
  type Table,
  Type,
  tableFromIPC,
} from "@uwdata/flechette";
import { decompress as unpackZstd } from "fzstd";
import { LIMITS } from "../../limits.js";
import { type ArrowColumn, arrowCells } from "../../table/arrow.js";
import { unpackLz4 } from "../lz4.js";
import type { Contents, Reading } from "../reading.js";
import { allBytes, type Input, ownBuffer, startsWith } from "../source.js";
import { typedTable } from "../typed-table.js";
import { withDictionariesFirst } from "./dictionaries.js";
import { verifyArrow } from "./verify.js";

const REMEDY = "Save fewer columns, or use Parquet.";

/** Arrow's file format (Feather 2) and its stream format. */
export async function readArrow(input: Input, reading: Reading): Promise<Contents> {
  // Typed views need the alignment that a buffer of its own gives.
  const bytes = new Uint8Array(ownBuffer(await allBytes(input, reading, REMEDY)));
  const arrow = await reading.decoding("Arrow", () => decode(bytes, reading));
  const names = arrow.schema.fields.map(({ name }) => name);
  const chosen = reading.choose(names);
  const rows = arrow.numRows;
  if (arrow.children.some(({ length }) => length !== rows))
    throw reading.error("its columns differ in length. Copy or export it again.");
  reading.requireCells(rows, chosen.length);
  const table = await reading.decoding("Arrow", () =>
    typedTable(
      chosen,
      rows,
      reading,
      async ({ name, index }) => arrowCells(name, arrow.getChildAt(index) as unknown as ArrowColumn),
      ({ index }) => isSingle(arrow.schema.fields[index].type),
    ),
  );
  return { table, rows, names, dialect: {} };
}

function isSingle(type: DataType): boolean {
  if (type.typeId === Type.Dictionary) return isSingle(type.dictionary);
  return type.typeId === Type.Float && type.precision === Precision.SINGLE;
}

function decode(bytes: Uint8Array, reading: Reading): Table {
  const layout = verifyArrow(bytes);
  if (!layout && !startsWith(bytes.subarray(-8), "\xff\xff\xff\xff\0\0\0\0")) {
    reading.warn("no-end-marker", "The Arrow stream has no end marker. Check that no rows are missing.");
  }
  let unpacked = 0;
  const register = (type: 0 | 1, unpack: (packed: Uint8Array, length: number) => Uint8Array): void =>
    setCompressionCodec(type, {
      decode(packed, length) {
        unpacked += length;
        reading.requireBytes("it unpacks to", unpacked, LIMITS.unpackedBytes, REMEDY);
        return unpack(packed, length);
      },
      encode: (plain) => plain,
    });
  register(CompressionType.LZ4_FRAME, unpackLz4);
  register(CompressionType.ZSTD, (packed, length) => unpackZstd(packed, new Uint8Array(length)));
  return tableFromIPC(layout ? withDictionariesFirst(bytes, layout) : bytes, { useBigInt: true });
}
