// One row for each effect, under the column names of R's broom.
import { requireKnownKeys } from "../checks.js";
import type { Effect, FitResult, JointTest } from "../result.js";
import { formatInterval } from "./figures.js";
import { describeLink } from "./link.js";
import type { DetailColumns } from "./model-details.js";
import { detailColumns } from "./model-details.js";
import { type LabelOptions, labelled, type Results } from "./models.js";
import { withAllControls } from "./reliability.js";

type TestColumns<Prefix extends string> = {
  [Part in "statistic" | "num.df" | "den.df" | "p.value" as `${Prefix}.${Part}`]?: number | null;
};

/** The optional columns come with several treatments, with instruments, or where the result holds their figures. */
export interface TidyRow extends DetailColumns, TestColumns<"joint">, TestColumns<"first.stage"> {
  model: string;
  outcome: string;
  term: string;
  estimate: number;
  "std.error": number;
  statistic: number;
  "p.value": number;
  "conf.low": number;
  "conf.high": number;
  "conf.level": number;
  /** Null for the normal. */
  df: number | null;
  nobs: number;
  estimator: FitResult["estimator"];
  /** Under Poisson and logit. The ratio is the exponential of the estimate. */
  family?: FitResult["family"];
  ratio?: number;
  "ratio.low"?: number;
  "ratio.high"?: number;
  "simultaneous.low"?: number;
  "simultaneous.high"?: number;
  /** An unbounded end is null. */
  "bootstrap.p.value"?: number;
  "bootstrap.low"?: number | null;
  "bootstrap.high"?: number | null;
  /** Such as `[0.1, 0.4]`, `(-Inf, 0.1] U [0.4, Inf)` or `empty`. */
  "anderson.rubin"?: string | null;
  /** Any link, such as `serial(year), 4 lags`. */
  dependence?: string;
  /** By cluster dimension, or `effective.clusters.rows` where there are no clusters. */
  [dimension: `effective.clusters.${string}`]: number;
  "all.controls.estimate"?: number;
  "all.controls.std.error"?: number;
  "all.controls.used"?: boolean;
}

function testColumns(prefix: string, test: JointTest | null | undefined): Record<string, number | null> {
  if (test === undefined) return {};
  return {
    [`${prefix}.statistic`]: test?.statistic ?? null,
    [`${prefix}.num.df`]: test?.df[0] ?? null,
    [`${prefix}.den.df`]: test?.df[1] ?? null,
    [`${prefix}.p.value`]: test?.pValue ?? null,
  };
}

function tidyRow(model: string, result: FitResult, effect: Effect): TidyRow {
  const { instruments } = result;
  const all = withAllControls(result, effect.name);
  const counts = Object.entries(effect.effectiveClusters ?? {});
  const pieces = instruments?.andersonRubin?.map((piece) => formatInterval(piece, String).replaceAll("∞", "Inf"));
  return {
    model,
    outcome: result.outcome,
    term: effect.name,
    estimate: effect.estimate,
    "std.error": effect.se,
    statistic: effect.statistic,
    "p.value": effect.pValue,
    "conf.low": effect.ci[0],
    "conf.high": effect.ci[1],
    "conf.level": result.settings.level,
    df: effect.df,
    nobs: result.n,
    estimator: result.estimator,
    ...(result.link && { dependence: describeLink(result.link) }),
    ...(effect.bootstrap && {
      "bootstrap.p.value": effect.bootstrap.pValue,
      "bootstrap.low": effect.bootstrap.ci[0],
      "bootstrap.high": effect.bootstrap.ci[1],
    }),
    ...(result.family && { family: result.family }),
    ...(effect.ratio && {
      ratio: effect.ratio.estimate,
      "ratio.low": effect.ratio.ci[0],
      "ratio.high": effect.ratio.ci[1],
    }),
    ...(effect.simultaneousCi && {
      "simultaneous.low": effect.simultaneousCi[0],
      "simultaneous.high": effect.simultaneousCi[1],
    }),
    ...testColumns("joint", result.jointTest),
    ...testColumns(
      "first.stage",
      instruments?.conditional ? instruments.conditional[effect.name] : instruments?.firstStage,
    ),
    ...(instruments && { "anderson.rubin": pieces ? pieces.join(" U ") || "empty" : null }),
    ...Object.fromEntries(counts.map(([name, count]) => [`effective.clusters.${name}`, count])),
    ...(all && {
      "all.controls.estimate": all.estimate,
      "all.controls.std.error": all.se,
      "all.controls.used": result.allControls?.used,
    }),
    ...detailColumns(result),
  };
}

export function tidy(results: Results, options: LabelOptions = {}): TidyRow[] {
  requireKnownKeys("option", options, ["labels"]);
  // A spreadsheet would read the table's heading (1) as minus one.
  return labelled(results, options.labels).flatMap(({ result }, at) =>
    result.effects.map((effect) => tidyRow(options.labels?.[at] ?? `model ${at + 1}`, result, effect)),
  );
}

/** A spreadsheet runs text that starts like a formula, quoted or not. An apostrophe in front keeps it text. */
export function csvField(value: string | number | boolean | null | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** The rows of `tidy`, with every digit. */
export function formatCsv(results: Results, options?: LabelOptions): string {
  const rows = tidy(results, options);
  const columns = [...new Set(rows.flatMap(Object.keys))] as (keyof TidyRow)[];
  const lines = [columns.map(csvField), ...rows.map((row) => columns.map((column) => csvField(row[column])))];
  return `${lines.map((fields) => fields.join(",")).join("\n")}\n`;
}
