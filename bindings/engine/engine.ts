import { bindKernels, type Exports, TASK_KERNELS } from "./boundary.generated.js";
import { Heap } from "./heap.js";
import { instantiate, type Kernels, type TaskKernel } from "./instance.js";

/** Other threads on the same memory, which share the tasks of a job with the caller. */
export interface WorkerPool {
  /** Counting the caller. */
  readonly threads: number;
  run(exports: Exports, kernel: TaskKernel, tasks: number, args: readonly number[]): void;
}

export type Stage = "preparing" | "selecting" | "estimating";

export interface Progress {
  stage: Stage;
  /** The share of this stage that is done. For `selecting` it is an estimate. */
  fraction: number;
  /** Given once, as soon as the terms are expanded: the rows used, and the candidate columns. */
  size?: { rows: number; columns: number };
  /** Where the columns are too many to hold, each pass makes them again. This is the pass, and the share of it done. */
  pass?: { number: number; fraction: number };
}

/** One instance of the kernels, with its memory. */
export class Engine {
  readonly kernels: Kernels;
  readonly heap: Heap;
  readonly threads: number;
  onProgress?: (progress: Progress) => void;
  /** Hears how far a slow pass over the columns has come. */
  onPass?: (fraction: number) => void;
  private readonly exports: Exports;
  private readonly memory: WebAssembly.Memory;
  private readonly workers?: WorkerPool;
  private doubleView = new Float64Array(0);
  private intView = new Int32Array(0);
  private viewedSize = 0;

  constructor(module: WebAssembly.Module, memory: WebAssembly.Memory, workers?: WorkerPool) {
    this.memory = memory;
    this.exports = instantiate(module, memory);
    this.kernels = bindKernels(this.exports);
    this.heap = new Heap(memory);
    this.workers = workers;
    this.threads = workers?.threads ?? 1;
  }

  /** The whole memory. Any allocation may grow it, which makes every earlier view stale. */
  get doubles(): Float64Array {
    if (this.viewedSize !== this.heap.size) this.renewViews();
    return this.doubleView;
  }

  get ints(): Int32Array {
    if (this.viewedSize !== this.heap.size) this.renewViews();
    return this.intView;
  }

  /**
   * Runs every task of a job. Each output comes from one task in a fixed order, so threads change no result.
   * Many short calls also let V8 switch to its optimised code in the middle of a first job.
   */
  run<Name extends TaskKernel>(kernel: Name, tasks: number, fields: Parameters<(typeof TASK_KERNELS)[Name]>[0]): void {
    const call = this.exports[kernel];
    const args = TASK_KERNELS[kernel](fields as never);
    // Spreading the arguments anew for each task would cost as much as a short task. No kernel takes more.
    const [a, b, c, d, e, f, g, h] = args;
    if (this.workers && tasks > 1) this.workers.run(this.exports, kernel, tasks, args);
    else for (let task = 0; task < tasks; task++) call(task, 0, a, b, c, d, e, f, g, h);
  }

  private renewViews(): void {
    this.doubleView = new Float64Array(this.memory.buffer as ArrayBuffer);
    this.intView = new Int32Array(this.memory.buffer as ArrayBuffer);
    this.viewedSize = this.heap.size;
  }
}
