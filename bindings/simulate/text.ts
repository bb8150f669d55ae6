import { counted, grouped, listed, type Warning } from "../errors.js";
import { alignColumns } from "../report/columns.js";
import { formatLevel } from "../report/numbers.js";
import { DESIGNS } from "./designs.js";
import type { SimulationSettings } from "./options.js";
import type { Coverage, SimulationResult } from "./result.js";

const STATISTICS = {
  mean: "Mean",
  bias: "Bias",
  sd: "SD",
  rmse: "RMSE",
  length: "Interval length",
  selected: "Controls selected",
} as const;

const INTERVALS: Record<keyof Coverage, string> = {
  zeroWay: "0-way",
  oneWay: "1-way (by i)",
  twoWay: "2-way",
  simultaneous: "simultaneous",
  bootstrap: "bootstrap",
  andersonRubin: "Anderson–Rubin",
};

/** A simulation's result as a table for the terminal. */
export function formatSimulation(result: SimulationResult): string {
  const { reps, failed, truth, coverage, simulationError, settings, warned } = result;
  const row = (label: string, ...figures: (number | undefined)[]): string[] => [
    label,
    ...figures.map((figure) => figure?.toFixed(4) ?? ""),
  ];
  const labels = DESIGNS[settings.design].linked
    ? { ...INTERVALS, oneWay: "", twoWay: settings.plain ? "ignoring the link" : "with the link" }
    : INTERVALS;
  const table = alignColumns([
    ["", "Value", "Simulation error"],
    ...(Object.keys(STATISTICS) as (keyof typeof STATISTICS)[]).map((key) =>
      row(STATISTICS[key], result[key], simulationError[key]),
    ),
    [`Coverage of ${formatLevel(settings.level)} intervals`],
    ...(Object.keys(coverage) as (keyof Coverage)[])
      .filter((kind) => labels[kind])
      .map((kind) => row(`  ${labels[kind]}`, coverage[kind], simulationError.coverage[kind])),
  ]);
  const warnings = Object.entries(warned).map(([code, count]) => `${code} in ${grouped(count)}`);
  return [
    ...describe(settings),
    `${counted(reps, "replication")}, ${grouped(failed)} failed; seed ${settings.seed}; true effect ${truth}`,
    "",
    ...table,
    ...(warnings.length > 0 ? ["", `The fits warned of ${warnings.join(", ")}.`] : []),
    "",
  ].join("\n");
}

/** One warning for each error code that some replication failed with. */
export function failureWarnings({ failures }: SimulationResult): Warning[] {
  return failures.map(({ code, message, replications }) => ({
    code,
    message:
      `The figures leave out ${counted(replications.length, "replication")} that failed ` +
      `(${listed(replications.map(String))}). The first: ${message}`,
  }));
}

function describe(settings: SimulationSettings): string[] {
  const { design, n, m, dim, omega, omegaError, rho, confounders, treatments, instruments } = settings;
  const { penalty, variance, crossFit, repeats } = settings;
  const phrases = (...all: (string | false | undefined)[]): string => all.filter(Boolean).join("; ");
  return [
    phrases(
      `Design ${design}: ${n} ${DESIGNS[design].linked?.counts ?? `× ${m}`}${settings.unbalanced ? ", unbalanced" : ""}`,
      `dim ${dim}`,
      confounders !== undefined && counted(confounders, "confounder"),
      treatments !== undefined && `${treatments} treatments (figures are of the first)`,
      instruments !== undefined && `${counted(instruments, "instrument")}, first stage ${settings.firstStage}`,
      ...(["persistence", "density", "reach"] as const).map((key) => key in settings && `${key} ${settings[key]}`),
      `omega ${omega}`,
      `${omega}` !== `${omegaError}` && `in the errors ${omegaError}`,
      `rho ${rho}`,
    ),
    phrases(
      `Penalty ${penalty}`,
      crossFit
        ? `cross-fitting with ${crossFit} folds and ${counted(repeats ?? 1, "repeat")}`
        : `variance ${variance ?? "jackknife"}`,
      settings.selectInstruments && "instruments selected",
      settings.absorb && "both cluster effects absorbed",
    ),
  ];
}
