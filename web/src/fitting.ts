// From a file and a model to a result and its plots, all off the page's thread.
import { checkModel, type Model, parseCall } from "../../bindings/api/table.js";
import type { Progress } from "../../bindings/engine/engine.js";
import { counted } from "../../bindings/errors.js";
import { asAsked, type PlotData, resultPlotData, withInfluence } from "../../bindings/report/plot-data.js";
import { withoutRows } from "../../bindings/report/saved-rows.js";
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
  /** With the option `save`: the result with each row's fitted value and residual. */
  rows?: FitResult;
  /** The file's variable labels. */
  labels: Record<string, string>;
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
  const { table, warnings, labels } = await columnsFor(dataset, parsed.needed, running);
  const threads = await usableThreads();
  const started = performance.now();
  let size = "";
  const onProgress = (progress: Progress): void => {
    const { stage, pass } = progress;
    if (progress.size)
      size = `${counted(progress.size.rows, "row")} by ${counted(progress.size.columns, "candidate column")}`;
    // How many passes a selection needs is not known beforehand, so the bar shows the share of this one.
    report(
      [STAGES[stage], size, pass && `(pass ${pass.number})`].filter(Boolean).join(" "),
      (pass ?? progress).fraction,
    );
  };
  report(STAGES.preparing);
  const result = await inBackground("fit", [table, withInfluence(model), {}, parsed], {
    threads,
    signal,
    onProgress,
  });
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  result.warnings.unshift(...warnings);
  const fit = {
    source: dataset.source,
    model,
    labels,
    result: withoutRows(asAsked(result, model)),
    rows: model.save ? result : undefined,
    plots: resultPlotData(result, "Being worked out…"),
  };
  onResult(fit);
  try {
    fit.plots = await runTask("plots", [table, model, withoutRows(result)], running, "Refitting for the plots…");
  } catch (error) {
    fit.plots = resultPlotData(result, signal.aborted ? "Cancelled." : "This could not be worked out.");
    throw error;
  } finally {
    onPlots();
  }
  return `Fitted on ${counted(threads, "thread")} in ${seconds} s: ${size}.`;
}
