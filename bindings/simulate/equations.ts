// How the designs make their data (docs/simulation.md). Most are d = Xb + v and y = αd + Xc + e, where the columns of X
// and the errors v and e are two-way clustered as in Chiang and Sasaki (2019). They differ in b and c.
import { addScaled } from "../engine/algebra.js";
import type { Vector } from "../engine/arena.js";
import type { Cells, Draws, Omega } from "./draws.js";

/** The options that only some designs take. */
export interface OwnOptions {
  /** How many controls confound, in the designs that have them on every fourth column. Default 10. */
  confounders?: number;
  /** In the designs with several treatments. Default 3. */
  treatments?: number;
  /** In the designs with instruments. Default 3. */
  instruments?: number;
  /** The effect of the first instrument on the treatment. Default 1. */
  firstStage?: number;
  /** Whether a lasso chooses among the instruments. Default false. */
  selectInstruments?: boolean;
  /** In the design `serial`: the correlation of one period's effect with the next. Default 0.5. */
  persistence?: number;
  /** In the design `dyads`: the chance that a pair is present. Default 1. */
  density?: number;
  /** In the design `spatial`: how many cutoffs the dependence reaches. Default 1. */
  reach?: number;
  /** In those three and in `gravity`: whether the fit ignores the link, and clusters by i and j (or, for places, not at all). Default false. */
  plain?: boolean;
}

export interface DesignParameters extends OwnOptions {
  effect: number;
  dim: number;
  rho: number;
  omegaError: Omega;
  absorb: boolean;
}

/** The correlation of the treatment's error and the outcome's, where instruments are needed. */
const ENDOGENEITY = 0.6;
/** Confounders of one size lie this many columns apart. */
export const CONFOUNDER_SPACING = 4;
/** How many twentieths of the periods pass before each treated unit starts. */
const UNTREATED_TWENTIETHS = [5, 9, 13];
const SERIAL_CORRELATION = 0.8;

export interface Variables {
  y: Vector;
  d: Vector[];
  x: Vector[];
  z?: Vector[];
}

/** Each call draws columns that are independent of all earlier ones. */
export interface Source {
  cells: Cells;
  draws: Draws;
  regressors(count: number): Vector[];
  errors(count: number, correlation?: number): Vector[];
  /** Standard normal columns that vary only between the clusters of i. */
  clusterLevel(count: number): Vector[];
  /** An error whose own part follows an AR(1) down the rows of each cluster of i. */
  serialError(correlation: number): Vector;
  column(values: ArrayLike<number>): Vector;
}

export type Equations = (source: Source, settings: DesignParameters) => Variables;

/** The coefficient of column k, from 1. */
export type Coefficients = (k: number, settings: DesignParameters) => number;

export const geometric = (k: number): number => 0.5 ** k;
export const inverseSquare = (k: number): number => 1 / (k * k);

/** `size` on the columns 1, 5, 9, …, for as many as there are confounders. */
export function spaced(size: number): Coefficients {
  return (k, { confounders = 0 }) => (k % CONFOUNDER_SPACING === 1 && k < CONFOUNDER_SPACING * confounders ? size : 0);
}

/** Each treatment, from 1, has half the effect of the one before. */
export function trueEffect(treatment: number, { effect }: DesignParameters): number {
  return effect * geometric(treatment - 1);
}

/** Adds Σ coefficient(k) · column k to `target`. */
export function plus(target: Vector, columns: readonly Vector[], b: Coefficients, settings: DesignParameters): Vector {
  columns.forEach((column, at) => {
    const factor = b(at + 1, settings);
    // Smaller terms are lost in rounding, and the smallest are subnormal, which is slow.
    if (Math.abs(factor) > 1e-20) addScaled(target, factor, column);
  });
  return target;
}

/** Completes y = Xb + the effects of the treatments + its error. */
export function withOutcome(variables: Variables, b: Coefficients, settings: DesignParameters): Variables {
  plus(plus(variables.y, variables.x, b, settings), variables.d, trueEffect, settings);
  return variables;
}

export const paper: Equations = (source, settings) => {
  const [y] = source.errors(1);
  const [d, ...x] = source.regressors(settings.dim);
  addScaled(y, settings.effect, d);
  return { y: plus(y, x, (k) => geometric(k + 1), settings), d: [d], x };
};

export function confounded(inTreatment: Coefficients, inOutcome = inTreatment): Equations {
  return (source, settings) => {
    const [y, v] = source.errors(2);
    const x = source.regressors(settings.dim - 1);
    return withOutcome({ y, d: [plus(v, x, inTreatment, settings)], x }, inOutcome, settings);
  };
}

/** The treatments have correlated errors. Each one's confounders start `shift` columns after those of the one before. */
export function severalTreatments(b: Coefficients, shift: number): Equations {
  return (source, settings) => {
    const [y] = source.errors(1);
    const errors = source.errors(settings.treatments ?? 0, settings.rho);
    const x = source.regressors(settings.dim - 1);
    const d = errors.map((error, at) => plus(error, x.slice(shift * at), b, settings));
    return withOutcome({ y, d, x }, b, settings);
  };
}

/** The instruments are valid only given the controls, of which instrument l holds `inInstrument(l)`. */
export function instrumented(b: Coefficients, inInstrument: (l: number) => Coefficients): Equations {
  return (source, settings) => {
    const { dim, instruments = 0, firstStage = 0 } = settings;
    const [y, d] = source.errors(2, ENDOGENEITY);
    const own = source.regressors(instruments);
    const x = source.regressors(dim - 1);
    const z = own.map((column, at) => plus(column, x, inInstrument(at + 1), settings));
    plus(plus(d, x, b, settings), z, (l) => firstStage * inverseSquare(l), settings);
    return withOutcome({ y, d: [d], x, z }, b, settings);
  };
}

/** A panel of units i in periods j, of which the first three units are treated, one after another. */
export const fewTreated: Equations = (source, settings) => {
  const { i, j, m } = source.cells;
  const starts = UNTREATED_TWENTIETHS.map((twentieths) => Math.floor((twentieths * m) / 20));
  const d = source.column(i.map((unit, row) => Number(unit < starts.length && j[row] >= starts[unit])));
  const y = source.serialError(SERIAL_CORRELATION);
  return withOutcome({ y, d: [d], x: source.regressors(settings.dim - 1) }, inverseSquare, settings);
};

export const clusterLevel: Equations = (source, settings) => {
  const [y] = source.errors(1);
  const [v] = source.clusterLevel(1);
  const x = source.clusterLevel(settings.dim - 1);
  return withOutcome({ y, d: [plus(v, x, inverseSquare, settings)], x }, inverseSquare, settings);
};
