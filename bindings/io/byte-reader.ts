import { LIMITS } from "../limits.js";
import { viewOf } from "./dictionary.js";
import type { Reading } from "./reading.js";
import type { Input } from "./source.js";

/** Reads on through bytes in memory. Every length is checked against what is left before anything is allocated. */
export class ByteReader {
  position = 0;
  littleEndian = false;
  readonly all: Uint8Array;
  readonly view: DataView;
  readonly reading: Reading;
  private readonly kind: string;

  constructor(bytes: Uint8Array, kind: string, reading: Reading) {
    this.all = bytes;
    this.view = viewOf(bytes);
    this.kind = kind;
    this.reading = reading;
  }

  static async open(input: Input, kind: string, reading: Reading): Promise<ByteReader> {
    const { size, read } = await input.whole();
    reading.requireBytes("it has", size, LIMITS.unpackedBytes, "Save fewer columns, or use Parquet or CSV.");
    return new ByteReader(await read(0, size), kind, reading);
  }

  get left(): number {
    return this.all.length - this.position;
  }

  damaged(problem: string): Error {
    return this.reading.error(`it is not a whole, valid ${this.kind} file (${problem}). Copy or save it again.`);
  }

  require(length: number): void {
    if (!(length >= 0)) throw this.damaged(`a length before byte ${this.position} is negative`);
    if (length > this.left) throw this.damaged(`it ends ${length - this.left} bytes too early, or more`);
  }

  /** Gives the position before the step. */
  skip(length: number): number {
    this.require(length);
    this.position += length;
    return this.position - length;
  }

  seek(position: number): void {
    this.position = 0;
    this.skip(position);
  }

  bytes(length: number): Uint8Array {
    return this.all.subarray(this.skip(length), this.position);
  }

  /** A reader of some other bytes of the same file. */
  over(bytes: Uint8Array): ByteReader {
    const part = new ByteReader(bytes, this.kind, this.reading);
    part.littleEndian = this.littleEndian;
    return part;
  }

  uint16(): number {
    return this.view.getUint16(this.skip(2), this.littleEndian);
  }

  int32(): number {
    return this.view.getInt32(this.skip(4), this.littleEndian);
  }

  uint32(): number {
    return this.int32() >>> 0;
  }

  int64(): number {
    return Number(this.view.getBigInt64(this.skip(8), this.littleEndian));
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8), this.littleEndian);
  }
}
