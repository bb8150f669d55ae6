// The statistics of a simulation, each with its Monte Carlo error: sd / √reps for a mean or a share, and by the delta
// method for a root (Morris, White and Crowther 2019).
import { cached, total } from "../arrays.js";
import { counted, DataError, grouped } from "../errors.js";
import type { SimulationSettings } from "./options.js";
import type { Coverage, Failures, Outcome, SimulationResult, Statistics, Success } from "./result.js";

interface Figure {
  value: number;
  error: number;
}

/** `outcomes` holds every replication in order, so the sums round alike however the work was divided. */
export function summarise(settings: SimulationSettings, outcomes: readonly Outcome[]): SimulationResult {
  const successes = outcomes.filter((outcome): outcome is Success => !("failure" in outcome));
  const failures = groupFailures(outcomes);
  const failed = outcomes.length - successes.length;
  if (successes.length < 2) {
    throw new DataError(
      "replications-failed",
      `${grouped(failed)} of ${counted(outcomes.length, "replication")} failed, which leaves nothing to summarise. ` +
        `Number ${failures[0].replications[0]}: ${failures[0].message}`,
    );
  }
  const warned: Record<string, number> = {};
  for (const { warnings } of successes) for (const code of warnings) warned[code] = (warned[code] ?? 0) + 1;
  const statistics = statisticsOf(successes, settings.effect);
  return {
    reps: outcomes.length,
    failed,
    truth: settings.effect,
    ...statistics("value"),
    simulationError: statistics("error"),
    failures,
    warned,
    settings,
  };
}

function statisticsOf(successes: readonly Success[], truth: number): (part: keyof Figure) => Statistics {
  const count = successes.length;
  const over = (read: (success: Success) => number): Figure => average(successes.map(read));
  const mean = over(({ estimate }) => estimate);
  const sd = root(over(({ estimate }) => ((estimate - mean.value) ** 2 * count) / (count - 1)));
  const rmse = root(over(({ estimate }) => (estimate - truth) ** 2));
  const length = over((success) => success.length);
  const selected = over((success) => success.selected);
  const kinds = Object.keys(successes[0].covered) as (keyof Coverage)[];
  const shares = kinds.map((kind) => over(({ covered }) => Number(covered[kind])));
  return (part) => ({
    mean: mean[part],
    bias: part === "value" ? mean.value - truth : mean.error,
    sd: sd[part],
    rmse: rmse[part],
    length: length[part],
    selected: selected[part],
    coverage: Object.fromEntries(kinds.map((kind, at) => [kind, shares[at][part]])) as unknown as Coverage,
  });
}

function average(values: readonly number[]): Figure {
  const value = total(values) / values.length;
  const variance = total(values.map((each) => (each - value) ** 2)) / (values.length - 1);
  return { value, error: Math.sqrt(variance / values.length) };
}

/** By the delta method, which assumes nothing about the tails of the estimates. */
function root({ value, error }: Figure): Figure {
  return { value: Math.sqrt(value), error: error / (2 * Math.sqrt(value)) };
}

function groupFailures(outcomes: readonly Outcome[]): Failures[] {
  const byCode = new Map<string, Failures>();
  outcomes.forEach((outcome, at) => {
    if (!("failure" in outcome)) return;
    const { code, message } = outcome.failure;
    cached(byCode, code, (): Failures => ({ code, message, replications: [] })).replications.push(at + 1);
  });
  return [...byCode.values()];
}
