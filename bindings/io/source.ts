// One interface to a file, whether it is given as bytes, a Blob or a stream.
import { UsageError } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { Reading } from "./reading.js";

/** The part of a Blob or File that is used. */
export interface BlobLike {
  readonly size: number;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

export type Source =
  Uint8Array | ArrayBuffer | BlobLike | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export type Chunks = AsyncGenerator<Uint8Array, void>;

export interface RandomAccess {
  size: number;
  read(start: number, end: number): Promise<Uint8Array>;
}

/** Use `chunks` or `whole`, not both. */
export interface Input {
  /** The first bytes, from which the format is told. */
  head: Uint8Array;
  chunks: Chunks;
  /** Unknown for a stream. */
  size?: number;
  /** A stream is gathered in memory for this. */
  whole(): Promise<RandomAccess>;
}

export const CHUNK_BYTES = 2 ** 18;
const HEAD_BYTES = 1024;

export async function openSource(source: Source, reading: Reading): Promise<Input> {
  const direct = randomAccess(source);
  const [head, chunks] = await peek(direct ? slices(direct) : streamed(source), HEAD_BYTES);
  return { head, chunks, size: direct?.size, whole: async () => direct ?? gather(chunks, reading) };
}

/** The whole file in memory. `remedy` is what to tell the user if it is too large for that. */
export async function allBytes(input: Input, reading: Reading, remedy: string): Promise<Uint8Array> {
  const { size, read } = await input.whole();
  reading.requireBytes("it has", size, LIMITS.unpackedBytes, remedy);
  return read(0, size);
}

/** At least `size` bytes from the start, if there are so many, and the stream with nothing taken from it. */
export async function peek(chunks: Chunks, size: number): Promise<[head: Uint8Array, all: Chunks]> {
  const parts: Uint8Array[] = [];
  for (let length = 0; length < size; ) {
    const { done, value } = await chunks.next();
    if (done) break;
    parts.push(value);
    length += value.length;
  }
  const head = concatenate(parts);
  async function* all(): Chunks {
    try {
      yield new Uint8Array(0);
      yield head;
      yield* chunks;
    } finally {
      await chunks.return();
    }
  }
  // A generator that has not started ignores return(), and the source would stay open.
  const started = all();
  await started.next();
  return [head, started];
}

function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The bytes in a buffer of their own, copied only if they share one. */
export function ownBuffer(bytes: Uint8Array): ArrayBuffer {
  return (bytes.byteLength === bytes.buffer.byteLength ? bytes : bytes.slice()).buffer as ArrayBuffer;
}

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, at) => bytes[at] === character.charCodeAt(0));
}

/** A plain Uint8Array, since Node's Buffer has a slice() that does not copy. */
function bytesOf(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return /ArrayBuffer]$/.test(Object.prototype.toString.call(value)) ? new Uint8Array(value as ArrayBuffer) : undefined;
}

function inMemory(bytes: Uint8Array): RandomAccess {
  return { size: bytes.length, read: async (start, end) => bytes.subarray(start, end) };
}

function randomAccess(source: Source): RandomAccess | undefined {
  const bytes = bytesOf(source);
  if (bytes) return inMemory(bytes);
  if (typeof source !== "object" || source === null) throw badSource();
  if (!("size" in source && "slice" in source)) return undefined;
  const { size } = source;
  return {
    size,
    read: async (start, end) => new Uint8Array(await source.slice(start, Math.min(end, size)).arrayBuffer()),
  };
}

async function* slices({ size, read }: RandomAccess): Chunks {
  for (let at = 0; at < size; at += CHUNK_BYTES) yield await read(at, at + CHUNK_BYTES);
}

async function* streamed(source: object): Chunks {
  const isWebStream = "getReader" in source;
  if (!(isWebStream || Symbol.asyncIterator in source || Symbol.iterator in source)) throw badSource();
  for await (const chunk of isWebStream ? webChunks(source as ReadableStream) : (source as AsyncIterable<unknown>)) {
    const bytes = bytesOf(chunk);
    if (!bytes) throw badSource();
    // Copies, since the source may fill the same buffer again.
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.slice(at, at + CHUNK_BYTES);
  }
}

/** Not every browser can iterate over a stream. `explain` turns the stream's own failure into our error. */
export async function* webChunks(stream: ReadableStream<Uint8Array>, explain = (error: unknown) => error): Chunks {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch (error) {
    throw explain(error);
  } finally {
    await reader.cancel().catch(() => {});
  }
}

async function gather(chunks: Chunks, reading: Reading): Promise<RandomAccess> {
  const parts: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    reading.requireBytes("the stream holds", size, LIMITS.unpackedBytes, "Give it as an unpacked file.");
    parts.push(chunk);
  }
  return inMemory(concatenate(parts));
}

function badSource(): UsageError {
  return new UsageError(
    "bad-source",
    "Give the file as bytes, a Blob or a stream of bytes. For a path, use fs.createReadStream(path); for text, new Blob([text]).",
  );
}
