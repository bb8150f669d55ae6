import { instantiate } from "../engine/instance.js";
import { type Shared, SharedWorkerPool } from "../engine/worker-pool.js";
import { parentPort } from "./port.js";

export interface HelperRequest {
  shared: Shared;
  thread: number;
  threads: number;
}

parentPort<HelperRequest, never>().addEventListener("message", ({ data: { shared, thread, threads } }) => {
  new SharedWorkerPool(shared, threads).help(instantiate(shared.module, shared.memory), thread);
});
