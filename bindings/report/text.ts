import { counted, listed } from "../errors.js";
import { hasLassos } from "../penalty/table.js";
import type { Effect, FitResult, Inference } from "../result.js";
import { alignColumns, printable } from "./columns.js";
import { interval, lassoLabel, resultFacts } from "./facts.js";
import { familyLabel, ratioCells } from "./family.js";
import { coefficientCells, testCells, WHY_NO_ERRORS } from "./model-details.js";
import { formatLevel, formatNumber, formatP } from "./numbers.js";
import { formatPlain } from "./plain.js";
import { reliabilityCells } from "./reliability.js";

const MOST_CONTROLS_SHOWN = 60;

/** One result as a regression table for a terminal. Several outcomes go side by side. Warnings are left to the caller. */
export function formatText(result: FitResult): string {
  if (result.outcomes) return formatPlain(result);
  const sections = [
    [printable(`${describeEstimator(result)}: ${result.outcome}`)],
    alignColumns(effectCells(result)),
    alignColumns(ratioCells(result)),
    alignColumns(testCells(result)),
    alignColumns(resultFacts(result), 2),
    result.effects.length > 1 ? errorsTable(result) : clusteringTable(result, result.effects[0]),
    alignColumns(reliabilityCells(result)),
    selectionTable(result),
    result.coefficients ? [...alignColumns(coefficientCells(result)), WHY_NO_ERRORS] : [],
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

export function describeEstimator(result: FitResult): string {
  const { estimator, settings } = result;
  const selects = hasLassos(settings.penalty);
  const family = familyLabel(result);
  if (family) return `${family} ${selects && result.candidates > 0 ? "post-double-selection lasso" : "regression"}`;
  if (estimator === "instrumental-variables") return `${selects ? "Post-lasso two" : "Two"}-stage least squares`;
  if (estimator === "cross-fitting") return `Cross-fitted ${selects ? "post-lasso" : "least squares"}`;
  return selects ? "Post-double-selection lasso" : "Least squares";
}

/** The table of effects, header first. */
export function effectCells({ effects, settings }: FitResult): string[][] {
  return [
    [
      "",
      "Estimate",
      "Std. error",
      effects[0].df === null ? "z" : "t",
      "p",
      `${formatLevel(settings.level)} interval`,
      ...(effects.length > 1 ? ["Simultaneous"] : []),
    ],
    ...effects.map((effect) => [
      effect.name,
      formatNumber(effect.estimate),
      formatNumber(effect.se),
      effect.statistic.toFixed(2),
      formatP(effect.pValue),
      interval(effect.ci),
      ...(effect.simultaneousCi ? [interval(effect.simultaneousCi)] : []),
    ]),
  ];
}

function clusteringTable({ settings }: FitResult, effect: Effect): string[] {
  const dimensions = Object.entries(effect.byDimension);
  if (dimensions.length === 0) return [];
  const rows: [string, Inference][] = [["none", effect.unclustered], ...dimensions];
  if (dimensions.length > 1) rows.push([dimensions.map(([name]) => name).join(" and "), effect]);
  return alignColumns([
    ["Clustering", "Std. error", `${formatLevel(settings.level)} interval`],
    ...rows.map(([name, inference]) => [name, formatNumber(inference.se), interval(inference.ci)]),
  ]);
}

/** With several treatments, one row for each. */
function errorsTable({ effects }: FitResult): string[] {
  const names = Object.keys(effects[0].byDimension);
  if (names.length === 0) return [];
  const all = names.length > 1 ? [names.join(" and ")] : [];
  return alignColumns([
    ["Std. error, clustered by", "none", ...names, ...all],
    ...effects.map((effect) => [
      effect.name,
      ...[effect.unclustered, ...names.map((name) => effect.byDimension[name]), ...all.map(() => effect)].map(
        ({ se }) => formatNumber(se),
      ),
    ]),
  ]);
}

/** The first `most` selected controls and who chose them, header first. Empty if nothing was selected. */
export function selectionCells(result: FitResult, most = MOST_CONTROLS_SHOWN): string[][] {
  const { selected, lassos, crossFit, settings } = result;
  if (!hasLassos(settings.penalty) || selected.length === 0) return [];
  const choices = lassos.map((lasso) => new Set(lasso.selected));
  const choosers = (control: string): string =>
    crossFit
      ? `${crossFit.timesSelected[control]} of ${counted(crossFit.trainingSets, "training set")}`
      : listed(
          lassos.filter((_, at) => choices[at].has(control)).map((lasso) => lassoLabel(result, lasso)),
          5,
        );
  return [
    ["Selected control", crossFit ? "Chosen in" : "Chosen by the lasso for"],
    ...selected
      .slice(0, most)
      .map((control) => [control, choosers(control) || (result.allControls?.used ? "none: all controls entered" : "")]),
  ];
}

function selectionTable(result: FitResult): string[] {
  const lines = alignColumns(selectionCells(result), 2);
  const hidden = result.selected.length - MOST_CONTROLS_SHOWN;
  return lines.length > 0 && hidden > 0 ? [...lines, `and ${hidden} more, which the JSON lists`] : lines;
}
