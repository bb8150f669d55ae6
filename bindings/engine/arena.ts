import { indices } from "../arrays.js";
import type { Layout } from "./boundary.generated.js";
import type { Engine } from "./engine.js";
import type { Block } from "./heap.js";

/** Vectors end in zeros up to a multiple of eight, so that the SIMD loops need no tail. */
export function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}

/** Doubles in the engine's memory. */
export class Vector {
  readonly engine: Engine;
  readonly address: number;
  readonly length: number;

  constructor(engine: Engine, address: number, length: number) {
    this.engine = engine;
    this.address = address;
    this.length = length;
  }

  /** A view that is good until the next allocation. */
  get values(): Float64Array {
    return this.engine.doubles.subarray(this.address / 8, this.address / 8 + this.length);
  }
}

/** Owns allocations, and frees them together. */
export class Arena {
  readonly engine: Engine;
  private readonly blocks: Block[] = [];
  private readonly cleanups: (() => void)[] = [];

  constructor(engine: Engine) {
    this.engine = engine;
  }

  /** An arena that can be released early, and is at the latest with this one. */
  child(): Arena {
    const child = new Arena(this.engine);
    this.onRelease(() => child.release());
    return child;
  }

  /** Runs `work` with an arena that lasts only as long as it does. */
  scope<Result>(work: (scratch: Arena) => Result): Result {
    const scratch = new Arena(this.engine);
    try {
      return work(scratch);
    } finally {
      scratch.release();
    }
  }

  onRelease(cleanup: () => void): void {
    this.cleanups.push(cleanup);
  }

  release(): void {
    for (const cleanup of this.cleanups.splice(0).reverse()) cleanup();
    for (const block of this.blocks.splice(0).reverse()) this.engine.heap.free(block);
  }

  /** Uninitialised. */
  bytes(count: number): number {
    const block = this.engine.heap.allocate(count);
    this.blocks.push(block);
    return block.address;
  }

  /** For a kernel or a copy to fill: only the padding is set. */
  blank(length: number): Vector {
    const address = this.bytes(8 * padded(length));
    this.engine.doubles.fill(0, address / 8 + length, address / 8 + padded(length));
    return new Vector(this.engine, address, length);
  }

  /** As `blank`, in one allocation. */
  blanks(count: number, length: number): Vector[] {
    const stride = padded(length);
    const first = this.bytes(8 * stride * count) / 8;
    const { doubles } = this.engine;
    return indices(count).map((at) => {
      for (let row = length; row < stride; row++) doubles[first + at * stride + row] = 0;
      return new Vector(this.engine, 8 * (first + at * stride), length);
    });
  }

  zeros(length: number): Vector {
    const vector = this.blank(length);
    vector.values.fill(0);
    return vector;
  }

  copy(source: ArrayLike<number> | Vector): Vector {
    const vector = this.blank(source.length);
    vector.values.set(source instanceof Vector ? source.values : source);
    return vector;
  }

  /** One of the kernels' records. */
  record<Fields>(layout: Layout<Fields>, fields: NoInfer<Fields>): number {
    const address = this.bytes(layout.bytes);
    layout.write(this.engine, address, fields);
    return address;
  }

  /** A list of addresses of records that lie in one allocation. `fieldsOf` must not allocate. */
  records<Fields>(layout: Layout<Fields>, count: number, fieldsOf: (at: number) => NoInfer<Fields>): number {
    const first = this.bytes(layout.bytes * count);
    const addresses = indices(count).map((at) => first + layout.bytes * at);
    for (let at = 0; at < count; at++) layout.write(this.engine, addresses[at], fieldsOf(at));
    return this.words(addresses);
  }

  /** A list of 32-bit integers or addresses. */
  words(values: ArrayLike<number>): number {
    const address = this.bytes(4 * values.length);
    this.engine.ints.set(values, address / 4);
    return address;
  }

  list(items: readonly { address: number }[]): number {
    return this.words(items.map((item) => item.address));
  }

  /** A list with one address for each thread. */
  perThread(allocate: () => number): number {
    return this.words(indices(this.engine.threads).map(allocate));
  }
}
