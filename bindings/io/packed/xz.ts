// xz, decoded by XZ Embedded. The layout of the index is in "The .xz File Format", sections 2.1.2 and 4.
import xz from "xz-decompress";
import { total } from "../../arrays.js";
import { LIMITS } from "../../limits.js";
import { ByteReader } from "../byte-reader.js";
import type { Reading } from "../reading.js";
import { type Chunks, type Input, startsWith, webChunks } from "../source.js";

/** Of a stream's header, and of its footer. */
const FRAME_BYTES = 12;

interface Stream {
  packed: Uint8Array;
  size: number;
}

export async function* unxz(input: Input, reading: Reading): Chunks {
  const file = await ByteReader.open(input, "xz", reading);
  const streams = listStreams(file);
  reading.requireBytes("it unpacks to", total(streams.map(({ size }) => size)), LIMITS.gzipBytes, "Unpack it first.");
  for (const { packed, size } of streams) {
    const source = new ReadableStream<Uint8Array>({
      start(controller) {
        controller.enqueue(packed);
        controller.close();
      },
    });
    let left = size;
    for await (const chunk of webChunks(new xz.XzReadableStream(source), (error) =>
      reading.decodingError("xz", error),
    )) {
      left -= chunk.length;
      if (left < 0) throw file.damaged("it is larger than it declares");
      yield chunk;
    }
  }
}

/** A file may join several streams, and the library would stop after the first. Each is found from its end. */
function listStreams(file: ByteReader): Stream[] {
  file.littleEndian = true;
  const streams: Stream[] = [];
  for (let end = file.all.length; end > 0; ) {
    while (end >= 4 && file.view.getInt32(end - 4) === 0) end -= 4;
    if (end < 2 * FRAME_BYTES || !startsWith(file.all.subarray(end - 2), "YZ"))
      throw file.damaged("its end is missing");
    file.seek(end - 8);
    let start = end - FRAME_BYTES - 4 * (file.uint32() + 1);
    file.seek(start + 1);
    let size = 0;
    for (let blocks = varint(file); blocks > 0; blocks--) {
      start -= 4 * Math.ceil(varint(file) / 4);
      size += varint(file);
    }
    start -= FRAME_BYTES;
    file.seek(start);
    streams.push({ packed: file.bytes(end - start), size });
    end = start;
  }
  return streams.reverse();
}

function varint(file: ByteReader): number {
  let value = 0;
  for (let shift = 0; shift < 63; shift += 7) {
    const [byte] = file.bytes(1);
    value += (byte & 0x7f) * 2 ** shift;
    if (byte < 0x80) return value;
  }
  throw file.damaged("a size in its index has no end");
}
