// What a fit returns. It is plain data, and survives JSON.
import type { LinkSummary } from "./dependence/dependence.js";
import type { DroppedColumn } from "./design/design.js";
import type { Warning } from "./errors.js";
import type { FamilyName } from "./family/table.js";
import type { FactorEffects } from "./formula/factor-effects.js";
import type { CrossValidation } from "./lasso/fitted.js";
import type { Penalty } from "./penalty/table.js";
import type { DroppedRows } from "./sample/sample.js";
import type { Effect, HypothesisTest, InstrumentSummary, JointTest } from "./variance/results.js";
import type { Variance } from "./variance/table.js";
import type { Adjustment } from "./variance/variance.js";

export type * from "./variance/results.js";
export type { FactorEffects, LinkSummary };

/** Of the shape of `FitResult`, for results that are saved and read again. */
export const RESULT_VERSION = 1;

export interface CrossFitSummary {
  /** The estimate from each repeat. The effect is their median. */
  estimates: number[];
  /** How many training sets were fitted, over all repeats. */
  trainingSets: number;
  /** For each selected control, how many of those chose it. */
  timesSelected: Record<string, number>;
}

/** The regression on every candidate, with its `cgm` error. `estimate` and `se` repeat those of the first effect. */
export interface AllControls {
  estimate: number;
  se: number;
  /** Whether it was so far from the selection's estimate that every candidate entered. */
  used: boolean;
  effects: { name: string; estimate: number; se: number }[];
}

export type Estimator = "double-selection" | "instrumental-variables" | "cross-fitting";

export interface LassoSummary {
  /**
   * `outcome`: y on the treatments and the candidates. `treatment`, `reduced-form` and `instrument`: one treatment, y or one
   * instrument on the candidates. `first-stage`: d on the instruments and the candidates. `treatment-lower`,
   * `instrument-lower` and `outcome-lower`: those of `thorough` at its lower penalty. `target` tells apart those of one name.
   */
  name: string;
  target: string;
  /** The controls that this lasso chose. */
  selected: string[];
  /** The λ of the paper's formula, or the number given or cross-validated. Null if no lasso was needed. */
  lambda: number | null;
  /** λ_k of each column with a non-zero coefficient. */
  penalties: Record<string, number>;
  rounds: number;
  /** The worst optimality condition, as a share of its penalty. */
  gap: number;
  converged: boolean;
  crossValidation?: CrossValidation;
}

export interface Dropped {
  rows: DroppedRows;
  columns: DroppedColumn[];
  clusters: { name: string; nestedIn: string }[];
}

export interface UsedSettings {
  penalty: Penalty;
  constant: number;
  standardize: boolean;
  penaltyFactor: number;
  variance: Variance;
  adjust: Adjustment;
  level: number;
  seed: number;
  /** With instruments. */
  selectInstruments?: boolean;
  /** With cross-fitting. */
  crossFit?: number;
  repeats?: number;
}

export interface FitResult {
  version: typeof RESULT_VERSION;
  estimator: Estimator;
  outcome: string;
  /** Absent for the linear model. The effects are then on the scale of the index: logs of means, or of odds. */
  family?: FamilyName;
  /** The term that was added to the index with a coefficient of one. */
  offset?: string;
  /** With a family: Σ wℓ, and twice what it falls short of a perfect fit's. The weights have mean one. */
  logPseudoLikelihood?: number;
  deviance?: number;
  /** One for each treatment. With several outcomes, each outcome's in turn. */
  effects: Effect[];
  /** With several outcomes: the full result of each. What differs between them, such as `lassos`, is only here. */
  outcomes?: FitResult[];
  /** One for each hypothesis of the option `test`. */
  tests?: HypothesisTest[];
  /** With that option: of the intercept and the kept and selected controls. Null for one that the others explain. */
  coefficients?: Record<string, number | null>;
  /** With `coefficients` or `save`. The within R² comes with absorbed effects. */
  rSquared?: number;
  withinRSquared?: number;
  /** With `save`: one for each row of the data, and null for a row that was dropped. */
  fitted?: (number | null)[];
  residuals?: (number | null)[];
  /** With several treatments: of the estimates, in the order of `effects`. */
  covariance?: number[][];
  /** With several treatments: that every effect is zero. Null, with a warning, if the clusters cannot support it. */
  jointTest?: JointTest | null;
  /** With a factor among the treatments: the level that the others are compared with, by factor. Several are joined by ", ". */
  baseLevels?: Record<string, string>;
  /** With a factor among the treatments: its levels in order, each with its effect or marked as a base. */
  factors?: FactorEffects[];
  /** Under `thorough`, if the candidates are few enough to fit together. */
  allControls?: AllControls;
  instruments?: InstrumentSummary;
  /** With cross-fitting, where `lassos` is empty and `selected` is what any training set chose. */
  crossFit?: CrossFitSummary;
  /** Rows used. */
  n: number;
  /** The number of clusters in each dimension. */
  clusters: Record<string, number>;
  /** With `dyads`, `serial` or `spatial`. */
  link?: LinkSummary;
  /** The number of levels of each absorbed effect. */
  absorbed: Record<string, number>;
  weighted: boolean;
  /** The name of the frequency weights, whose repeats `n` counts. */
  frequencyWeights?: string;
  /** How many controls the lassos chose among. */
  candidates: number;
  /** The union of the lassos' choices. */
  selected: string[];
  kept: string[];
  lassos: LassoSummary[];
  dropped: Dropped;
  converged: boolean;
  settings: UsedSettings;
  warnings: Warning[];
}
