// The further fits that the plots need, all on one prepared design.

import { prepare } from "../api/prepare.js";
import { checkModel, type Model, questionRoles } from "../api/table.js";
import { total } from "../arrays.js";
import { checkedNumber, requireKnownKeys } from "../checks.js";
import { grouped, MultiwayLassoError, UsageError } from "../errors.js";
import type { Options } from "../options.js";
import type { FitResult } from "../result.js";
import type { Table } from "../table/table.js";
import { MOST_DEFAULT_DUMMIES } from "../variance/effect.js";
import { VARIANCES } from "../variance/table.js";
import { estimatePoint, inapplicable, influencePoints, type PlotData, resultPlotData } from "./plot-data.js";

export interface PlotDataOptions {
  /** What to multiply the penalty by. Default: nine steps from 1/4 to 4. */
  factors?: readonly number[];
  /** Called after each fit, with the share of them that is done. */
  onProgress?(fraction: number): void;
}

const FACTORS = [-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2].map((power) => 2 ** power);

type Refit = (change: Options) => FitResult | MultiwayLassoError;

/** The numbers behind the three plots. It costs about ten fits, less the work of preparing the design for each. */
export function plotData(table: Table, model: Model, options: PlotDataOptions = {}): PlotData {
  requireKnownKeys("option", options, ["factors", "onProgress"]);
  const factors = risingFactors(options.factors ?? FACTORS);
  checkModel(model);
  const { controls, keep, absorb, cluster, weights, ...question } = model;
  const variables = Object.values(questionRoles(model)).flatMap((terms) => terms ?? []);
  const design = prepare(table, { controls, keep, absorb, cluster, weights, variables });
  let done = 0;
  const refit: Refit = (change) => {
    try {
      return design.fit({ ...question, ...change });
    } catch (error) {
      if (error instanceof MultiwayLassoError) return error;
      throw error;
    } finally {
      options.onProgress?.(Math.min(1, ++done / (factors.length + 1)));
    }
  };
  try {
    const result = design.fit(question);
    const data = { ...resultPlotData(result), unavailable: inapplicable(result) };
    if (!data.unavailable.influence && data.influence.length === 0) addInfluence(data, result, refit);
    if (!data.unavailable.penalty) addPenalties(data, result, refit, factors);
    options.onProgress?.(1);
    return data;
  } finally {
    design.release();
  }
}

function risingFactors(given: readonly number[]): number[] {
  if (!Array.isArray(given) || given.length === 0)
    throw new UsageError("bad-option", "factors must be a list of one or more positive numbers.");
  const factors = given.map((factor, at) => checkedNumber(`factors[${at}]`, factor, "positive", (value) => value > 0));
  return [...new Set(factors)].sort((a, b) => a - b);
}

function addInfluence(data: PlotData, result: FitResult, refit: Refit): void {
  const levels = Object.values(result.absorbed);
  const dummies = total(levels) - Math.max(0, ...levels);
  if (dummies > MOST_DEFAULT_DUMMIES && VARIANCES[result.settings.variance].source !== "refits") {
    data.unavailable.influence = `Leaving clusters out would need dummies for ${grouped(dummies)} absorbed levels, which is slow. Choose the jackknife, or the option influence, to have it anyway.`;
    return;
  }
  const fitted = refit({ influence: true });
  if (fitted instanceof MultiwayLassoError) data.unavailable.influence = fitted.message;
  else data.influence = influencePoints(fitted);
}

function addPenalties(data: PlotData, result: FitResult, refit: Refit, factors: readonly number[]): void {
  for (const factor of factors) {
    const penaltyFactor = factor * result.settings.penaltyFactor;
    const fitted = factor === 1 ? result : refit({ penaltyFactor, influence: false });
    if (fitted instanceof MultiwayLassoError) {
      data.failures.push({ factor, code: fitted.code, message: fitted.message });
      continue;
    }
    const stall = fitted.warnings.find(({ code }) => code === "not-converged");
    if (stall) data.failures.push({ factor, ...stall });
    else
      data.penalty.push(
        ...fitted.effects.map((e) => ({ ...estimatePoint(e), factor, selected: fitted.selected.length })),
      );
  }
  if (data.penalty.length === 0) data.unavailable.penalty = `No penalty gave a fit. ${data.failures[0].message}`;
}
