import { LIMITS } from "../limits.js";
import type { Reading } from "./reading.js";
import { type Chunks, webChunks } from "./source.js";

/** Deflate packs at most about 1,000 to 1, so small pieces bound what one step unpacks. */
const PIECE_BYTES = 2 ** 15;

/**
 * Unpacks as the bytes are asked for. The runtime's own decoder checks the length and the checksum. `kind` is what
 * errors call the file.
 */
export async function* gunzip(
  packed: Chunks,
  reading: Reading,
  kind = "gzip",
  frame: CompressionFormat = "gzip",
): Chunks {
  const { readable, writable } = new DecompressionStream(frame);
  const writer = writable.getWriter();
  const feed = async (): Promise<void> => {
    for await (const chunk of packed) {
      for (let at = 0; at < chunk.length; at += PIECE_BYTES) await writer.write(chunk.slice(at, at + PIECE_BYTES));
    }
    await writer.close();
  };
  // A failure on either side comes out of the reader.
  feed().catch((error) => writer.abort(error).catch(() => {}));
  let size = 0;
  for await (const chunk of webChunks(readable, (error) => reading.decodingError(kind, error))) {
    size += chunk.length;
    reading.requireBytes("it unpacks to", size, LIMITS.gzipBytes, "Unpack it first.");
    yield chunk;
  }
}
