// Takes off what a file is packed in. Each decoder loads only when it is needed.
import type { Reading } from "../reading.js";
import { type Chunks, type Input, openSource, startsWith } from "../source.js";

export async function unpack(packed: Input, reading: Reading): Promise<Input> {
  const input = await decompress(packed, reading);
  if (!startsWith(input.head, "PK\x03\x04")) return input;
  const { openArchive } = await import("./zip.js");
  const member = await openArchive(input, reading);
  return decompress(member, reading);
}

async function decompress(input: Input, reading: Reading): Promise<Input> {
  const { head } = input;
  let chunks: Chunks;
  if (startsWith(head, "\x1f\x8b")) chunks = (await import("../gzip.js")).gunzip(input.chunks, reading);
  else if (startsWith(head, "\xfd7zXZ\0")) chunks = (await import("./xz.js")).unxz(input, reading);
  else if (startsWith(head, "BZh") && startsWith(head.subarray(4), "1AY&SY"))
    chunks = (await import("./bzip2.js")).bunzip2(input, reading);
  else return input;
  return openSource(chunks, reading);
}
