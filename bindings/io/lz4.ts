// LZ4 frames, after lz4_Frame_format.md and lz4_Block_format.md of the LZ4 project. It is written here because lz4js
// looks for a block's checksum before the block, and checks neither sums nor bounds.
import { viewOf } from "./dictionary.js";
import { xxHash32 } from "./xxhash.js";

const MAGIC = 0x184d2204;
const FLAG = { dictionary: 1, contentChecksum: 4, contentSize: 8, blockChecksums: 16 };
const LEAST_MATCH = 4;
/** A shorter run is copied faster by a loop than by a call. */
const LONG_RUN = 32;

/** Gives exactly `length` bytes, or throws a plain error that says what is wrong. */
export function unpackLz4(frame: Uint8Array, length: number): Uint8Array {
  const plain = new Uint8Array(length);
  if (length === 0) return plain;
  const view = viewOf(frame);
  const flags = frame[4];
  if (view.getUint32(0, true) !== MAGIC || flags >> 6 !== 1 || flags & FLAG.dictionary)
    throw new Error("a packed buffer is no LZ4 frame");
  let at = flags & FLAG.contentSize ? 15 : 7;
  const nextWord = (): number => {
    at += 4;
    if (at > frame.length) throw new Error("a packed block is cut short");
    return view.getInt32(at - 4, true);
  };
  const checkSum = (bytes: Uint8Array): void => {
    if (nextWord() !== xxHash32(bytes)) throw new Error("a packed block fails its checksum");
  };
  let written = 0;
  for (let size = nextWord(); size !== 0; size = nextWord()) {
    const block = frame.subarray(at, at + (size & 0x7fffffff));
    at += size & 0x7fffffff;
    if (flags & FLAG.blockChecksums) checkSum(block);
    // The top bit marks a block that is stored as it is.
    if (size > 0) written = unpackBlock(block, plain, written);
    else {
      plain.set(block, written);
      written += block.length;
    }
  }
  if (written !== length) throw new Error("a packed buffer is not as long as it claims");
  if (flags & FLAG.contentChecksum) checkSum(plain);
  return plain;
}

/** One block with no frame, as in Parquet's LZ4_RAW. hyparquet-compressors refuses the block of an empty page. */
export function unpackRawLz4(block: Uint8Array, length: number): Uint8Array {
  const plain = new Uint8Array(length);
  if (unpackBlock(block, plain, 0) !== length) throw damaged();
  return plain;
}

/** A match may reach back into earlier blocks. Returns where the output ends. */
function unpackBlock(block: Uint8Array, plain: Uint8Array, start: number): number {
  let to = start;
  for (let at = 0; at < block.length; ) {
    const token = block[at++];
    let literals = token >> 4;
    if (literals === 15) {
      do literals += block[at];
      while (block[at++] === 255);
    }
    if (!(at + literals <= block.length && to + literals <= plain.length)) throw damaged();
    if (literals < LONG_RUN) while (literals-- > 0) plain[to++] = block[at++];
    else {
      plain.set(block.subarray(at, at + literals), to);
      at += literals;
      to += literals;
    }
    if (at === block.length) break;
    const offset = block[at++] | (block[at++] << 8);
    let match = (token & 15) + LEAST_MATCH;
    if ((token & 15) === 15) {
      do match += block[at];
      while (block[at++] === 255);
    }
    const end = to + match;
    if (!(offset > 0 && offset <= to && end <= plain.length && at <= block.length)) throw damaged();
    let from = to - offset;
    if (match < LONG_RUN) while (to < end) plain[to++] = plain[from++];
    // A match may overlap its own output, so what can be copied doubles at each step.
    else for (; to < end; to = Math.min(end, 2 * to - from)) plain.copyWithin(to, from, Math.min(to, from + end - to));
  }
  return to;
}

function damaged(): Error {
  return new Error("a packed block is damaged");
}
