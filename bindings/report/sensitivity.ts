// The numbers behind the plots that need the data as well as the result.
import { fitAtPenalties, type PenaltyFit } from "../api/penalty-fits.js";
import { checkModel, fitTable, type Model } from "../api/table.js";
import { checkedNumber, requireKnownKeys } from "../checks.js";
import { withArena } from "../engine/default-engine.js";
import { UsageError } from "../errors.js";
import type { FitResult } from "../result.js";
import type { Table } from "../table/table.js";
import { estimatePoint, inapplicable, type PlotData, resultPlotData, withInfluence } from "./plot-data.js";
import { addReaches, reachesOf } from "./reach-data.js";
import { checkResult } from "./saved.js";

export interface PlotDataOptions {
  /** The fit of this table and model, which is then not made again. With `influence: "auto"` it holds the influence. */
  result?: FitResult;
  /** What to multiply the penalty by. Default: nine steps from 1/4 to 4. */
  factors?: readonly number[];
  /** Called after each fit, with the share of them that is done. */
  onProgress?(fraction: number): void;
}

const FACTORS = [-2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2].map((power) => 2 ** power);

/** The numbers behind the plots. It costs a fit for each penalty, and for each of a link's lags or cutoffs. */
export function plotData(table: Table, model: Model, options: PlotDataOptions = {}): PlotData {
  requireKnownKeys("option", options, ["result", "factors", "onProgress"]);
  const factors = risingFactors(options.factors ?? FACTORS);
  checkModel(model);
  const result =
    options.result === undefined
      ? withArena((arena) => fitTable(arena, table, withInfluence(model)))
      : checkResult(options.result, "The option result");
  const data = resultPlotData(result);
  const { outcomes } = data;
  const [reaches, penalties] = [reachesOf(result.link).length, inapplicable(result).penalty ? 0 : factors.length];
  const onFit = (done: number): void => options.onProgress?.(done / (reaches + penalties));
  addReaches(data, table, model, result, onFit);
  if (penalties === 0) {
    options.onProgress?.(1);
    return outcomes ? { ...outcomes[0], outcomes } : data;
  }
  const fits = fitAtPenalties(table, model, result, factors, (share) => onFit(reaches + Math.round(share * penalties)));
  for (const [at, own] of (outcomes ?? [data]).entries()) {
    const ofOutcome = (fitted: PenaltyFit["fitted"]) => ("outcomes" in fitted && fitted.outcomes?.[at]) || fitted;
    addPenalties(
      own,
      fits.map(({ factor, fitted }) => ({ factor, fitted: ofOutcome(fitted) })),
    );
  }
  return outcomes ? { ...outcomes[0], outcomes } : data;
}

function risingFactors(given: readonly number[]): number[] {
  if (!Array.isArray(given) || given.length === 0)
    throw new UsageError("bad-option", "factors must be a list of one or more positive numbers.");
  const factors = given.map((factor, at) => checkedNumber(`factors[${at}]`, factor, "positive", (value) => value > 0));
  return [...new Set(factors)].sort((a, b) => a - b);
}

function addPenalties({ penalty, failures, unavailable }: PlotData, fits: readonly PenaltyFit[]): void {
  for (const { factor, fitted } of fits) {
    const fault = fitted instanceof Error ? fitted : fitted.warnings.find(({ code }) => code === "not-converged");
    if (fault) failures.push({ factor, code: fault.code, message: fault.message });
    else if ("effects" in fitted)
      penalty.push(...fitted.effects.map((e) => ({ ...estimatePoint(e), factor, selected: fitted.selected.length })));
  }
  if (penalty.length > 0) delete unavailable.penalty;
  else unavailable.penalty = `No penalty gave a fit. ${failures[0].message}`;
}
