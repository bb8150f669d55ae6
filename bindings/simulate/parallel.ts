// Replications over workers, each with an engine of its own. No memory is shared, so any page can use every core.
import { requireKnownKeys, wholeNumber } from "../checks.js";
import { workersThatFit } from "../engine/address-space.js";
import { untilAborted } from "../threads/abort.js";
import type { RunOptions } from "../threads/background.js";
import { unpackError } from "../threads/port.js";
import { canSpawn, coreCount, spawn, type Thread } from "../threads/spawn.js";
import type { SimulationOptions, SimulationSettings } from "./options.js";
import { type Range, replicateRange } from "./replicate.js";
import type { Outcome, SimulationResult } from "./result.js";
import { simulationSettings } from "./settings.js";
import { partOf, rangeOf, type Shard, type SimulationPart } from "./shards.js";
import { summarise } from "./summarise.js";
import type { Batch, BatchReply } from "./worker.js";
import workerSource from "./worker.ts?bundled";

/** Long enough to hide the cost of a message, and short enough that the workers finish together. */
const BATCH_MS = 50;
const MOST_THREADS = 256;

export interface SimulationRun extends Pick<RunOptions, "signal"> {
  /** Default: one for each core. The result is the same for any number. */
  threads?: number;
  onProgress?(progress: { stage: "simulating"; fraction: number }): void;
}

/** The same as `simulate`, off the calling thread. */
export async function simulateAsync(options: SimulationOptions = {}, run?: SimulationRun): Promise<SimulationResult> {
  const settings = simulationSettings(options);
  return summarise(settings, await replicateOnWorkers(settings, { first: 1, last: settings.reps }, run));
}

/** The same as `simulateShard`, off the calling thread. */
export async function simulateShardAsync(
  options: SimulationOptions,
  shard: Shard,
  run?: SimulationRun,
): Promise<SimulationPart> {
  const settings = simulationSettings(options);
  return partOf(settings, shard, await replicateOnWorkers(settings, rangeOf(settings, shard), run));
}

async function replicateOnWorkers(
  settings: SimulationSettings,
  range: Range,
  run: SimulationRun = {},
): Promise<Outcome[]> {
  requireKnownKeys("run option", run, ["threads", "signal", "onProgress"]);
  const { signal, onProgress } = run;
  const threads = Math.min(wholeNumber("threads", run.threads ?? (await coreCount()), 1), workersThatFit());
  signal?.throwIfAborted();
  if (!canSpawn()) return replicateRange(settings, range);

  const outcomes = new Array<Outcome>(range.last - range.first + 1);
  const workers: Thread<BatchReply>[] = [];
  try {
    while (workers.length < Math.min(threads, outcomes.length, MOST_THREADS)) workers.push(await spawn(workerSource));
    let [next, done] = [range.first, 0];
    const keepBusy = async (worker: Thread<BatchReply>, isOver: () => boolean): Promise<void> => {
      const ask = asker(worker);
      for (let size = 1; next <= range.last; ) {
        const [first, started] = [next, performance.now()];
        next = Math.min(first + size, range.last + 1);
        const batch = await ask({ settings, first, last: next - 1, workers: workers.length });
        if (isOver()) return;
        for (const [at, outcome] of batch.entries()) outcomes[first - range.first + at] = outcome;
        done += batch.length;
        onProgress?.({ stage: "simulating", fraction: done / outcomes.length });
        if (performance.now() - started < BATCH_MS) size *= 2;
      }
    };
    await untilAborted(signal, (isOver) => Promise.all(workers.map((worker) => keepBusy(worker, isOver))));
    return outcomes;
  } finally {
    for (const worker of workers) worker.terminate();
  }
}

/** Sends a worker one batch at a time. */
function asker(worker: Thread<BatchReply>): (batch: Batch) => Promise<Outcome[]> {
  let settle: (reply: BatchReply | Error) => void = () => {};
  const hear = (reply: BatchReply | Error): void => settle(reply);
  worker.listen(hear, hear);
  return (batch) =>
    new Promise((resolve, reject) => {
      settle = (reply) => {
        if ("outcomes" in reply) resolve(reply.outcomes);
        else reject("error" in reply ? unpackError(reply.error) : reply);
      };
      worker.post(batch);
    });
}
