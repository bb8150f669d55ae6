import { total } from "../../arrays.js";
import { viewOf } from "../dictionary.js";
import type { Block, FileLayout } from "./verify.js";

const ALIGNMENT = 8;

const paddedSize = ({ start, end }: Block): number => ALIGNMENT * Math.ceil((end - start) / ALIGNMENT);

/**
 * In the file format a dictionary serves every batch, wherever it stands, and Polars writes it last. flechette looks
 * only before the batch, so such a file is copied with its dictionaries first.
 */
export function withDictionariesFirst(bytes: Uint8Array, { dictionaries, batches, footer }: FileLayout): Uint8Array {
  const firstBatch = batches.reduce((least, { start }) => Math.min(least, start), bytes.length);
  if (dictionaries.every(({ start }) => start < firstBatch)) return bytes;
  const blocks = [...dictionaries, ...batches];
  const newFooter = ALIGNMENT + total(blocks.map(paddedSize));
  if (!(newFooter <= bytes.length)) throw new Error("its messages overlap");
  const copy = new Uint8Array(newFooter + bytes.length - footer);
  copy.set(bytes.subarray(0, ALIGNMENT));
  copy.set(bytes.subarray(footer), newFooter);
  let at = ALIGNMENT;
  for (const block of blocks) {
    copy.set(bytes.subarray(block.start, block.end), at);
    viewOf(copy).setBigUint64(block.entry - footer + newFooter, BigInt(at), true);
    at += paddedSize(block);
  }
  return copy;
}
