// Finds the pages that hyparquet would decode to wrong values without an error. The layouts are in "Encodings" of the
// Parquet format's documentation.
import type { AsyncBuffer, ColumnMetaData, Compressors, SchemaElement } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { viewOf } from "./dictionary.js";

/** The library unpacks indices through a 32-bit word, of which up to 7 bits are left from the index before. */
const WIDEST_INDEX = 25;

/** The name of what cannot be read in this chunk of a flat column, if anything. */
export async function misreadEncoding(
  file: AsyncBuffer,
  chunk: ColumnMetaData,
  element: SchemaElement,
  compressors: Compressors,
): Promise<string | undefined> {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const bytes = new Uint8Array(await file.slice(start, start + Number(chunk.total_compressed_size)));
  const reader = { view: viewOf(bytes), offset: 0 };
  const hasLevels = element.repetition_type !== "REQUIRED";
  for (let left = Number(chunk.num_values); left > 0 && reader.offset < bytes.length - 1; ) {
    const header = parquetHeader(reader);
    const { data_page_header: v1, data_page_header_v2: v2, compressed_page_size: packedSize } = header;
    if (!(packedSize >= 0)) throw new Error("a page has no size");
    const packed = bytes.subarray(reader.offset, reader.offset + packedSize);
    reader.offset += packedSize;
    const page = v1 ?? v2;
    if (!page) continue;
    left -= page.num_values;
    // The library takes all levels for RLE.
    if (hasLevels && v1?.definition_level_encoding === "BIT_PACKED") return "the deprecated BIT_PACKED levels";
    if (!page.encoding.endsWith("_DICTIONARY") || (v2 && v2.num_nulls === v2.num_values)) continue;
    // The width is the byte after the levels, which version 2 stores unpacked and version 1 with their length.
    const levels = v2 ? v2.definition_levels_byte_length + v2.repetition_levels_byte_length : 0;
    const codec = v2?.is_compressed === false ? "UNCOMPRESSED" : chunk.codec;
    const plain = decompressPage(packed.subarray(levels), header.uncompressed_page_size - levels, codec, compressors);
    const width = plain[v1 && hasLevels ? 4 + viewOf(plain).getUint32(0, true) : 0];
    if (width > WIDEST_INDEX) return `dictionary indices of ${width} bits`;
  }
  return undefined;
}
