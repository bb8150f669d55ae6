import { indices } from "../arrays.js";
import type { Arena, Vector } from "../engine/arena.js";
import type { Grouping } from "../engine/grouping.js";
import { CACHE_LIMIT } from "../engine/heap.js";
import type { ColumnSource } from "./column-source.js";
import { DenseScreen } from "./dense-screen.js";
import { InteractionScreen } from "./interaction-screen.js";
import type { Screen } from "./screen.js";
import { SparseScreen } from "./sparse-screen.js";

/** With fewer values than this, the 16-bit copies of interactions are cheap to make and quicker to read. */
const FEWEST_INTERACTION_VALUES = 2 ** 24;
/** They also pay for a pass with this many vectors, as in cross-validation, if memory has room for them. */
const MANY_VECTORS = 8;
/** Clusters with fewer rows than this, on average, take too long to sum one by one. */
const SMALLEST_CLUSTERS = 32;

interface ScoreNorm {
  squared: Vector;
  centred: Vector;
  weight: number;
}

/** Measures every column of a design once, and from then on bounds its products with any vector. */
export class Screens {
  private readonly arena: Arena;
  private readonly source: ColumnSource;
  private readonly interactions?: InteractionScreen;
  private interactionCopies?: DenseScreen;
  /** For all the columns but the interactions. */
  private readonly others: Screen[];

  constructor(arena: Arena, source: ColumnSource, isSparse: (id: number) => boolean, keepCopies: boolean) {
    this.arena = arena;
    this.source = source;
    const sparse: number[] = [];
    const dense: number[] = [];
    for (let id = 0; id < source.recipes.length; id++) (isSparse(id) ? sparse : dense).push(id);
    const { rows, onlyCentres } = source.projection;
    // Columns that are projected need their copies anyway, so only copies too large to hold are worth passing over.
    const fewest = onlyCentres ? FEWEST_INTERACTION_VALUES : CACHE_LIMIT / 2;
    const interactions =
      keepCopies && rows * dense.length >= fewest ? InteractionScreen.of(arena, source, dense) : undefined;
    const taken = new Set(interactions?.ids);
    const [rest, projected] = [
      interactions ? dense.filter((id) => !taken.has(id)) : dense,
      onlyCentres ? [] : [...taken],
    ];
    const copiesOf = (ids: readonly number[], before: number): DenseScreen =>
      new DenseScreen(arena, source, ids, keepCopies, (done) =>
        arena.engine.onProgress?.({ stage: "preparing", fraction: (before + done) / (rest.length + projected.length) }),
      );
    this.others = [new SparseScreen(arena, source, sparse), copiesOf(rest, 0)];
    if (onlyCentres) this.interactions = interactions;
    else if (interactions) this.others.push(interactions.withCopies(copiesOf(projected, rest.length)));
  }

  /** One pass: bounds on |x_k' v| / ‖x_k‖ for every column k and vector v. */
  products(vectors: readonly Vector[], upper: readonly Vector[], lower?: readonly Vector[]): void {
    for (const screen of this.screensFor(vectors.length)) screen.products(vectors, upper, lower);
  }

  /** Two passes: lower bounds on the root of Σ (x_ik v_i)² − (x_k' u)² / weight, over ‖x_k‖, for each (v, u, weight). */
  scoreNorms(wanted: readonly ScoreNorm[], screens = this.screensFor(wanted.length)): Float64Array[] {
    return this.arena.scope((scratch) => {
      const [uncentred, sums] = indices(2).map(() => wanted.map(() => scratch.zeros(this.source.recipes.length)));
      const [squared, centred] = [wanted.map((one) => one.squared), wanted.map((one) => one.centred)];
      for (const screen of screens) {
        screen.scoreNorms(squared, uncentred);
        screen.products(centred, sums);
      }
      return wanted.map(({ weight }, j) => {
        const [root, sum] = [uncentred[j].values.slice(), sums[j].values];
        for (let id = 0; id < root.length; id++)
          root[id] = Math.sqrt(Math.max(0, root[id] * root[id] - (sum[id] * sum[id]) / weight));
        return root;
      });
    });
  }

  /**
   * For each residual, lower bounds on √R_k and √S_k of the penalty loadings, over ‖x_k‖. S_k is at least R_k, and at
   * least the term of any one cluster dimension. A screen that can bound such a term does so, and leaves R_k at zero.
   */
  scoreSums(
    residuals: readonly Vector[],
    clusters: readonly Grouping[],
  ): Record<"independent" | "clustered", Float64Array>[] {
    const rows = residuals[0].length;
    // The dimension with the largest clusters usually has the largest term.
    const dimensions = clusters
      .filter(({ count }) => count * SMALLEST_CLUSTERS <= rows)
      .sort((a, b) => a.count - b.count);
    return this.arena.scope((scratch) => {
      const terms = residuals.map(() => scratch.zeros(this.source.recipes.length));
      const rest = this.screensFor(residuals.length).filter(
        (screen) => !screen.clusterNorms?.(residuals, dimensions, terms),
      );
      const wanted = residuals.map((residual) => ({ squared: residual, centred: residual, weight: rows }));
      return this.scoreNorms(wanted, rest).map((independent, j) => {
        const clustered = terms[j].values.slice();
        for (let id = 0; id < clustered.length; id++) clustered[id] = Math.max(clustered[id], independent[id]);
        return { independent, clustered };
      });
    });
  }

  private screensFor(vectors: number): Screen[] {
    const { arena, source, interactions, others } = this;
    if (!interactions) return others;
    if (vectors < MANY_VECTORS || 2 * source.projection.rows * interactions.ids.length > CACHE_LIMIT / 2)
      return [...others, interactions];
    this.interactionCopies ??= new DenseScreen(arena, source, interactions.ids, true);
    return [...others, this.interactionCopies];
  }
}
