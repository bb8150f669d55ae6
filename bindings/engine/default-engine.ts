import binary from "../../build/engine.wasm";
import { Arena } from "./arena.js";
import { Engine } from "./engine.js";
import { compile } from "./instance.js";
import { createMemory } from "./memory.js";

let compiled: WebAssembly.Module | undefined;
let shared: Engine | undefined;

/** An engine with a memory of its own, which the garbage collector takes back with it. */
export function createEngine(): Engine {
  compiled ??= compile(binary);
  return new Engine(compiled, createMemory());
}

/** Runs one call on the engine that all plain calls share, and frees all that it allocated, even if it throws. */
export function withArena<Result>(work: (arena: Arena) => Result): Result {
  shared ??= createEngine();
  return new Arena(shared).scope(work);
}

/** Gives back the memory that calls reuse, which is as large as the largest of them needed. The next call starts anew. */
export function releaseMemory(): void {
  shared = undefined;
}

/** The bytes of WebAssembly memory held for reuse. */
export function memoryHeld(): number {
  return shared?.heap.size ?? 0;
}
