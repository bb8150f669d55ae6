// The cases of a .sav file: plain, as bytecode, or in a .zsav file as bytecode in zlib blocks.
import { total } from "../../arrays.js";
import { LIMITS } from "../../limits.js";
import type { ByteReader } from "../byte-reader.js";
import { viewOf } from "../dictionary.js";
import { gunzip } from "../gzip.js";
import type { Chunks } from "../source.js";
import { type Records, SLOT_BYTES } from "./records.js";

export const SYSTEM_MISSING = -Number.MAX_VALUE;

/** Any other code is a whole number plus the bias. */
const CODE = { padding: 0, end: 252, literal: 253, spaces: 254, missing: 255 } as const;
const SPACES = 0x20202020;

/** Holds one case at a time. */
export class Cases {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  private readonly data: ByteReader;
  private readonly records: Records;
  /** Codes come in blocks of eight, each followed by its literal slots. */
  private nextCode = 0;
  private codesEnd = 0;

  constructor(data: ByteReader, records: Records) {
    this.data = data.over(data.all.subarray(data.position));
    this.records = records;
    this.bytes = new Uint8Array(records.slots * SLOT_BYTES);
    this.view = viewOf(this.bytes);
  }

  /** Gives whether there was another case. */
  advance(): boolean {
    if (this.records.compression !== "none") return this.expand();
    if (this.data.left === 0) return false;
    this.bytes.set(this.data.bytes(this.bytes.length));
    return true;
  }

  private expand(): boolean {
    const { data, view } = this;
    for (let at = 0; at < this.bytes.length; at += SLOT_BYTES) {
      const code = this.code();
      if (code === CODE.end) {
        if (at > 0) throw data.damaged("it ends within a case");
        return false;
      }
      if (code === CODE.literal) {
        const from = data.skip(SLOT_BYTES);
        view.setInt32(at, data.view.getInt32(from));
        view.setInt32(at + 4, data.view.getInt32(from + 4));
      } else if (code === CODE.spaces) {
        view.setInt32(at, SPACES);
        view.setInt32(at + 4, SPACES);
      } else view.setFloat64(at, code === CODE.missing ? SYSTEM_MISSING : code - this.records.bias, data.littleEndian);
    }
    return true;
  }

  private code(): number {
    const { data } = this;
    for (;;) {
      if (this.nextCode === this.codesEnd) {
        if (data.left === 0) return CODE.end;
        this.nextCode = data.skip(8);
        this.codesEnd = data.position;
      }
      const code = data.all[this.nextCode++];
      if (code !== CODE.padding) return code;
    }
  }
}

export function countCases(data: ByteReader, records: Records): number {
  if (records.rows >= 0) {
    // A slot takes a byte at the least.
    data.require(records.rows * records.slots);
    return records.rows;
  }
  let rows = 0;
  for (const cases = new Cases(data, records); cases.advance(); ) rows++;
  return rows;
}

/** A trailer lists the blocks of a .zsav file, with their sizes. */
export async function inflateBlocks(file: ByteReader): Promise<ByteReader> {
  file.skip(8);
  file.seek(file.int64() + 20);
  const count = file.int32();
  file.require(24 * count);
  const blocks = Array.from({ length: count }, () => {
    file.skip(8);
    return { start: file.int64(), size: file.uint32(), packedSize: file.uint32() };
  });
  const declared = total(blocks.map(({ size }) => size));
  file.reading.requireBytes("it unpacks to", declared, LIMITS.unpackedBytes, "Save it with fewer variables.");
  const bytecode = new Uint8Array(declared);
  let at = 0;
  for (const { start, size, packedSize } of blocks) {
    file.seek(start);
    const end = at + size;
    for await (const chunk of gunzip(once(file.bytes(packedSize)), file.reading, "SPSS", "deflate")) {
      if (at + chunk.length > end) throw file.damaged("a block is larger than it declares");
      bytecode.set(chunk, at);
      at += chunk.length;
    }
    if (at < end) throw file.damaged("a block is smaller than it declares");
  }
  return file.over(bytecode);
}

async function* once(bytes: Uint8Array): Chunks {
  yield bytes;
}
