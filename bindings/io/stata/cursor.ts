import { LIMITS } from "../../limits.js";
import { FilePosition } from "../byte-reader.js";
import type { Reading } from "../reading.js";
import { CHUNK_BYTES, type RandomAccess, startsWith } from "../source.js";

/** Reads a Stata file in order, holding only a window of it. */
export class Cursor extends FilePosition {
  private readonly file: RandomAccess;
  private window: Uint8Array = new Uint8Array(0);
  private windowStart = 0;

  constructor(file: RandomAccess, reading: Reading) {
    super(file.size, "Stata", reading);
    this.file = file;
  }

  async bytes(length: number): Promise<Uint8Array> {
    const start = this.skip(length);
    if (start < this.windowStart || this.position > this.windowStart + this.window.length) {
      this.reading.requireBytes("one part of it has", length, LIMITS.unpackedBytes, "Save it with fewer variables.");
      this.window = await this.file.read(start, start + Math.max(length, CHUNK_BYTES));
      this.windowStart = start;
    }
    return this.window.subarray(start - this.windowStart, this.position - this.windowStart);
  }

  async unsigned(length: number): Promise<number> {
    return unsignedAt(await this.bytes(length), 0, length, this.littleEndian);
  }

  /** `count` fields of one width. */
  async fields(count: number, width: number): Promise<Uint8Array[]> {
    const bytes = await this.bytes(count * width);
    return Array.from({ length: count }, (_, at) => bytes.subarray(at * width, (at + 1) * width));
  }

  /** Passes the tag if it comes next. */
  async accept(tag: string): Promise<boolean> {
    if (tag.length > this.left) return false;
    if (startsWith(await this.bytes(tag.length), tag)) return true;
    this.position -= tag.length;
    return false;
  }

  async expect(tag: string): Promise<void> {
    this.require(tag.length);
    if (!(await this.accept(tag))) throw this.damaged(`${tag} is not at byte ${this.position}`);
  }
}

export function unsignedAt(bytes: Uint8Array, start: number, length: number, littleEndian: boolean): number {
  let value = 0;
  for (let at = 0; at < length; at++) value = 256 * value + bytes[start + (littleEndian ? length - 1 - at : at)];
  return value;
}

/** Text ends at its first zero byte. What follows is left over from earlier values. */
export function untilZero(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}
