// The one list of a model's options. The command's flags and the page's form are drawn from it, so a new option is one
// entry here. It only describes them: the library checks the values.
import { DEPENDENCES } from "../dependence/table.js";
import { DEFAULT_FAMILY, FAMILIES } from "../family/table.js";
import { DEFAULT_PENALTY, PENALTIES } from "../penalty/table.js";
import { DEFAULT_VARIANCE, VARIANCES } from "../variance/table.js";
import { ADJUSTMENTS } from "../variance/variance.js";
import type { Model } from "./table.js";

export interface OptionEntry {
  /**
   * `terms` names columns of the table, alone or in R's notation. `number-or-text` is a number if it reads as one.
   * A `switch` takes no value, and turns its default over.
   */
  kind: "terms" | "text" | "number" | "number-or-text" | "switch";
  /** What the help calls the value, as in `--cluster <columns>`. A switch has none, but for `save`, whose flag names a file. */
  argument?: string;
  /** The name of the field in the page. For a switch, what turning it over does. */
  label: string;
  description: string;
  group: "Model" | "Dependence" | "Method";
  /** What holds when the option is left out. A switch that is `true` by default gets a `--no-` flag. */
  default?: string | number | boolean;
  /** The names that the option accepts, such as a table of penalties. */
  choices?: Record<string, { description?: string }>;
  /** Whether it takes a list, so that its flag may be given more than once. */
  repeats?: true;
  /** Whether the page folds it away. */
  rare?: true;
  required?: true;
}

