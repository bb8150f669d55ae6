import { viewOf } from "./dictionary.js";
import type { Reading } from "./reading.js";
import { allBytes, type Input } from "./source.js";

/** A position in a binary file. Every length is checked against what is left before anything is allocated. */
export class FilePosition {
  position = 0;
  littleEndian = false;
  readonly reading: Reading;
  protected readonly kind: string;
  private readonly size: number;

  constructor(size: number, kind: string, reading: Reading) {
    this.size = size;
    this.kind = kind;
    this.reading = reading;
  }

  get left(): number {
    return this.size - this.position;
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
}

/** Reads a file that is held in memory. */
export class ByteReader extends FilePosition {
  readonly all: Uint8Array;
  readonly view: DataView;

  constructor(bytes: Uint8Array, kind: string, reading: Reading) {
    super(bytes.length, kind, reading);
    this.all = bytes;
    this.view = viewOf(bytes);
  }

  static async open(input: Input, kind: string, reading: Reading): Promise<ByteReader> {
    return new ByteReader(await allBytes(input, reading, "Save fewer columns, or use Parquet or CSV."), kind, reading);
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
