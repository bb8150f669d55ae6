import type { Progress } from "../engine/engine.js";
import { type Job, runJob } from "./job.js";
import { type PackedError, packError, parentPort } from "./port.js";

export type LeadReply = { progress: Progress } | { result: unknown } | { error: PackedError };

const port = parentPort<Job, LeadReply>();
port.addEventListener("message", ({ data }) => {
  try {
    port.postMessage({ result: runJob(data, (progress) => port.postMessage({ progress })) });
  } catch (error) {
    port.postMessage({ error: packError(error) });
  }
});
