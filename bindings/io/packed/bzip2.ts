/// <reference path="./unbzip2-stream.d.ts" />
import bzip2 from "unbzip2-stream/lib/bzip2.js";
import { LIMITS } from "../../limits.js";
import { ByteReader } from "../byte-reader.js";
import { enlarged } from "../dictionary.js";
import type { Reading } from "../reading.js";
import { CHUNK_BYTES, type Chunks, type Input } from "../source.js";

/** Unpacks a block at a time, through every stream of the file. The library checks each checksum. */
export async function* bunzip2(input: Input, reading: Reading): Chunks {
  const file = await ByteReader.open(input, "bzip2", reading);
  const bits = bitReader(file);
  let block = new Uint8Array(CHUNK_BYTES);
  let length = 0;
  let size = 0;
  const write = (byte: number): void => {
    if (length === block.length) block = enlarged(block, 2 * length);
    block[length++] = byte;
  };
  while (file.left > 0) {
    const work = new Int32Array(100_000 * (await reading.decoding("bzip2", () => bzip2.header(bits))));
    for (let crc: number | null = 0; crc !== null; length = 0) {
      const before: number = crc;
      crc = await reading.decoding("bzip2", () => bzip2.decompress(bits, write, work, work.length, before));
      size += length;
      reading.requireBytes("it unpacks to", size, LIMITS.gzipBytes, "Unpack it first.");
      yield block.subarray(0, length);
    }
  }
}

/** The highest bit comes first. Unlike the library's own reader, it stops at the end of the file. */
function bitReader(file: ByteReader): (count: number | null) => number {
  let byte = 0;
  let held = 0;
  return (count) => {
    if (count === null) held = 0;
    let value = 0;
    for (let wanted = count ?? 0; wanted > 0; ) {
      if (held === 0) {
        byte = file.all[file.skip(1)];
        held = 8;
      }
      const taken = Math.min(wanted, held);
      held -= taken;
      wanted -= taken;
      value = (value << taken) | ((byte >> held) & ((1 << taken) - 1));
    }
    return value;
  };
}
