import { checkedNumber, choice, flag, namesOf, wholeNumber } from "./checks.js";
import { UsageError } from "./errors.js";
import type { FamilyName } from "./family/table.js";
import { DEFAULT_FAMILY, FAMILIES } from "./family/table.js";
import type { Penalty } from "./penalty/table.js";
import { DEFAULT_PENALTY, PENALTIES, ruleOf } from "./penalty/table.js";
import type { FoldChoice } from "./sample/folds.js";
import type { Variance } from "./variance/table.js";
import { VARIANCES } from "./variance/table.js";
import type { Adjustment } from "./variance/variance.js";
import { ADJUSTMENTS } from "./variance/variance.js";

export interface LassoOptions extends FoldChoice {
  /** A rule, or a positive number. Default `thorough`, and for a single lasso `auto`. */
  penalty?: Penalty;
  /** C, above 1. Default 1.1. */
  constant?: number;
  /** Whether `paper`, numeric and cross-validated penalties scale with each column. Default true. */
  standardize?: boolean;
  /** Multiplies every penalty, to see how a result depends on it. Default 1. */
  penaltyFactor?: number;
  /** Seeds the folds, the bootstrap, and the draws behind simultaneous intervals. Default 1. */
  seed?: number;
  /** Whether cross-validation stops once its error has clearly passed the minimum. Default true. */
  stopEarly?: boolean;
  /** The most sweeps of coordinate descent in one solve. Default 1,000. */
  maxIterations?: number;
}

export interface Options extends LassoOptions {
  /** How the mean of the outcome follows the regressors. Default `linear`. */
  family?: FamilyName;
  /** Default `jackknife-adjusted`. */
  variance?: Variance;
  /** The small-sample factor of `cgm`. Default `min`. */
  adjust?: Adjustment;
  /** Of the interval. Default 0.95. */
  level?: number;
  /** Whether to report how the estimate moves when each cluster is left out. `auto`: where that is cheap. Default false. */
  influence?: boolean | "auto";
  /** Adds the wild cluster bootstrap's p-value and interval, from this many draws. */
  bootstrap?: number;
  /** Whether a lasso chooses among the instruments. Default false: all are used. */
  selectInstruments?: boolean;
  /** Cross-fit, with this many folds (2 or more) in each cluster dimension. */
  crossFit?: number;
  /** How many random splits cross-fitting takes the median of. Default 5. */
  repeats?: number;
  /** Hypotheses on the effects: a linear combination such as `a - b` or `a + b = 1`, or several at once, as `a, b`. */
  test?: string | readonly string[];
  /** Whether to report the controls' coefficients, and R². Default false. */
  coefficients?: boolean;
  /** Whether to report each row's fitted value and residual, and R². Default false. */
  save?: boolean;
}

export const LASSO_OPTIONS = [
  "penalty",
  "constant",
  "standardize",
  "penaltyFactor",
  "seed",
  "folds",
  "foldBy",
  "stopEarly",
  "maxIterations",
] as const;
export const OPTIONS = [
  ...LASSO_OPTIONS,
  "family",
  "variance",
  "adjust",
  "level",
  "influence",
  "bootstrap",
  "selectInstruments",
  "crossFit",
  "repeats",
  "test",
  "coefficients",
  "save",
] as const;

export type LassoSettings = Required<Omit<LassoOptions, "folds" | "foldBy">>;

/** The options, checked and with defaults filled in. The default variance depends on the data, and is left open. */
export interface Settings
  extends LassoSettings,
    Required<Pick<Options, "family" | "adjust" | "level" | "selectInstruments" | "repeats">> {
  influence: boolean;
  influenceIfCheap?: boolean;
  variance?: Variance;
  bootstrap?: number;
  crossFit?: number;
  test: readonly string[];
  coefficients: boolean;
  save: boolean;
}

export function lassoSettings(options: LassoOptions): LassoSettings {
  const settings = selectionSettings(options, "auto");
  if (!ruleOf(settings.penalty).select) return settings;
  throw new UsageError(
    "bad-option",
    `The penalty ${settings.penalty} needs a treatment. For a single lasso use "auto".`,
  );
}

function selectionSettings(options: LassoOptions, fallback: Penalty): LassoSettings {
  const given = options.penalty ?? fallback;
  const penalty =
    typeof given === "number"
      ? checkedNumber("A numeric penalty", given, "positive", (v) => v > 0)
      : choice("penalty", given, namesOf(PENALTIES));
  if ((options.folds !== undefined || options.foldBy !== undefined) && !ruleOf(penalty).options.includes("folds")) {
    throw new UsageError("bad-option", `Folds belong to the penalties cv and cv-1se, and the penalty is ${penalty}.`);
  }
  return {
    penalty,
    constant: checkedNumber("constant", options.constant ?? 1.1, "a number above 1", (c) => c > 1),
    standardize: flag("standardize", options.standardize ?? true),
    penaltyFactor: checkedNumber("penaltyFactor", options.penaltyFactor ?? 1, "positive", (factor) => factor > 0),
    seed: wholeNumber("seed", options.seed ?? 1, 0),
    stopEarly: flag("stopEarly", options.stopEarly ?? true),
    maxIterations: Math.min(2 ** 30, wholeNumber("maxIterations", options.maxIterations ?? 1000, 1)),
  };
}

export function fitSettings(options: Options): Settings {
  if (options.repeats !== undefined && options.crossFit === undefined)
    throw new UsageError("bad-option", "repeats belongs to cross-fitting. Give crossFit, the number of folds, too.");
  return {
    ...selectionSettings(options, DEFAULT_PENALTY),
    family: choice("family", options.family ?? DEFAULT_FAMILY, namesOf(FAMILIES)),
    variance: options.variance === undefined ? undefined : choice("variance", options.variance, namesOf(VARIANCES)),
    adjust: choice("adjust", options.adjust ?? "min", ADJUSTMENTS),
    level: checkedNumber(
      "level",
      options.level ?? 0.95,
      "between 0 and 1, such as 0.95",
      (level) => level > 0 && level < 1,
    ),
    influence: options.influence !== "auto" && flag("influence", options.influence ?? false),
    influenceIfCheap: options.influence === "auto" && options.crossFit === undefined,
    selectInstruments: flag("selectInstruments", options.selectInstruments ?? false),
    bootstrap: options.bootstrap === undefined ? undefined : bootstrapDraws(options.bootstrap),
    crossFit: options.crossFit === undefined ? undefined : wholeNumber("crossFit", options.crossFit, 2),
    repeats: wholeNumber("repeats", options.repeats ?? 5, 1),
    test: hypotheses(options.test ?? []),
    coefficients: flag("coefficients", options.coefficients ?? false),
    save: flag("save", options.save ?? false),
  };
}

function hypotheses(given: unknown): string[] {
  const all = [given].flat();
  if (all.every((text) => typeof text === "string")) return all;
  throw new UsageError("bad-option", 'test must be text such as "a - b", or a list of such texts.');
}

function bootstrapDraws(given: number): number {
  const wanted = "a whole number of draws from 19 to 1,000,000, such as 9999";
  return checkedNumber("bootstrap", given, wanted, (draws) => Number.isInteger(draws) && draws >= 19 && draws <= 1e6);
}
