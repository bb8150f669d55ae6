// Workers from source text, so that no bundler has to find a file of ours.
import { addressLimit } from "../engine/address-space.js";

export interface Thread<Reply> {
  post(message: unknown): void;
  /** `onError` gets failures of the worker itself, such as a script that may not start. */
  listen(onMessage: (reply: Reply) => void, onError: (error: Error) => void): void;
  terminate(): void;
}

interface NodeModules {
  os: typeof import("node:os");
  worker_threads: typeof import("node:worker_threads");
}

const isNode = typeof process === "object" && process.versions?.node !== undefined && typeof Worker === "undefined";

/** The name is put together at run time, which keeps Node's modules out of browser bundles. */
async function nodeModule<Name extends keyof NodeModules>(name: Name): Promise<NodeModules[Name]> {
  const id = ["node", name].join(":");
  return (
    (process.getBuiltinModule?.(id) as NodeModules[Name]) ?? import(/* @vite-ignore */ /* webpackIgnore: true */ id)
  );
}

export function canSpawn(): boolean {
  return isNode || typeof Worker === "function";
}

export async function coreCount(): Promise<number> {
  return isNode ? (await nodeModule("os")).availableParallelism() : (globalThis.navigator?.hardwareConcurrency ?? 1);
}

/** `source` is one script, which talks through `parentPort()`. */
export async function spawn<Reply>(source: string): Promise<Thread<Reply>> {
  if (isNode) {
    const threads = await nodeModule("worker_threads");
    const script = `globalThis.multiwayLassoPort = require("node:worker_threads").parentPort;\n${source}`;
    // By default each worker reserves hundreds of megabytes for compiled JavaScript, of which ours needs a few.
    const resourceLimits = addressLimit() === undefined ? undefined : { codeRangeSizeMb: 32 };
    // The parent's flags, such as --input-type, are not meant for this script.
    const worker = new threads.Worker(script, { eval: true, execArgv: [], resourceLimits });
    return {
      post: (message) => worker.postMessage(message),
      listen: (onMessage, onError) => worker.on("message", onMessage).on("error", onError),
      terminate: () => void worker.terminate(),
    };
  }
  const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
  // Deno has only module workers.
  const worker = new Worker(url, { type: "Deno" in globalThis ? "module" : "classic" });
  return {
    post: (message) => worker.postMessage(message),
    listen(onMessage, onError) {
      worker.onmessage = ({ data }) => onMessage(data);
      worker.onerror = ({ message }) =>
        onError(new Error(message || "A worker could not start. The page's security policy must allow blob: workers."));
    },
    terminate() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}
