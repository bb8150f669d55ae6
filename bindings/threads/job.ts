import { fitLasso, fitPath } from "../api/arrays.js";
import { fitLinkedArrays } from "../api/linked-arrays.js";
import { fitTable } from "../api/table.js";
import { Arena } from "../engine/arena.js";
import { createEngine } from "../engine/default-engine.js";
import { Engine, type Progress } from "../engine/engine.js";
import { type Shared, SharedWorkerPool } from "../engine/worker-pool.js";

const CALLS = { fit: fitTable, doubleSelection: fitLinkedArrays, lasso: fitLasso, lassoPath: fitPath };

export type Call = keyof typeof CALLS;
export type ResultOf<Name extends Call> = ReturnType<(typeof CALLS)[Name]>;

export interface Job<Name extends Call = Call> {
  call: Name;
  args: (typeof CALLS)[Name] extends (arena: Arena, ...args: infer Args) => unknown ? Args : never;
  threads: number;
  shared?: Shared;
}

/** A pass does not know the stage that it serves, so it is reported with the latest. */
function reportProgress(engine: Engine, onProgress: (progress: Progress) => void): void {
  let latest: Progress = { stage: "selecting", fraction: 0 };
  let passes = 0;
  engine.onProgress = (progress) => {
    if (progress.stage !== "preparing") latest = progress;
    onProgress(progress);
  };
  engine.onPass = (fraction) => {
    if (fraction === 0) passes++;
    onProgress({ ...latest, pass: { number: passes, fraction } });
  };
}

/** Leads a job from this thread, which it blocks until the end. */
export function runJob<Name extends Call>(
  { call, args, threads, shared }: Job<Name>,
  onProgress?: (progress: Progress) => void,
): ResultOf<Name> {
  const engine = shared
    ? new Engine(shared.module, shared.memory, new SharedWorkerPool(shared, threads))
    : createEngine();
  if (onProgress) reportProgress(engine, onProgress);
  onProgress?.({ stage: "preparing", fraction: 0 });
  const run = CALLS[call] as (arena: Arena, ...args: unknown[]) => ResultOf<Name>;
  return run(new Arena(engine), ...args);
}
