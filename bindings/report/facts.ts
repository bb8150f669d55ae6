// What a summary says of a fit beside its estimates, as labels and texts.

import { DEPENDENCES } from "../dependence/table.js";
import { counted, grouped, listed } from "../errors.js";
import { ruleOf } from "../penalty/table.js";
import type { FitResult, Interval, JointTest, LassoSummary } from "../result.js";
import { VARIANCES } from "../variance/table.js";
import { familyFacts } from "./family.js";
import { linkFacts } from "./link.js";
import { formatLevel, formatNumber, formatP } from "./numbers.js";
import { formatSpan, reliabilityFacts } from "./reliability.js";

export function interval([low, high]: Interval): string {
  return `${low === null ? "(-inf" : `[${formatNumber(low)}`}, ${high === null ? "inf)" : `${formatNumber(high)}]`}`;
}

export function describeSet(intervals: readonly Interval[] | null): string {
  return intervals ? intervals.map(interval).join(" and ") || "empty" : "not available";
}

function describeP(pValue: number): string {
  const p = formatP(pValue);
  return p.startsWith("<") ? `p < ${p.slice(1)}` : `p = ${p}`;
}

function describeTest(test: JointTest | null): string {
  if (!test) return "not available";
  const [numerator, denominator] = test.df;
  return `F(${numerator}, ${denominator === null ? "inf" : Number(denominator.toFixed(1))}) = ${formatNumber(test.statistic)}, ${describeP(test.pValue)}`;
}

/** What several treatments, instruments or cross-fitting add to a report, as labels and texts. */
function estimatorFacts({ jointTest, baseLevels, instruments, crossFit, settings }: FitResult): [string, string][] {
  const facts: [string, string][] = [];
  if (jointTest !== undefined) facts.push(["All effects zero", describeTest(jointTest)]);
  if (baseLevels)
    facts.push([
      "Base",
      Object.entries(baseLevels)
        .map((pair) => pair.join("="))
        .join(", "),
    ]);
  if (instruments) {
    const { used, candidates, dropped, firstStage, conditional, andersonRubin } = instruments;
    const chosen = settings.selectInstruments ? `${grouped(used.length)} selected of ${grouped(candidates)}: ` : "";
    facts.push([
      "Instruments",
      `${chosen}${listed(used, 5)}${dropped.length > 0 ? `; redundant: ${listed(dropped, 3)}` : ""}`,
    ]);
    for (const [name, test] of Object.entries(conditional ?? {}))
      facts.push([`First stage, ${name}`, `${describeTest(test)}${test ? " (Sanderson-Windmeijer)" : ""}`]);
    if (!conditional) {
      const set = `${describeSet(andersonRubin)}${andersonRubin ? ` (${formatLevel(settings.level)} set)` : ""}`;
      facts.push(["First stage", describeTest(firstStage)], ["Anderson-Rubin", set]);
    }
  }
  if (crossFit) {
    const sorted = [...crossFit.estimates].sort((a, b) => a - b).map((estimate) => formatNumber(estimate));
    const splits =
      sorted.length > 1 ? `median of ${sorted.length} splits, from ${sorted[0]} to ${sorted.at(-1)}` : "one split";
    facts.push(["Cross-fitting", `${settings.crossFit} folds a dimension; ${splits}`]);
  }
  return facts;
}

function bootstrapFacts({ effects }: FitResult): string[][] {
  return effects.flatMap(({ name, bootstrap }) => {
    if (!bootstrap) return [];
    const { ci, pValue, draws, dimension } = bootstrap;
    const label = effects.length > 1 ? `Bootstrap, ${name}` : "Bootstrap";
    return [[label, `${interval(ci)}, ${describeP(pValue)} (${counted(draws, "draw")} on ${dimension})`]];
  });
}

/** A lasso's name, with its target where that tells it from others. */
export function lassoLabel({ lassos }: FitResult, { name, target }: LassoSummary): string {
  return lassos.filter((lasso) => lasso.name === name).length > 1 ? `${name} ${target}` : name;
}

function withCounts(counts: Record<string, number>): string {
  return Object.entries(counts)
    .map(([name, count]) => `${name} (${grouped(count)})`)
    .join(", ");
}

function describeRows({ n, dropped, weighted }: FitResult): string {
  const { subset = 0, missing, zeroWeight, singleton, separated = 0 } = dropped.rows;
  const causes = [
    [subset, "outside the subset"],
    [missing, "with missing values"],
    [zeroWeight, "with zero weight"],
    [singleton, "alone in an absorbed level"],
    [separated, "separated"],
  ] as const;
  const lost = causes.filter(([count]) => count > 0).map(([count, cause]) => `${grouped(count)} ${cause}`);
  return `${grouped(n)} used${weighted ? ", weighted" : ""}; ${lost.length > 0 ? `dropped ${lost.join(", ")}` : "none dropped"}`;
}

function describePenalty(result: FitResult): string {
  const { settings, lassos } = result;
  const { penalty, constant, standardize, penaltyFactor } = settings;
  const isRule = ruleOf(penalty).options.includes("constant");
  const chosen = lassos.flatMap((lasso) =>
    lasso.crossValidation && lasso.lambda ? [`${lassoLabel(result, lasso)} ${formatNumber(lasso.lambda)}`] : [],
  );
  const details = [
    ...(isRule ? [`C = ${constant}`] : chosen),
    ...(standardize ? [] : ["not standardised"]),
    ...(penaltyFactor === 1 ? [] : [`times ${penaltyFactor}`]),
  ];
  return details.length > 0 ? `${penalty} (${details.join(", ")})` : String(penalty);
}

function describeVariance({ settings, effects }: FitResult): string {
  const span = formatSpan(effects.map(({ df }) => df));
  const adjusted = VARIANCES[settings.variance].isAdjustable ? ` (adjust ${settings.adjust})` : "";
  return `${settings.variance}${adjusted}, ${span === "" ? "normal quantiles" : `t with ${span} degree${span === "1" ? "" : "s"} of freedom`}`;
}

export function resultFacts(result: FitResult): string[][] {
  const { clusters, absorbed, selected, candidates, kept, dropped } = result;
  const controls = `${grouped(selected.length)} selected of ${counted(candidates, "candidate")}`;
  return [
    ...estimatorFacts(result),
    ...bootstrapFacts(result),
    ["Rows", describeRows(result)],
    [
      "Frequency weights",
      result.frequencyWeights ? `${result.frequencyWeights}, whose repeats count as rows used` : "",
    ],
    [DEPENDENCES.cluster.label, withCounts(clusters) || "none"],
    ...linkFacts(result.link),
    ["Absorbed", withCounts(absorbed)],
    ["Controls", dropped.columns.length > 0 ? `${controls}; ${grouped(dropped.columns.length)} dropped` : controls],
    ["Kept", listed(kept, 5)],
    ...familyFacts(result),
    ["R-squared", result.rSquared?.toFixed(4) ?? ""],
    ["Within R-squared", result.withinRSquared?.toFixed(4) ?? ""],
    ["Penalty", describePenalty(result)],
    ["Variance", describeVariance(result)],
    ...reliabilityFacts(result),
  ].filter(([, text]) => text !== "");
}
