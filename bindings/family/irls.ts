// Iteratively reweighted least squares (Nelder and Wedderburn 1972). A step regresses the working residual (y − μ) / h on
// the regressors, with the weights w h, and adds the fitted values to η.
import { total } from "../arrays.js";
import { addScaled, dot, scale } from "../engine/algebra.js";
import { type Arena, padded, type Vector } from "../engine/arena.js";
import { LikelihoodRecord, ROWS_PER_TASK } from "../engine/boundary.generated.js";
import { DataError } from "../errors.js";
import type { Columns } from "../formula/columns.js";
import type { Problem } from "./problem.js";
import { ROUGH, WeightedRegressors } from "./regressors.js";
import { levelMeans } from "./start.js";

/** The fit ends with a full step that moves no η by this much. */
const SETTLED = 1e-6;
/** Steps are exact once one has moved no η by this much. */
const NEAR = 1e-2;
const MOST_HALVINGS = 30;
/** Of the deviance, and of the terms that it is summed from. A smaller rise is rounding. */
const [RISE, ROUNDING] = [1e-9, 1e-13];
/** Of the largest slope. */
const LEAST_SLOPE = 1e-100;
/**
 * A fitted value is a working residual less its own residual, which loses the digits of a huge one. So the slope of such a
 * row is raised. Its score stays the same, and with it the fit that the steps reach.
 */
const [STEP_CAP, FINAL_CAP] = [1e6, 1e12];
/** The projections resolve a row whose weight is over this share of the weighted sum of the squared working residuals. */
const RESOLVED = 1e-12;

/** The linear problem at a fit. Its outcome is `index` + `residuals`. */
export interface WorkingProblem {
  /** η − offset */
  index: Float64Array;
  /** The index less its absorbed effects, near enough that projecting them out is quick. */
  within: Float64Array;
  /** (y − μ) / h */
  residuals: Float64Array;
  /** y − μ */
  gaps: Float64Array;
  /** w h, scaled to mean one. */
  weights: Float64Array;
}

export class Irls {
  converged = false;
  private steps = 0;
  /** The largest change of an η in the last full step. */
  private move = Number.POSITIVE_INFINITY;
  private isClosingIn = false;
  private coefficients: Float64Array = new Float64Array(0);
  private readonly arena: Arena;
  private readonly problem: Problem;
  private readonly regressors: WeightedRegressors;
  private readonly rows: number;
  private readonly vectors: Record<
    "index" | "step" | "residuals" | "slopes" | "weights" | "responses" | "ones" | "sums",
    Vector
  >;
  /** Σ w (yη − b(η)) at the fit and at μ = y. */
  private fitted: number;
  private readonly saturated: number;

  /** `gaps` are y − μ at an earlier fit of these rows, whose means are a nearer start than the mean of y. */
  constructor(arena: Arena, problem: Problem, columns: Columns, gaps?: Float64Array) {
    this.arena = arena;
    this.problem = problem;
    const { likelihood, sample } = problem;
    const [index, step, residuals, slopes, weights, responses, ones] = Array.from({ length: 7 }, () =>
      arena.zeros(sample.n),
    );
    ones.values.fill(1);
    const [y, samplingWeights] = [arena.copy(problem.y), sample.weights ? arena.copy(sample.weights) : ones];
    const sums = arena.blank(Math.ceil(sample.n / ROWS_PER_TASK));
    this.vectors = { index, step, residuals, slopes, weights, responses, ones, sums };
    this.rows = arena.record(LikelihoodRecord, {
      ...this.vectors,
      stride: padded(sample.n),
      y,
      samplingWeights,
    });
    const means =
      gaps?.map((gap, row) => problem.y[row] - gap) ?? levelMeans(problem, dot(y, samplingWeights) / sample.n);
    const start = index.values;
    for (let row = 0; row < sample.n; row++) start[row] = likelihood.start(problem.y[row], means[row]);
    this.saturated = this.sumOver(likelihood.saturated);
    this.fitted = this.evaluate(0);
    this.weigh(STEP_CAP);
    this.regressors = new WeightedRegressors(arena, sample, columns, weights.values.slice());
  }

