import type { Target } from "../design/design.js";
import type { Warning } from "../errors.js";
import type { Columns } from "../formula/columns.js";
import type { Dataset } from "../formula/dataset.js";
import type { FactorEffects } from "../formula/factor-effects.js";
import type { Settings } from "../options.js";
import type { Codes } from "../sample/partition.js";
import type { VarianceSettings } from "../variance/table.js";

/** What is asked of a design. */
export interface Specification {
  /** The rows and columns that the design is made from. */
  dataset: Dataset;
  offset?: Columns;
  /** Each of these two is one column or several. */
  outcome: Columns;
  treatment: Columns;
  baseLevels?: Record<string, string>;
  factors?: FactorEffects[];
  instruments?: Columns;
  /** Of cross-validation. */
  folds(): Codes;
}

/** A question, checked and projected, as an estimator takes it. */
export interface Task {
  outcome: Target;
  treatments: Target[];
  folds(): Codes;
  settings: Settings & VarianceSettings;
  /** For the estimator to add to. */
  warnings: Warning[];
}
