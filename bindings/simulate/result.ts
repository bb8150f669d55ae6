// What a simulation returns. It is plain data, and survives JSON.
import type { SimulationSettings } from "./options.js";

/** By kind of interval. */
export interface Coverage<Value = number> {
  /** With no clustering. */
  zeroWay: Value;
  /** Clustered by i. Where a link stands alone, the same as `twoWay`. */
  oneWay: Value;
  /** Clustered by i and j or, in a design with a link, the interval that the fit reports. */
  twoWay: Value;
  /** With several treatments: the max-t intervals, holding every effect at once. */
  simultaneous?: Value;
  /** With instruments: the Anderson–Rubin set. Where there is none, it counts as a miss. */
  andersonRubin?: Value;
  /** With the option `bootstrap`. */
  bootstrap?: Value;
}

export interface Statistics {
  mean: number;
  bias: number;
  sd: number;
  rmse: number;
  /** The mean length of the two-way interval. */
  length: number;
  /** The mean number of controls selected. */
  selected: number;
  /** The share of intervals that hold the true effect. */
  coverage: Coverage;
}

/** The replications that failed with one error code. */
export interface Failures {
  code: string;
  /** Of the first of them. */
  message: string;
  replications: number[];
}

/** The statistics are over the replications that did not fail, and of the first treatment if there are several. */
export interface SimulationResult extends Statistics {
  /** Replications run, the failed ones included. */
  reps: number;
  failed: number;
  /** The true effect. */
  truth: number;
  /** The standard error of each statistic, from the finite number of replications. */
  simulationError: Statistics;
  failures: Failures[];
  /** In how many replications the fit gave each warning, by its code. */
  warned: Record<string, number>;
  settings: SimulationSettings;
}

export interface Success {
  estimate: number;
  length: number;
  selected: number;
  covered: Coverage<boolean>;
  /** Their codes. */
  warnings: string[];
}

/** Of one replication. */
export type Outcome = Success | { failure: { code: string; message: string } };
