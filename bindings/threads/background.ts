import { requireKnownKeys } from "../checks.js";
import type { Progress } from "../engine/engine.js";
import { UsageError } from "../errors.js";
import { untilAborted } from "./abort.js";
import { usableThreads, withHelpers } from "./helpers.js";
import { type Call, type Job, type ResultOf, runJob } from "./job.js";
import type { LeadReply } from "./lead-worker.js";
import leadSource from "./lead-worker.ts?bundled";
import { unpackError } from "./port.js";
import { canSpawn, spawn } from "./spawn.js";

export interface RunOptions {
  /** Default: one for each core, up to eight. The result is the same for any number. */
  threads?: number;
  /** Aborting ends the workers at once, and rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** Runs a call off this thread, on workers that end with it and so give their memory back. */
export async function inBackground<Name extends Call>(
  call: Name,
  args: Job<Name>["args"],
  run: RunOptions = {},
): Promise<ResultOf<Name>> {
  requireKnownKeys("run option", run, ["threads", "signal", "onProgress"]);
  const threads = await usableThreads(run.threads);
  run.signal?.throwIfAborted();
  if (!canSpawn()) return runJob({ call, args, threads }, run.onProgress);
  return withHelpers(threads, (shared) => lead({ call, args, threads, shared }, run));
}

async function lead<Name extends Call>(job: Job<Name>, { signal, onProgress }: RunOptions): Promise<ResultOf<Name>> {
  const worker = await spawn<LeadReply>(leadSource);
  const send = (isOver: () => boolean): Promise<ResultOf<Name>> =>
    new Promise((resolve, reject) => {
      worker.listen((reply) => {
        if ("result" in reply) resolve(reply.result as ResultOf<Name>);
        else if ("error" in reply) reject(unpackError(reply.error));
        else if (!isOver()) {
          // A callback that throws ends the call, rather than the process.
          try {
            onProgress?.(reply.progress);
          } catch (error) {
            reject(error);
          }
        }
      }, reject);
      worker.post(job);
    });
  try {
    return await untilAborted(signal, send);
  } catch (error) {
    if ((error as Error | undefined)?.name !== "DataCloneError") throw error;
    throw new UsageError("bad-option", `Only plain data can be sent to a worker: ${(error as Error).message}`);
  } finally {
    worker.terminate();
  }
}
