import { shareAddressSpace } from "../engine/memory.js";
import { type PackedError, packError, parentPort } from "../threads/port.js";
import type { SimulationSettings } from "./options.js";
import { type Range, replicateRange } from "./replicate.js";
import type { Outcome } from "./result.js";

export interface Batch extends Range {
  settings: SimulationSettings;
  /** How many run at once. */
  workers: number;
}

export type BatchReply = { outcomes: Outcome[] } | { error: PackedError };

const port = parentPort<Batch, BatchReply>();
port.addEventListener("message", ({ data }) => {
  try {
    shareAddressSpace(data.workers);
    port.postMessage({ outcomes: replicateRange(data.settings, data) });
  } catch (error) {
    port.postMessage({ error: packError(error) });
  }
});
