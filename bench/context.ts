import type { Shape } from "./shapes.js";

export interface Context {
  /** For the files that the peers read. */
  folder: string;
  shapes: readonly Shape[];
  /** A suite with rows of its own runs those whose names hold this. */
  only: string;
  /** A folder that holds nunn.csv and trade.csv. */
  data?: string;
}
