// The numbers behind the plot of the error against a link's reach: its lags, or its cutoff.
import { fitTable, type Model } from "../api/table.js";
import { indices } from "../arrays.js";
import { withArena } from "../engine/default-engine.js";
import { MultiwayLassoError } from "../errors.js";
import type { FitResult, LinkSummary } from "../result.js";
import type { Table } from "../table/table.js";
import { estimatePoint, type PlotData } from "./plot-data.js";

const CUTOFF_FACTORS = [0.25, 0.5, 0.75, 1, 1.5, 2, 3];
const LAG_STEPS = 8;

/** The options to try, the model's own among them. Lags go to about three times its own. */
export function reachesOf(link: LinkSummary | undefined): Pick<Model, "lags" | "cutoff">[] {
  const { lags, cutoff, sites = 0 } = link ?? {};
  if (cutoff !== undefined) return CUTOFF_FACTORS.map((factor) => ({ cutoff: factor * cutoff }));
  if (lags === undefined) return [];
  const most = Math.min(sites - 2, Math.max(3 * lags, LAG_STEPS));
  const all = new Set([lags, ...indices(LAG_STEPS + 1).map((step) => Math.round((step * most) / LAG_STEPS))]);
  return [...all].sort((a, b) => a - b).map((count) => ({ lags: count }));
}

/** Fits the model at each reach, and adds the points to each outcome's data. `onFit` gets how many are done. */
export function addReaches(
  data: PlotData,
  table: Table,
  model: Model,
  result: FitResult,
  onFit: (done: number) => void,
): void {
  const each = data.outcomes ?? [data];
  const bare = { ...model, influence: false, test: [], coefficients: false, save: false };
  for (const [at, option] of reachesOf(result.link).entries()) {
    const reach = (option.lags ?? option.cutoff) as number;
    const isOwn = reach === (result.link?.lags ?? result.link?.cutoff);
    for (const own of each) {
      own.reach ??= { points: [], failures: [] };
      delete own.unavailable.reach;
    }
    try {
      const fitted = isOwn ? result : withArena((arena) => fitTable(arena, table, { ...bare, ...option }));
      for (const [k, { effects }] of (fitted.outcomes ?? [fitted]).entries())
        each[k].reach?.points.push(...effects.map((effect) => ({ ...estimatePoint(effect), reach })));
    } catch (error) {
      if (!(error instanceof MultiwayLassoError)) throw error;
      for (const own of each) own.reach?.failures.push({ reach, code: error.code, message: error.message });
    }
    onFit(at + 1);
  }
}
