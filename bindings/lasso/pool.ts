import type { Design, Target } from "../design/design.js";
import { scale, subtractProducts } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { leastSquares } from "../regression/least-squares.js";
import { GramCache } from "./gram-cache.js";

export interface Combination {
  target: number;
  ids: readonly number[];
  coefficients: ArrayLike<number>;
}

/**
 * The few columns that any lasso of a fit has needed, written out exactly, with their Gram entries. Targets take ids
 * after the design's. Every column has norm one here, so nothing in the solver has units.
 */
export class ColumnPool {
  readonly arena: Arena;
  readonly design: Design;
  readonly targets: Target[];
  /** The id of the intercept's column, which comes last. Only folds need it, to centre their training rows. */
  readonly intercept: number;
  readonly cache: GramCache;
  /** If set, adds to each batch of new columns others that are likely to be needed soon. */
  fillBatch?: (ids: readonly number[]) => number[];

  /** `spare` takes an id after the targets, and has no column until `replace` gives it one. */
  constructor(arena: Arena, design: Design, targets: readonly Target[], spare?: Target) {
    this.arena = arena;
    this.design = design;
    this.targets = spare ? [...targets, spare] : [...targets];
    this.intercept = design.names.length + this.targets.length;
    this.cache = new GramCache(arena, this.intercept + 1);
    const ids = targets.map((target) => this.idOf(target));
    if (design.isWhole) this.borrow([...ids, ...design.candidates]);
    else this.include(ids);
  }

  /** Rescales the columns where they lie, and gives them their units back at the end, which saves a copy of each. */
  private borrow(ids: readonly number[]): void {
    const { source, names } = this.design;
    const columns = ids.map((id) => this.targets[id - names.length]?.vector ?? source.borrow(id));
    for (const [at, column] of columns.entries()) {
      const norm = this.norm(ids[at]);
      scale(column, 1 / norm);
      this.arena.onRelease(() => scale(column, norm));
    }
    this.cache.insert(ids, columns);
  }

  idOf(target: Target): number {
    return this.design.names.length + this.targets.indexOf(target);
  }

  /** Gives a target's id to another target, whose vector the pool takes over. Lassos that used the old one are void. */
  replace(id: number, target: Target): void {
    this.targets[id - this.design.names.length] = target;
    scale(target.vector, 1 / target.norm);
    this.cache.insert([id], [target.vector]);
  }

  has(id: number): boolean {
    return this.cache.has(id);
  }

  name(id: number): string {
    return this.design.names[id] ?? this.targets[id - this.design.names.length].name;
  }

  /** In the column's own units. */
  norm(id: number): number {
    const { measures, sample } = this.design;
    if (id === this.intercept) return Math.sqrt(sample.n);
    return id < measures.norms.length ? measures.norms[id] : this.targets[id - measures.norms.length].norm;
  }

  vector(id: number): Vector {
    return this.cache.column(id);
  }

  product(a: number, b: number): number {
    return this.cache.product(a, b);
  }

  include(ids: readonly number[]): void {
    const wanted = [...new Set(ids.filter((id) => !this.has(id)))];
    if (wanted.length === 0) return;
    const fresh = this.fillBatch?.(wanted) ?? wanted;
    const { arena, design, targets } = this;
    const own = fresh.filter((id) => id < design.names.length);
    const others = fresh.filter((id) => id >= design.names.length);
    const columns = [
      ...design.source.load(arena, own),
      ...others.map((id) => arena.copy(targets[id - design.names.length]?.vector ?? design.projection.sqrtWeights)),
    ];
    const ordered = [...own, ...others];
    for (const [at, id] of ordered.entries()) scale(columns[at], 1 / this.norm(id));
    this.cache.insert(ordered, columns);
  }

  /** Each target less its combination of columns, in one pass over the columns. */
  residuals(arena: Arena, combinations: readonly Combination[]): Vector[] {
    const used = [...new Set(combinations.flatMap(({ ids }) => ids))];
    const places = new Map(used.map((id, at) => [id, at]));
    const factors = new Float64Array(used.length * combinations.length);
    combinations.forEach(({ ids, coefficients }, j) => {
      for (let at = 0; at < ids.length; at++)
        factors[j * used.length + (places.get(ids[at]) as number)] = coefficients[at];
    });
    const residuals = combinations.map(({ target }) => arena.copy(this.vector(target)));
    const columns = used.map((id) => this.vector(id));
    subtractProducts(residuals, columns, factors);
    return residuals;
  }

  /** Of each target on these columns, from the cached Gram entries. A lone target's residual may go `into` a vector. */
  leastSquares(
    arena: Arena,
    targets: readonly number[],
    ids: readonly number[],
    into?: Vector,
  ): (Combination & { residual: Vector })[] {
    return arena.scope((scratch) => {
      const columns = ids.map((id) => this.vector(id));
      const fit = leastSquares(scratch, columns, (i, j) => this.product(ids[i], ids[j]));
      return targets.map((target) => {
        const residual = into ?? arena.blank(this.design.sample.n);
        residual.values.set(this.vector(target).values);
        const products = ids.map((id) => this.product(id, target));
        return { target, ids, coefficients: fit(residual, products), residual };
      });
    });
  }
}
