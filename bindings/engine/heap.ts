import { LimitError } from "../errors.js";
import { HEAP_LIMIT, requireRoom } from "../limits.js";
import { addressLimitNote } from "./address-space.js";

const PAGE_BYTES = 65536;
/** Past this, caches give way before the memory grows, which leaves the process room for the caller's own data. */
export const CACHE_LIMIT = 3e9;
const ALIGNMENT = 64;
/** A gap is left below each large block. Small blocks go there, where they cannot split the room that large ones free. */
const LARGE_BYTES = 2 ** 23;
const GAP_BYTES = 2 ** 15;
/** Below this lie the binary's own constants. */
const FIRST_ADDRESS = 32768;

export interface Block {
  address: number;
  bytes: number;
}

/** A first-fit allocator over the WebAssembly memory. Freed pages are used again, since first touch is the slow part. */
export class Heap {
  /** Each frees some of a cache, and returns false when it has no more to give. */
  readonly reclaimers = new Set<() => boolean>();
  /** Bytes of memory, used or not. */
  size: number;
  private readonly memory: WebAssembly.Memory;
  /** In order of address. */
  private readonly gaps: Block[] = [];
  private top = FIRST_ADDRESS;

  constructor(memory: WebAssembly.Memory) {
    this.memory = memory;
    this.size = memory.buffer.byteLength;
  }

  get bytesInUse(): number {
    return this.gaps.reduce((bytes, gap) => bytes - gap.bytes, this.top);
  }

  allocate(wanted: number): Block {
    const bytes = Math.max(1, Math.ceil(wanted / ALIGNMENT)) * ALIGNMENT;
    do {
      const at = this.gaps.findIndex((gap) => gap.bytes >= bytes);
      if (at >= 0) return this.takeFromGap(at, bytes);
    } while (this.top + bytes > CACHE_LIMIT && [...this.reclaimers].some((reclaim) => reclaim()));
    const gap = { address: this.top, bytes: bytes < LARGE_BYTES ? 0 : GAP_BYTES };
    const address = gap.address + gap.bytes;
    if (address + bytes > this.size) this.grow(address + bytes);
    if (gap.bytes > 0) this.gaps.push(gap);
    this.top = address + bytes;
    return { address, bytes };
  }

  free({ address, bytes }: Block): void {
    let at = this.gaps.length;
    while (at > 0 && this.gaps[at - 1].address > address) at--;
    const gap = { address, bytes };
    if (at < this.gaps.length && this.gaps[at].address === address + bytes) {
      gap.bytes += this.gaps.splice(at, 1)[0].bytes;
    }
    if (at > 0 && this.gaps[at - 1].address + this.gaps[at - 1].bytes === address) {
      const [before] = this.gaps.splice(--at, 1);
      gap.address = before.address;
      gap.bytes += before.bytes;
    }
    if (gap.address + gap.bytes === this.top) this.top = gap.address;
    else this.gaps.splice(at, 0, gap);
  }

  private takeFromGap(at: number, bytes: number): Block {
    const gap = this.gaps[at];
    const block = { address: gap.address, bytes };
    gap.address += bytes;
    gap.bytes -= bytes;
    if (gap.bytes === 0) this.gaps.splice(at, 1);
    return block;
  }

  private grow(needed: number): void {
    const mend = "Use fewer rows or controls, or a penalty that selects fewer.";
    requireRoom(needed, "This step of the fit", mend);
    // Untouched pages cost nothing, while each growth may set off a garbage collection.
    const generous = Math.min(HEAP_LIMIT, Math.max(needed * 1.5, 2 ** 25));
    for (const size of [generous, needed]) {
      try {
        this.memory.grow(Math.ceil((size - this.size) / PAGE_BYTES));
        this.size = this.memory.buffer.byteLength;
        return;
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
    }
    throw new LimitError(
      "too-large",
      `This runtime refused the ${Math.ceil(needed / 1e6)} MB that the fit needs.${addressLimitNote()} ${mend}`,
    );
  }
}
