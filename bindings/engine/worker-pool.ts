// Threads on one memory take the tasks of a job from a shared counter. A helper joins whenever it has started, so
// nothing waits for it, and which thread does a task makes no difference to its result.
import { type Exports, TASK_KERNELS } from "./boundary.generated.js";
import type { WorkerPool } from "./engine.js";
import type { TaskKernel } from "./instance.js";
import { createMemory } from "./memory.js";

const KERNEL_NAMES = Object.keys(TASK_KERNELS);

// Positions in the control block. Task numbers count up across jobs, so a slow thread cannot mistake a new job's task
// for one of the old job.
const NEXT_TASK = 0;
const END_TASK = 1;
const FIRST_TASK = 2;
const UNFINISHED = 3;
const KERNEL = 4;
const ARGUMENT_COUNT = 5;
const FAILED = 6;
const MEMORY_PAGES = 7;
const WORDS = 8;
const MOST_ARGUMENTS = 16;
/** The next job usually comes sooner than a sleeping thread would wake. */
const SPINS = 20_000;

/** What the threads of one engine share. */
export interface Shared {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  control: SharedArrayBuffer;
}

export function createShared(module: WebAssembly.Module): Shared {
  const memory = createMemory(true);
  return { module, memory, control: new SharedArrayBuffer(4 * WORDS + 8 * MOST_ARGUMENTS) };
}

export class SharedWorkerPool implements WorkerPool {
  readonly threads: number;
  private readonly memory: WebAssembly.Memory;
  private readonly words: Int32Array;
  private readonly args: Float64Array;
  private knownPages = 1;

  constructor({ memory, control }: Shared, threads: number) {
    this.threads = threads;
    this.memory = memory;
    this.words = new Int32Array(control, 0, WORDS);
    this.args = new Float64Array(control, 4 * WORDS, MOST_ARGUMENTS);
  }

  /** Posts a job, takes part in it, and returns when all of it is done. */
  run(kernels: Exports, kernel: TaskKernel, tasks: number, args: readonly number[]): void {
    const { words } = this;
    this.args.set(args);
    words[KERNEL] = KERNEL_NAMES.indexOf(kernel);
    words[ARGUMENT_COUNT] = args.length;
    words[FIRST_TASK] = words[END_TASK];
    words[UNFINISHED] = tasks;
    words[MEMORY_PAGES] = this.knownPages = this.memory.buffer.byteLength / 65536;
    Atomics.add(words, END_TASK, tasks);
    Atomics.notify(words, END_TASK);
    this.takeTasks(kernels, 0);
    for (let left = Atomics.load(words, UNFINISHED); left > 0; left = Atomics.load(words, UNFINISHED))
      this.awaitChange(UNFINISHED, left);
    if (words[FAILED]) throw new Error(`The kernel ${kernel} failed.`);
  }

  /** A helper's whole life. It ends when the thread is terminated. */
  help(kernels: Exports, thread: number): never {
    for (;;) this.awaitChange(END_TASK, this.takeTasks(kernels, thread));
  }

  /** Runs tasks until none is left, and returns the number that the next one will have. */
  private takeTasks(kernels: Exports, thread: number): number {
    const { words } = this;
    for (;;) {
      const task = Atomics.load(words, NEXT_TASK);
      if (task >= Atomics.load(words, END_TASK)) return task;
      if (Atomics.compareExchange(words, NEXT_TASK, task, task + 1) !== task) continue;
      try {
        // Growing by nothing makes this thread see that another has grown the memory.
        if (words[MEMORY_PAGES] !== this.knownPages) this.knownPages = this.memory.grow(0);
        kernels[KERNEL_NAMES[words[KERNEL]]](
          task - words[FIRST_TASK],
          thread,
          ...this.args.subarray(0, words[ARGUMENT_COUNT]),
        );
      } catch {
        words[FAILED] = 1;
      }
      if (Atomics.sub(words, UNFINISHED, 1) === 1) Atomics.notify(words, UNFINISHED);
    }
  }

  private awaitChange(word: number, value: number): void {
    for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(this.words, word) !== value) return;
    Atomics.wait(this.words, word, value);
  }
}
