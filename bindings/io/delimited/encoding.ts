import { theOption } from "../options.js";
import type { Reading } from "../reading.js";
import { type Chunks, type Input, startsWith } from "../source.js";

/** UTF-8 and Windows-1252 pass as they are, since their delimiters and digits are ASCII. The rest become UTF-8. */
export function asciiCompatible({ head, chunks }: Input, reading: Reading): { chunks: Chunks; encoding?: string } {
  const encoding = reading.options.encoding ?? wideEncoding(head);
  if (encoding !== undefined) return { chunks: transcode(chunks, encoding, reading), encoding };
  if (head.subarray(0, 1024).includes(0)) {
    throw reading.error(
      `it is not text, nor a Stata, R, SPSS, Parquet, Arrow or xlsx file. If it is text after all, set ${theOption("encoding")}.`,
      "unsupported-format",
    );
  }
  return { chunks };
}

/** With no byte-order mark, UTF-16 shows in the zero half of each ASCII character. */
function wideEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, "\xff\xfe")) return "utf-16le";
  if (startsWith(head, "\xfe\xff")) return "utf-16be";
  const length = Math.min(head.length, 1024);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (zeros[1] > length / 8 && zeros[1] > 8 * zeros[0]) return "utf-16le";
  return zeros[0] > length / 8 && zeros[0] > 8 * zeros[1] ? "utf-16be" : undefined;
}

async function* transcode(chunks: Chunks, encoding: string, reading: Reading): Chunks {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const encoder = new TextEncoder();
  const convert = (chunk?: Uint8Array): Uint8Array => {
    try {
      return encoder.encode(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw reading.error(`it is not valid ${encoding}. Name the right encoding with ${theOption("encoding")}.`);
    }
  };
  for await (const chunk of chunks) yield convert(chunk);
  yield convert();
}