/** In the order of the help and the form. An option of `Model` without an entry is a type error. */
export const MODEL_OPTIONS: Record<keyof Model, OptionEntry> = {
  y: {
    kind: "terms",
    argument: "term",
    label: "Outcome",
    description: "the outcome; repeat the flag for several",
    group: "Model",
    repeats: true,
    required: true,
  },
  d: {
    kind: "terms",
    argument: "terms",
    label: "Treatment",
    description: "one treatment or several",
    group: "Model",
    repeats: true,
    required: true,
  },
  family: {
    kind: "text",
    argument: "name",
    label: "Family",
    description: "how the mean of the outcome follows the regressors",
    group: "Model",
    default: DEFAULT_FAMILY,
    choices: FAMILIES,
  },
  cluster: {
    kind: "terms",
    argument: "columns",
    label: DEPENDENCES.cluster.label,
    description: `${DEPENDENCES.cluster.description}, as a,b`,
    group: "Model",
    repeats: true,
  },
  dyads: {
    kind: "terms",
    argument: "a,b",
    label: DEPENDENCES.dyads.label,
    description: DEPENDENCES.dyads.description,
    group: "Dependence",
    repeats: true,
    rare: true,
  },
  serial: {
    kind: "terms",
    argument: "time",
    label: DEPENDENCES.serial.label,
    description: DEPENDENCES.serial.description,
    group: "Dependence",
    rare: true,
  },
  lags: {
    kind: "number",
    argument: "count",
    label: "Lags",
    description: "how many periods apart serial errors may be correlated",
    group: "Dependence",
    default: "from the number of periods",
    rare: true,
  },
  spatial: {
    kind: "terms",
    argument: "lat,lon",
    label: DEPENDENCES.spatial.label,
    description: DEPENDENCES.spatial.description,
    group: "Dependence",
    repeats: true,
    rare: true,
  },
  cutoff: {
    kind: "number",
    argument: "km",
    label: "Cutoff in km",
    description: "how far apart spatial errors may be correlated",
    group: "Dependence",
    rare: true,
  },
  controls: {
    kind: "terms",
    argument: "terms",
    label: "Controls",
    description: "candidate controls, among which the lassos choose",
    group: "Model",
    repeats: true,
  },
  absorb: {
    kind: "terms",
    argument: "columns",
    label: "Absorbed effects",
    description: "fixed effects, as a,b; a[t] adds a trend in t to each level",
    group: "Model",
    repeats: true,
  },
  keep: {
    kind: "terms",
    argument: "terms",
    label: "Always in",
    description: "controls that are always in",
    group: "Model",
    repeats: true,
    rare: true,
  },
  subset: {
    kind: "terms",
    argument: "condition",
    label: "Rows to use",
    description: "the rows to use, as in 'year >= 1990 & state != \"TX\"'",
    group: "Model",
    rare: true,
  },
  panel: {
    kind: "terms",
    argument: "unit,time",
    label: "Panel: unit, time",
    description: "the columns that lag(), lead() and diff() follow",
    group: "Model",
    rare: true,
  },
  weights: {
    kind: "terms",
    argument: "column",
    label: "Weights",
    description: "sampling weights",
    group: "Model",
    rare: true,
  },
  frequencyWeights: {
    kind: "terms",
    argument: "column",
    label: "Frequency weights",
    description: "how many times each row counts",
    group: "Model",
    rare: true,
  },
  offset: {
    kind: "terms",
    argument: "term",
    label: "Offset",
    description: "a term with a coefficient of one, such as log(population)",
    group: "Model",
    rare: true,
  },
  instruments: {
    kind: "terms",
    argument: "terms",
    label: "Instruments",
    description: "excluded instruments, for two-stage least squares",
    group: "Model",
    repeats: true,
    rare: true,
  },
  base: {
    kind: "text",
    argument: "level",
    label: "Base level",
    description: "base of a factor treatment, as north or rel=-1; it may have several",
    group: "Model",
    default: "the first",
    repeats: true,
    rare: true,
  },
  test: {
    kind: "text",
    argument: "hypothesis",
    label: "Test",
    description: 'a linear combination of effects, as "a - b" or "a + b = 1", or a joint test, as "a, b"',
    group: "Model",
    repeats: true,
    rare: true,
  },
  coefficients: {
    kind: "switch",
    label: "Show the controls' coefficients",
    description: "add the controls' coefficients and R-squared",
    group: "Model",
    rare: true,
  },
  save: {
    kind: "switch",
    argument: "file",
    label: "Keep the fitted values and residuals",
    description: "write each row's fitted value and residual to a CSV file",
    group: "Model",
    rare: true,
  },
  penalty: {
    kind: "number-or-text",
    argument: "rule",
    label: "Penalty",
    description: "a rule or a positive number",
    group: "Method",
    default: DEFAULT_PENALTY,
    choices: PENALTIES,
  },
  constant: {
    kind: "number",
    argument: "C",
    label: "Penalty constant",
    description: "the constant of the penalty rules, above 1",
    group: "Method",
    default: 1.1,
    rare: true,
  },
  standardize: {
    kind: "switch",
    label: "Do not standardize the columns",
    description: "give every column the same penalty, whatever its units",
    group: "Method",
    default: true,
    rare: true,
  },
  penaltyFactor: {
    kind: "number",
    argument: "number",
    label: "Penalty factor",
    description: "multiply every penalty",
    group: "Method",
    default: 1,
    rare: true,
  },
  folds: {
    kind: "number-or-text",
    argument: "count|column",
    label: "Cross-validation folds",
    description: "folds of cross-validation, or a column that gives each row's",
    group: "Method",
    default: 10,
    rare: true,
  },
  foldBy: {
    kind: "text",
    argument: "column",
    label: "Fold by",
    description: "keep rows with the same value in one fold",
    group: "Method",
    rare: true,
  },
  stopEarly: {
    kind: "switch",
    label: "Cross-validate the whole path",
    description: "cross-validate the whole path",
    group: "Method",
    default: true,
    rare: true,
  },
  maxIterations: {
    kind: "number",
    argument: "count",
    label: "Most sweeps",
    description: "most sweeps of coordinate descent in a solve",
    group: "Method",
    default: 1000,
    rare: true,
  },
  variance: {
    kind: "text",
    argument: "kind",
    label: "Variance",
    description: "how the errors are estimated",
    group: "Method",
    default: DEFAULT_VARIANCE,
    choices: VARIANCES,
  },
  adjust: {
    kind: "text",
    argument: "factor",
    label: "Small-sample factor",
    description: "small-sample factor of cgm",
    group: "Method",
    default: "min",
    choices: Object.fromEntries(ADJUSTMENTS.map((name) => [name, {}])),
    rare: true,
  },
  level: {
    kind: "number",
    argument: "share",
    label: "Level",
    description: "of the interval",
    group: "Method",
    default: 0.95,
  },
  seed: {
    kind: "number",
    argument: "integer",
    label: "Seed",
    description: "of every random draw",
    group: "Method",
    default: 1,
  },
  selectInstruments: {
    kind: "switch",
    label: "Select among the instruments",
    description: "let a lasso choose among the instruments",
    group: "Method",
  },
  bootstrap: {
    kind: "number",
    argument: "draws",
    label: "Bootstrap draws",
    description: "add the wild cluster bootstrap's p-value and interval, such as from 9999 draws",
    group: "Method",
    rare: true,
  },
  crossFit: {
    kind: "number",
    argument: "K",
    label: "Cross-fitting folds",
    description: "cross-fit, with K folds in each cluster dimension",
    group: "Method",
  },
  repeats: {
    kind: "number",
    argument: "count",
    label: "Cross-fitting splits",
    description: "random splits of cross-fitting",
    group: "Method",
    default: 5,
    rare: true,
  },
  influence: {
    kind: "switch",
    label: "Keep each cluster's influence",
    description: "add each cluster's influence on the estimate to the JSON",
    group: "Method",
    rare: true,
  },
};

export const OPTION_NAMES = Object.keys(MODEL_OPTIONS) as (keyof Model)[];

/** The flag that sets an option to `value`: `--cross-fit` for `crossFit`, and `--no-stop-early` for a false `stopEarly`. */
export function flagOf(name: string, value?: unknown): string {
  return `--${value === false ? "no-" : ""}${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** The value of an option of the kind `number-or-text`. */
export function numberOrText(text: string): number | string {
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}
