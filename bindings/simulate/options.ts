import type { Options } from "../options.js";
import type { DesignName } from "./designs.js";
import type { Omega } from "./draws.js";
import type { OwnOptions } from "./equations.js";

/** A design may have defaults of its own for `n`, `m` and `dim`. */
export interface DesignOptions extends OwnOptions {
  /** Default `paper`. */
  design?: DesignName;
  /** The true effect of the treatment. Each further treatment has half that of the one before. Default 0.5. */
  effect?: number;
  /** Clusters in the first dimension, i. Default 20. */
  n?: number;
  /** Clusters in the second dimension, j. Default `n`. */
  m?: number;
  /** One more than the number of candidate controls, as in the paper. Default 100. */
  dim?: number;
  /** The weight of each dimension's cluster effects: one number for both, or a pair. Default 0.25. */
  omega?: number | Omega;
  /** The same for the errors. Default `omega`. */
  omegaError?: number | Omega;
  /** The correlation of neighbouring columns. Default 0.5. */
  rho?: number;
  /** Whether cells hold a random number of rows, in place of one each. Default false. */
  unbalanced?: boolean;
  /** Seeds every random draw. Default 1. */
  seed?: number;
}

const TABLE_OPTIONS = ["design", "effect", "n", "m", "dim", "omega", "omegaError", "rho"] as const;
const OWN_OPTIONS = [
  "confounders",
  "treatments",
  "instruments",
  "firstStage",
  "persistence",
  "density",
  "reach",
  "plain",
] as const;
const METHOD_OPTIONS = [
  "penalty",
  "constant",
  "standardize",
  "penaltyFactor",
  "stopEarly",
  "maxIterations",
  "variance",
  "adjust",
  "level",
  "folds",
  "selectInstruments",
  "bootstrap",
  "crossFit",
  "repeats",
] as const;

/** What each replication's fit is given. */
export type Method = Pick<Options, Exclude<(typeof METHOD_OPTIONS)[number], "folds">> & {
  /** How many folds cross-validation uses. Default 10. */
  folds?: number;
};

export interface SimulationOptions extends DesignOptions, Method {
  /** Replications. Default 1,000. */
  reps?: number;
  /** Whether the fit absorbs both cluster effects. Default false, but for the design `few-treated`. */
  absorb?: boolean;
}

/** The options, checked and with defaults filled in. Given as options, they run the same simulation again. */
export type SimulationSettings = SimulationOptions &
  Required<Omit<DesignOptions, keyof OwnOptions> & Pick<SimulationOptions, "reps" | "absorb" | "level">> & {
    omega: Omega;
    omegaError: Omega;
  };

export function simulationKeys(): string[] {
  return [...TABLE_OPTIONS, ...OWN_OPTIONS, "unbalanced", "seed", "reps", "absorb", ...METHOD_OPTIONS];
}

export function methodOf(options: SimulationOptions): Method {
  const given = METHOD_OPTIONS.filter((key) => options[key] !== undefined);
  return Object.fromEntries(given.map((key) => [key, options[key]]));
}
