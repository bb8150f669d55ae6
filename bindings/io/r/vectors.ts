// The cells of R's serialized vectors, which are big-endian.
import type { ByteReader } from "../byte-reader.js";
import { ByteDictionary, viewOf } from "../dictionary.js";
import type { CodedTexts, RNumbers, RStrings } from "./objects.js";

const NA_INTEGER = -(2 ** 31);
const NA_LENGTH = -1;
const CHARSXP = 9;
const LATIN1_FLAG = 1 << 14;
const UTF8_FLAG = 1 << 15;

/** Lengths from 2³¹ up follow a -1. */
export function readLength(file: ByteReader): number {
  const length = file.int32();
  return length === -1 ? file.int64() : length;
}

export function readNumbers(file: ByteReader, type: RNumbers["type"]): RNumbers {
  const length = readLength(file);
  const view = viewOf(file.bytes(length * (type === "double" ? 8 : 4)));
  const numbers = (): Float64Array => {
    const cells = new Float64Array(length);
    if (type === "double") for (let at = 0; at < length; at++) cells[at] = view.getFloat64(8 * at);
    else {
      for (let at = 0; at < length; at++) {
        const value = view.getInt32(4 * at);
        cells[at] = value === NA_INTEGER ? Number.NaN : value;
      }
    }
    return cells;
  };
  return { type, length, numbers, ...(type === "double" && { bits: view }) };
}

/** A string's flags mark it as UTF-8 or Latin-1, or leave it in the encoding of the session that wrote it. */
export type Decoders = Record<"native" | "utf8" | "latin1", { decode(bytes: Uint8Array): string }>;

/** Each string is its flags, its length and its bytes. */
export class StringReader {
  private readonly file: ByteReader;
  private readonly decoders: Decoders;

  constructor(file: ByteReader, decoders: Decoders) {
    this.file = file;
    this.decoders = decoders;
  }

  one(): string {
    const start = this.file.position;
    this.pass(this.file);
    return this.decode(this.file.all.subarray(start, this.file.position));
  }

  vector(): RStrings {
    const { file } = this;
    const length = readLength(file);
    file.require(8 * length);
    const start = file.position;
    for (let at = 0; at < length; at++) this.pass(file);
    const stored = file.all.subarray(start, file.position);
    return { type: "character", length, coded: () => this.encode(file.over(stored), length) };
  }

  /** Gives whether the string is NA. */
  private pass(from: ByteReader): boolean {
    if ((from.int32() & 0xff) !== CHARSXP) throw from.damaged(`no text starts at byte ${from.position - 4}`);
    const length = from.int32();
    if (length !== NA_LENGTH) from.skip(length);
    return length === NA_LENGTH;
  }

  private encode(stored: ByteReader, rows: number): CodedTexts {
    const bounds = new Int32Array(2 * rows);
    const isNA = new Uint8Array(rows);
    for (let row = 0; row < rows; row++) {
      bounds[2 * row] = stored.position;
      isNA[row] = Number(this.pass(stored));
      bounds[2 * row + 1] = stored.position + 1;
    }
    const dictionary = new ByteDictionary();
    const codes = new Int32Array(rows);
    dictionary.encode({ view: stored.view, bounds, stride: 2, rows }, 0, 0, rows, codes);
    for (let row = 0; row < rows; row++) if (isNA[row]) codes[row] = -1;
    return { codes, texts: dictionary.entries().map((entry) => this.decode(entry)) };
  }

  private decode(string: Uint8Array): string {
    const flags = viewOf(string).getInt32(0);
    const encoding = flags & UTF8_FLAG ? "utf8" : flags & LATIN1_FLAG ? "latin1" : "native";
    return this.decoders[encoding].decode(string.subarray(8));
  }
}
