import type { Shape } from "./shapes.js";

export interface Context {
  /** For the files that the peers read. */
  folder: string;
  shapes: readonly Shape[];
  /** A folder that holds nunn.csv and trade.csv. */
  data?: string;
}
