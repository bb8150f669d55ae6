// Weighted least squares on one set of regressors, under weights that change from step to step.
import type { Absorber } from "../absorb/absorber.js";
import { Design } from "../design/design.js";
import { crossProducts, subtractProducts } from "../engine/algebra.js";
import { type Arena, padded, type Vector } from "../engine/arena.js";
import { Cholesky } from "../engine/cholesky.js";
import { type Columns, NO_COLUMNS } from "../formula/columns.js";
import { gramOf } from "../regression/least-squares.js";
import type { Sample } from "../sample/sample.js";

/** The reduction that is enough for a step far from the fit. */
export const ROUGH = 0.01;

export class WeightedRegressors {
  /** Whether the weights left too little of some column to solve for. */
  lostRank = false;
  private readonly arena: Arena;
  private readonly columns: readonly Vector[];
  private readonly first: Absorber;
  private absorber: Absorber;
  /** Holds what belongs to the latest weights. */
  private owner: Arena;
  private readonly factorOwner: Arena;
  private cholesky?: Cholesky;
  private isStale = false;
  private readonly weights: Float64Array;

  /** The columns are made orthonormal under these first weights, which have mean one. That also settles their rank. */
  constructor(arena: Arena, sample: Sample, columns: Columns, weights: Float64Array) {
    this.arena = arena;
    this.weights = new Float64Array(sample.n);
    const design = new Design(arena, {
      sample: { ...sample, weights, clusters: [], link: undefined },
      keep: columns,
      controls: NO_COLUMNS,
    });
    this.columns = design.keptBasis;
    this.first = this.absorber = design.projection.absorber;
    this.owner = arena.child();
    this.factorOwner = arena.child();
  }

  /**
   * Each column starts from where the last weights left it, and is projected again beside the next response. Where the
   * weights have `barelyChanged`, the columns and their products serve as they are.
   */
  reweight(weights: Vector, barelyChanged: boolean): void {
    const { columns, owner: last } = this;
    const { kernels } = last.engine;
    const arena = this.arena.child();
    // The absorber allocates, which can make a view of the engine's memory stale.
    this.weights.set(weights.values);
    const absorber = this.first.reweighted(arena, this.weights);
    const ratios = last.blank(weights.length);
    kernels.divide({ out: ratios, a: absorber.sqrtWeights, b: this.absorber.sqrtWeights, count: weights.length });
    for (const column of columns)
      kernels.multiply({ out: column, a: column, b: ratios, stride: padded(weights.length) });
    last.release();
    [this.owner, this.absorber, this.isStale] = [arena, absorber, !barelyChanged];
  }

  /**
   * Writes the fitted values of a response, both without weights, and returns the coefficients of the columns.
   * Effects that need iterating are solved only until their equations' residual has shrunk by `reduction`, or fully at 0.
   */
  fit(response: Vector, out: Vector, reduction = 0): Float64Array {
    const { columns, absorber, isStale } = this;
    const { sqrtWeights } = absorber;
    const { kernels } = out.engine;
    kernels.multiply({ out, a: response, b: sqrtWeights, stride: padded(out.length) });
    const isJoint = isStale && reduction >= ROUGH;
    if (isStale) this.projectColumns(isJoint ? [out] : []);
    if (!isJoint) absorber.project([out], undefined, reduction);
    const products = crossProducts(columns, [out]);
    const coefficients = this.cholesky?.solve(products) ?? products;
    subtractProducts([out], columns, coefficients);
    kernels.fittedValues({ residuals: out, response, sqrtWeights, count: out.length });
    return coefficients;
  }

  /** A combination of the columns, with no weights. It differs from that of the given columns by absorbed effects alone. */
  combination(coefficients: Float64Array): Float64Array {
    return this.arena.scope((scratch) => {
      const { sqrtWeights } = this.absorber;
      const out = scratch.zeros(sqrtWeights.length);
      subtractProducts(
        [out],
        this.columns,
        coefficients.map((value) => -value),
      );
      out.engine.kernels.divide({ out, a: out, b: sqrtWeights, count: out.length });
      return out.values.slice();
    });
  }

  /** What a rough projection leaves of the effects in a column slows the steps by its square, and does not move their limit. */
  private projectColumns(others: readonly Vector[]): void {
    const { columns } = this;
    this.absorber.project([...columns, ...others], undefined, ROUGH);
    this.factorOwner.release();
    this.cholesky = new Cholesky(this.factorOwner, columns.length, gramOf(columns));
    this.lostRank = this.cholesky.independent.length < columns.length;
    this.isStale = false;
  }
}