  /** Steps until the fit settles, or until it has taken this many in all. */
  run(mostSteps: number): void {
    const { index, step, weights, responses } = this.vectors;
    for (; !this.converged && this.steps < mostSteps; this.steps++) {
      if (this.steps === 0) this.firstStep();
      else {
        this.weigh(STEP_CAP);
        this.regressors.reweight(weights, this.isClosingIn);
        // Far from the fit a rough step does as well as an exact one (Dembo, Eisenstat and Steihaug 1982).
        const isExact = this.move < NEAR;
        const changes = this.regressors.fit(responses, step, isExact ? 0 : ROUGH);
        const move = this.largest(step);
        this.isClosingIn = move < NEAR && move < this.move / 10;
        this.move = move;
        this.converged = isExact && this.move < SETTLED;
        const length = this.stepLength();
        addScaled(index, length, step);
        this.coefficients = this.coefficients.map((value, k) => value + length * changes[k]);
      }
    }
  }

  /**
   * A fit that has converged proves that no row is separated: along a separating direction the score could not vanish,
   * since every row that it moves adds to it. The proof needs each such row to weigh enough to be seen.
   */
  rulesOutSeparation(sides: Int8Array): boolean {
    if (!this.converged || this.regressors.lostRank) return false;
    const [weights, responses] = [this.vectors.weights.values, this.vectors.responses.values];
    let [squares, least] = [0, Number.POSITIVE_INFINITY];
    for (let row = 0; row < sides.length; row++) {
      squares += weights[row] * responses[row] * responses[row];
      if (sides[row] !== 0 && weights[row] < least) least = weights[row];
    }
    return least > RESOLVED * squares;
  }

  workingProblem(): WorkingProblem {
    this.weigh(FINAL_CAP);
    const [index, residuals, gaps, weights] = (["index", "responses", "residuals", "weights"] as const).map((key) =>
      this.vectors[key].values.slice(),
    );
    this.problem.offset?.forEach((offset, row) => {
      index[row] -= offset;
    });
    return { index, within: this.regressors.combination(this.coefficients), residuals, gaps, weights };
  }

  get deviance(): number {
    return Math.max(0, 2 * (this.saturated - this.fitted));
  }

  logPseudoLikelihood(): number {
    return this.fitted + this.sumOver(this.problem.likelihood.constant);
  }

  /** The start is not a combination of the regressors, so this step fits the whole working outcome. */
  private firstStep(): void {
    const { index, step, responses } = this.vectors;
    const { offset, outcome } = this.problem;
    addScaled(responses, 1, index);
    if (offset) index.values.set(offset);
    else index.values.fill(0);
    addScaled(responses, -1, index);
    this.coefficients = this.regressors.fit(responses, step, ROUGH);
    this.fitted = this.evaluate(1);
    addScaled(index, 1, step);
    if (this.largest(index) < 700 || this.problem.likelihood.range[1] === 1) return;
    throw new DataError(
      "out-of-range",
      `The fitted means of ${outcome} overflow. Check that any offset is a logarithm.`,
    );
  }

  /** 1, halved for as long as the deviance rises. */
  private stepLength(): number {
    const least = this.fitted - (RISE * this.deviance) / 2 - ROUNDING * Math.abs(this.saturated);
    for (let length = 1; ; length /= 2) {
      this.fitted = this.evaluate(length);
      if (this.fitted >= least || this.converged || length === 2 ** -MOST_HALVINGS) return length;
    }
  }

  private evaluate(length: number): number {
    const { sums } = this.vectors;
    this.arena.engine.run(this.problem.likelihood.kernel, sums.length, { rows: this.rows, length });
    return total(sums.values);
  }

  private weigh(cap: number): void {
    const { slopes, weights, responses, ones } = this.vectors;
    const floor = LEAST_SLOPE * this.largest(slopes);
    this.arena.engine.kernels.workingRows({ rows: this.rows, floor, cap, weights, responses });
    scale(weights, weights.length / dot(weights, ones));
  }

  private largest(x: Vector): number {
    return this.arena.engine.kernels.largest({ x, stride: padded(x.length) });
  }

  /** Σ w f(y). Counts repeat, so f is computed once for each of the small ones. */
  private sumOver(f: (y: number) => number): number {
    const { y, sample } = this.problem;
    const ofCounts = new Float64Array(256).map((_, count) => f(count));
    let sum = 0;
    for (let row = 0; row < y.length; row++) {
      const value = y[row];
      sum += (sample.weights ? sample.weights[row] : 1) * ((value & 255) === value ? ofCounts[value & 255] : f(value));
    }
    return sum;
  }
}
