// Weighted least squares on one set of regressors, under weights that change from step to step.
import type { Absorber } from "../absorb/absorber.js";
import { Design } from "../design/design.js";
import { crossProducts, subtractProducts } from "../engine/algebra.js";
import { type Arena, padded, type Vector } from "../engine/arena.js";
import { Cholesky } from "../engine/cholesky.js";
import { type Columns, NO_COLUMNS } from "../formula/columns.js";
import type { Sample } from "../sample/sample.js";

/** Vectors here are weighted: each row is multiplied by the root of its weight. */
export class WeightedRegressors {
  /** Whether the weights left too little of some column to solve for. */
  lostRank = false;
  private readonly arena: Arena;
  private readonly columns: readonly Vector[];
  private readonly first: Absorber;
  private absorber: Absorber;
  /** Holds what belongs to the latest weights. */
  private owner: Arena;
  private cholesky?: Cholesky;

  /** The columns are made orthonormal under these first weights, which have mean one. That also settles their rank. */
  constructor(arena: Arena, sample: Sample, columns: Columns, weights: Float64Array) {
    this.arena = arena;
    const design = new Design(arena, {
      sample: { ...sample, weights, clusters: [], link: undefined },
      keep: columns,
      controls: NO_COLUMNS,
    });
    this.columns = design.keptBasis;
    this.first = this.absorber = design.projection.absorber;
    this.owner = arena.child();
  }

  /** Each column's projection starts from where the last weights left it. */
  reweight(weights: Vector): void {
    const { columns, owner: last } = this;
    const { kernels } = last.engine;
    const arena = this.arena.child();
    const absorber = this.first.reweighted(arena, weights.values.slice());
    const ratios = last.blank(weights.length);
    kernels.divide({ out: ratios, a: absorber.sqrtWeights, b: this.absorber.sqrtWeights, count: weights.length });
    for (const column of columns)
      kernels.multiply({ out: column, a: column, b: ratios, stride: padded(weights.length) });
    last.release();
    [this.owner, this.absorber] = [arena, absorber];
    absorber.project(columns);
    const gram = crossProducts(columns, columns);
    this.cholesky = new Cholesky(arena, columns.length, (i, j) => gram[j * columns.length + i]);
    this.lostRank = this.cholesky.independent.length < columns.length;
  }

  /** Writes the fitted values of a response, both without weights. */
  fit(response: Vector, out: Vector): void {
    const { arena, columns, absorber } = this;
    const { sqrtWeights } = absorber;
    const { kernels } = arena.engine;
    kernels.multiply({ out, a: response, b: sqrtWeights, stride: padded(out.length) });
    absorber.project([out]);
    const products = crossProducts(columns, [out]);
    subtractProducts([out], columns, this.cholesky?.solve(products) ?? products);
    kernels.fittedValues({ residuals: out, response, sqrtWeights, count: out.length });
  }
}
