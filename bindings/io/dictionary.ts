import { grouped, LimitError } from "../errors.js";
import { LIMITS } from "../limits.js";

/** One field of each of several rows. Row r's is from `bounds[first + r * stride]` up to the next bound less one. */
export interface Fields {
  view: DataView;
  bounds: Int32Array;
  stride: number;
  rows: number;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** A longer copy, with zeros after the values. */
export function enlarged<Values extends Uint8Array | Int32Array>(values: Values, length: number): Values {
  const larger = new (values.constructor as new (length: number) => Values)(length);
  larger.set(values);
  return larger;
}

/** Gives each distinct run of bytes a code, in the order they first appear, without making a string of each. */
export class ByteDictionary {
  size = 0;
  /** Entry k is `pool[starts[k]]` up to `pool[starts[k + 1]]`. */
  pool = new Uint8Array(256);
  starts = new Int32Array(17);
  private poolView = viewOf(this.pool);
  /** Open addressing, at most half full. A slot holds a code plus one. */
  private slots = new Int32Array(32);

  /** Writes the codes of rows `from` up to `to` into `codes`. */
  encode({ view, bounds, stride }: Fields, first: number, from: number, to: number, codes: Int32Array): void {
    for (let row = from; row < to; row++) {
      row = lookUp(view, bounds, first, stride, row, to, this.slots, this.starts, this.poolView, codes);
      if (row === to) return;
      const at = first + row * stride;
      codes[row] = this.insert(-1 - codes[row], view, bounds[at], bounds[at + 1] - 1);
    }
  }

  entry(code: number): Uint8Array {
    return this.pool.subarray(this.starts[code], this.starts[code + 1]);
  }

  entries(): Uint8Array[] {
    return Array.from({ length: this.size }, (_, code) => this.entry(code));
  }

  private insert(slot: number, view: DataView, start: number, end: number): number {
    let to = this.starts[this.size];
    if (to + end - start > this.pool.length) this.growPool(to + end - start);
    for (let at = start; at < end; at++) this.pool[to++] = view.getUint8(at);
    this.starts[++this.size] = to;
    this.slots[slot] = this.size;
    if (2 * this.size === this.slots.length) this.growSlots();
    return this.size - 1;
  }

  private growPool(needed: number): void {
    if (needed > LIMITS.unpackedBytes) throw tooMuchText(`${grouped(LIMITS.unpackedBytes)} bytes of text`);
    this.pool = enlarged(this.pool, Math.min(2 * needed, LIMITS.unpackedBytes));
    this.poolView = viewOf(this.pool);
  }

  private growSlots(): void {
    if (this.size >= LIMITS.levels) throw tooMuchText(`${grouped(LIMITS.levels)} different texts`);
    const slots = new Int32Array(2 * this.slots.length);
    const starts = enlarged(this.starts, this.slots.length + 1);
    const mask = slots.length - 1;
    for (let code = 0; code < this.size; code++) {
      let slot = hash(this.poolView, starts[code], starts[code + 1]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = code + 1;
    }
    this.slots = slots;
    this.starts = starts;
  }
}

/**
 * Stops at the first row that is new, and leaves there -1 less its free slot. The rare paths are kept out of this loop,
 * since each would make the engine compile it again, and a 3 MB file is read before that pays.
 */
function lookUp(
  view: DataView,
  bounds: Int32Array,
  first: number,
  stride: number,
  from: number,
  to: number,
  slots: Int32Array,
  starts: Int32Array,
  pool: DataView,
  codes: Int32Array,
): number {
  const mask = slots.length - 1;
  for (let row = from; row < to; row++) {
    const start = bounds[first + row * stride];
    const end = bounds[first + row * stride + 1] - 1;
    let slot = hash(view, start, end) - 1;
    let code: number;
    do {
      slot = (slot + 1) & mask;
      code = slots[slot] - 1;
    } while (code >= 0 && !isSame(view, start, end, pool, starts[code], starts[code + 1]));
    if (code < 0) {
      codes[row] = -1 - slot;
      return row;
    }
    codes[row] = code;
  }
  return to;
}

function isSame(view: DataView, start: number, end: number, other: DataView, from: number, to: number): boolean {
  const shift = from - start;
  let at = start;
  if (to - shift !== end) return false;
  while (at + 4 <= end && view.getInt32(at, true) === other.getInt32(at + shift, true)) at += 4;
  while (at < end && view.getUint8(at) === other.getUint8(at + shift)) at++;
  return at === end;
}

function hash(view: DataView, start: number, end: number): number {
  let mixed = 1;
  let at = start;
  for (; at + 4 <= end; at += 4) mixed = Math.imul(mixed ^ (mixed >> 15) ^ view.getInt32(at, true), 0x2c1b3c6d);
  for (; at < end; at++) mixed = Math.imul(mixed ^ (mixed >> 15) ^ view.getUint8(at), 0x2c1b3c6d);
  return Math.imul(mixed ^ (mixed >> 15), 0x297a2d39) >>> 6;
}

export function tooMuchText(limit: string): LimitError {
  return new LimitError("too-large", `A column of the file reaches the limit of ${limit}. Leave that column out.`);
}
