import binary from "../../build/engine-shared.wasm";
import { indices } from "../arrays.js";
import { wholeNumber } from "../checks.js";
import { workersThatFit } from "../engine/address-space.js";
import { compile } from "../engine/instance.js";
import { createShared, type Shared } from "../engine/worker-pool.js";
import type { HelperRequest } from "./helper-worker.js";
import helperSource from "./helper-worker.ts?bundled";
import { canSpawn, coreCount, spawn } from "./spawn.js";

/** The passes are bound by memory traffic, which more threads than this do not add to. */
const MOST_BY_DEFAULT = 8;
const MOST_THREADS = 64;

/** How many threads a fit would use here. A page that is not cross-origin isolated cannot share memory, and has one. */
export async function usableThreads(wanted?: number): Promise<number> {
  const asked = wanted === undefined ? undefined : wholeNumber("threads", wanted, 1);
  const canShare = canSpawn() && typeof SharedArrayBuffer === "function" && globalThis.crossOriginIsolated !== false;
  return canShare ? Math.min(MOST_THREADS, workersThatFit(), asked ?? Math.min(MOST_BY_DEFAULT, await coreCount())) : 1;
}

let compiled: WebAssembly.Module | undefined;

/** Runs `work` with helpers waiting on a shared memory, and ends them however it ends. With one thread there are none. */
export async function withHelpers<Result>(
  threads: number,
  work: (shared?: Shared) => Result | Promise<Result>,
): Promise<Result> {
  if (threads === 1) return work();
  compiled ??= compile(binary);
  const shared = createShared(compiled);
  const helpers = await Promise.all(indices(threads - 1).map(() => spawn<never>(helperSource)));
  try {
    helpers.forEach((helper, at) => {
      // A helper that cannot start takes no tasks, and the others do its share.
      helper.listen(
        () => {},
        () => {},
      );
      helper.post({ shared, thread: at + 1, threads } satisfies HelperRequest);
    });
    return await work(shared);
  } finally {
    for (const helper of helpers) helper.terminate();
  }
}
