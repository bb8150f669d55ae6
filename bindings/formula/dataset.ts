import type { Sample } from "../sample/sample.js";
import type { Columns } from "./columns.js";

/** Tables and arrays both come down to this. */
export interface Dataset {
  sample: Sample;
  controls: Columns;
  keep: Columns;
}
