// Where a large design is the interactions of a few variables, its passes come from the variables alone. With weights w,
// a column is x_i = √w_i (z_i − m), where z is the interaction and m its mean. So
//   m = Σ w z / n,   ‖x‖² = Σ w z² − n m²,   x'v = Σ (z − m) √w v,   Σ (x v)² = Σ (z² − 2mz + m²) w v².

import { cached, indices, total } from "../arrays.js";
import { dot, multiplied, norm } from "../engine/algebra.js";
import { type Arena, Vector } from "../engine/arena.js";
import { type Codes, sortByGroup } from "../sample/partition.js";
import { type ColumnSource, SUMMARY } from "./column-source.js";
import { type GroupMoments, InteractionTable, type RowGroups } from "./interaction-table.js";
import type { Screen } from "./screen.js";

/** The 16-bit copies serve better where a pass from the variables takes more multiplications than this a column. */
const MOST_COST = 3;
/** Within these limits no product of variables overflows or underflows when it is squared. */
const MOST_VARIABLES = 4;
const LARGEST_NORM = 1e30;
/** Below this share of the raw sum of squares, a centred one found by subtraction has lost too many digits. */
const CANCELLED = 1e-3;
/** More than rounding, or what is left of an absorbed effect, can change a sum of products, relative to the norms of the two sides. */
const ROUNDING = 1e-9;

export class InteractionScreen implements Screen {
  /** The columns that it has measured. The others need another screen. */
  readonly ids: number[] = [];
  private readonly arena: Arena;
  private readonly source: ColumnSource;
  private readonly table: InteractionTable;
  private readonly means: Float64Array;
  /** Of each of `ids`: its place in the table, and its norm after centring and before. */
  private readonly columns: { id: number; at: number; length: number; rawLength: number }[] = [];
  private readonly rowGroups = new Map<Codes, RowGroups>();

  /** Nothing, if these columns are better served by their 16-bit copies. */
  static of(arena: Arena, source: ColumnSource, dense: readonly number[]): InteractionScreen | undefined {
    const { rows } = source.projection;
    const norms = new Map<number, number>();
    const isSafe = (address: number): boolean => {
      const length = cached(norms, address, () => norm(new Vector(arena.engine, address, rows)));
      return length < LARGEST_NORM && length > 1 / LARGEST_NORM;
    };
    const isProduct = (id: number, { parts, rows: listed } = source.recipes[id]): boolean =>
      !listed && parts.length <= MOST_VARIABLES && source.partAddresses(id).length > 0;
    const ids = dense.filter((id) => isProduct(id));
    if (!ids.some((id) => source.recipes[id].parts.length > 1)) return undefined;
    const safe = ids.filter((id) => source.partAddresses(id).every(isSafe));
    const variables = safe.map((id) => source.partAddresses(id));
    const table = new InteractionTable(arena, rows, variables);
    return table.cost < MOST_COST * safe.length ? new InteractionScreen(arena, source, safe, table) : undefined;
  }

  private constructor(arena: Arena, source: ColumnSource, ids: readonly number[], table: InteractionTable) {
    this.arena = arena;
    this.source = source;
    this.table = table;
    const { rows, sqrtWeights } = source.projection;
    const [sums, rawSquares] = arena.scope((scratch) => {
      const weights = [multiplied(scratch, sqrtWeights, sqrtWeights)];
      return [false, true].map((squared) => table.sums(weights, { squared })[0].sum);
    });
    this.means = sums.map((sum) => sum / rows);
    const summaries = source.summaries.values;
    ids.forEach((id, at) => {
      const squares = rawSquares[at] - this.means[at] * sums[at];
      if (!(squares > Math.max(CANCELLED * rawSquares[at], LARGEST_NORM ** -4))) return;
      summaries[SUMMARY.length * id + SUMMARY.mean] = this.means[at];
      for (const field of [SUMMARY.centredSquares, SUMMARY.squares]) summaries[SUMMARY.length * id + field] = squares;
      this.ids.push(id);
      this.columns.push({ id, at, length: Math.sqrt(squares), rawLength: Math.sqrt(rawSquares[at]) });
    });
  }

  /**
   * For a design with more than the mean to project out. Another screen measures and bounds these columns, but their
   * products still come from here, as x'v needs no projected x once v is projected.
   */
  withCopies(copies: Required<Screen>): Screen {
    const { arena, source } = this;
    for (const column of this.columns) column.length = Math.sqrt(source.summary(column.id, SUMMARY.squares));
    return {
      products: (vectors, upper, lower) =>
        arena.scope((scratch) => {
          const projected = vectors.map((vector) => scratch.copy(vector));
          source.projection.apply(...projected);
          this.products(projected, upper, lower, vectors.map(norm));
        }),
      scoreNorms: (...args) => copies.scoreNorms(...args),
      clusterNorms: (...args) => copies.clusterNorms(...args),
    };
  }

  products(
    vectors: readonly Vector[],
    upper: readonly Vector[],
    lower?: readonly Vector[],
    norms = vectors.map(norm),
  ): void {
    this.centredSums(vectors).forEach(({ sum }, j) => {
      const [above, below, allowance] = [upper[j].values, lower?.[j].values, ROUNDING * norms[j]];
      for (const { id, at, length, rawLength } of this.columns) {
        above[id] = (Math.abs(sum[at]) + allowance * rawLength) / length;
        if (below) below[id] = (Math.abs(sum[at]) - allowance * rawLength) / length;
      }
    });
  }

  scoreNorms(vectors: readonly Vector[], lower: readonly Vector[]): void {
    const { table, means, source } = this;
    this.arena.scope((scratch) => {
      const weighted = vectors.map((vector) => multiplied(scratch, vector, source.projection.sqrtWeights));
      const squares = weighted.map((vector) => multiplied(scratch, vector, vector));
      const [first, second] = [false, true].map((squared) => table.sums(squares, { squared }));
      lower.forEach(({ values }, j) => {
        const weight = dot(weighted[j], weighted[j]);
        for (const { id, at, length } of this.columns) {
          const positive = (1 - ROUNDING) * (second[j].sum[at] + means[at] ** 2 * weight);
          values[id] = Math.sqrt(Math.max(0, positive - 2 * means[at] * first[j].sum[at])) / length;
        }
      });
    });
  }

  clusterNorms(residuals: readonly Vector[], [clusters]: readonly Codes[], lower: readonly Vector[]): boolean {
    if (!clusters) return false;
    const groups = cached(this.rowGroups, clusters, () => {
      const { rows, starts } = sortByGroup(clusters);
      return { order: this.arena.words(rows), starts };
    });
    const { rows } = this.source.projection;
    const sizeSquares = total(indices(clusters.count).map((g) => (groups.starts[g + 1] - groups.starts[g]) ** 2));
    this.centredSums(residuals, groups).forEach(({ sum, squares, sized }, j) => {
      const [{ values }, allowance] = [lower[j], ROUNDING * norm(residuals[j])];
      for (const { id, at, length, rawLength } of this.columns) {
        const mean = sum[at] / rows;
        const centred = (1 - ROUNDING) * (squares[at] + mean ** 2 * sizeSquares) - 2 * mean * sized[at];
        values[id] = Math.max(0, Math.sqrt(Math.max(0, centred)) - allowance * rawLength) / length;
      }
    });
    return true;
  }

  private centredSums(vectors: readonly Vector[], groups?: RowGroups): GroupMoments[] {
    return this.arena.scope((scratch) => {
      const weighted = vectors.map((vector) => multiplied(scratch, vector, this.source.projection.sqrtWeights));
      return this.table.sums(weighted, { centres: this.means, groups });
    });
  }
}
