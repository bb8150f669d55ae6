import { LimitError } from "../errors.js";
import { addressLimitNote, freeAddressSpace } from "./address-space.js";

const PAGE_BYTES = 65536;
const MOST_PAGES = 65536;
const LEAST_PAGES = 256;
/** Of the free address space. The rest is for the caller's data and for threads. */
const ENGINES_SHARE = 0.6;

let engines = 1;

/** Says that this many threads each make an engine at about the same time. */
export function shareAddressSpace(count: number): void {
  engines = count;
}

/** A memory reserves address space for its largest size at once. Where that is short, it gets a smaller largest size. */
export function createMemory(shared = false): WebAssembly.Memory {
  const allowed = (ENGINES_SHARE * freeAddressSpace()) / engines / PAGE_BYTES;
  for (let maximum = Math.floor(Math.min(MOST_PAGES, allowed)); maximum >= LEAST_PAGES; maximum >>= 2) {
    try {
      return new WebAssembly.Memory({ initial: 1, maximum, shared });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  throw new LimitError(
    "address-space",
    `WebAssembly could not reserve its memory.${addressLimitNote()} Node reserves about 10 GB of address space for each engine, ` +
      "unless it is started with --disable-wasm-trap-handler (Node 20.16 or later; NODE_OPTIONS may hold it). Use that flag, or raise ulimit -v.",
  );
}
