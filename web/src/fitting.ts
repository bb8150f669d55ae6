// From a file and a model to a result and its plots, all off the page's thread.
import { checkModel, type Model, parseCall } from "../../bindings/api/table.js";
import { counted } from "../../bindings/errors.js";
import { asAsked, type PlotData, resultPlotData, withInfluence } from "../../bindings/report/plot-data.js";
import type { FitResult } from "../../bindings/result.js";
import { inBackground } from "../../bindings/threads/background.js";
import { type Stage, usableThreads } from "../../bindings/threads/index.js";
import type { Running } from "./activity.js";
import type { Source, UsedColumns } from "./task-worker.js";
import { runTask } from "./tasks.js";

export interface Fit {
  source: Source;
  model: Model;
  result: FitResult;
  plots: PlotData;
}

export interface Dataset {
  source: Source;
  names: readonly string[];
  /** The columns of the last fit, which the next may use again. */
  held?: UsedColumns & { key: string };
}

const STAGES: Record<Stage, string> = {
  preparing: "Preparing the controls…",
  selecting: "Selecting controls…",
  estimating: "Estimating…",
};

async function columnsFor(dataset: Dataset, names: string[], running: Running): Promise<UsedColumns> {
  const key = JSON.stringify([...names].sort());
  if (dataset.held?.key === key) return dataset.held;
  dataset.held = undefined;
  dataset.held = { key, ...(await runTask("readUsed", [dataset.source, names], running, "Reading the columns…")) };
  return dataset.held;
}

/** Calls `onResult` as soon as there is one, and `onPlots` when its plots have changed. Returns a line of status. */
export async function runFit(
  dataset: Dataset,
  model: Model,
  running: Running,
  onResult: (fit: Fit) => void,
  onPlots: () => void,
): Promise<string> {
  checkModel(model);
  const { signal, report } = running;
  const parsed = parseCall(dataset.names, model);
  const { table, warnings } = await columnsFor(dataset, parsed.needed, running);
  const threads = await usableThreads();
  report(STAGES.preparing);
  const result = await inBackground("fit", [table, withInfluence(model), {}, parsed], {
    threads,
    signal,
    onProgress: ({ stage, fraction }) => report(STAGES[stage], fraction),
  });
  result.warnings.unshift(...warnings);
  const fit = {
    source: dataset.source,
    model,
    result: asAsked(result, model),
    plots: resultPlotData(result, "Being worked out…"),
  };
  onResult(fit);
  try {
    fit.plots = await runTask("plots", [table, model, result], running, "Refitting for the plots…");
  } catch (error) {
    fit.plots = resultPlotData(result, signal.aborted ? "Cancelled." : "This could not be worked out.");
    throw error;
  } finally {
    onPlots();
  }
  return `Fitted on ${counted(threads, "thread")}.`;
}
