// The sums behind the penalty loadings (docs/method.md). With s_i = x_i r_i less its mean over the rows,
//   R = Σ_i s_i²,   S = R + Σ_dimensions max(Σ_clusters (Σ s_i)² − R, 0).
// A link has its quadratic form F of the sites' sums in place of Σ_clusters.
import { total } from "../arrays.js";
import { formScratch } from "../dependence/kernel.js";
import type { Design } from "../design/design.js";
import { Arena, type Vector } from "../engine/arena.js";
import { BLOCK_ROWS, ClusteringRecord, ScoredRecord } from "../engine/boundary.generated.js";

// How many columns a task takes, and how many cluster sums it may hold for them.
const MOST_PER_TASK = 32;
const MOST_SUMS = 2 ** 20;

/** A column of the design, or one already written out, and the residuals to score it with. */
export interface Scored {
  id: number;
  column?: Vector;
  residuals: readonly Vector[];
}

/** Sums of squares of a column's centred scores. */
export interface ScoreSums {
  /** R: as if the rows were independent. */
  independent: number;
  /** S: R, plus what each cluster dimension adds to it. */
  clustered: number;
}

/** One answer for each item and residual. A column that is not in memory is built, scored and discarded. */
export function scoreSums(design: Design, items: readonly Scored[]): Map<number, ScoreSums[]> {
  const { source } = design;
  const answers = new Map<number, ScoreSums[]>();
  const isReady = ({ id, column }: Scored): boolean => column !== undefined || source.isMadeByBlocks(id);
  const others = items.filter((item) => !isReady(item));
  const add = (batch: readonly Scored[]): void => score(design, batch, answers);
  add(items.filter(isReady));
  source.eachBlock(
    others.map(({ id }) => id),
    (columns, first) => add(columns.map((column, at) => ({ ...others[first + at], column }))),
  );
  return answers;
}

function score(
  { source, clusters, linkAddress }: Design,
  items: readonly Scored[],
  answers: Map<number, ScoreSums[]>,
): void {
  if (items.length === 0) return;
  const { engine } = source.summaries;
  new Arena(engine).scope((scratch) => {
    const most = items.reduce((count, { residuals }) => Math.max(count, residuals.length), 0);
    const out = scratch.zeros(2 * most * items.length);
    const lists = scratch.bytes(4 * most * items.length);
    const records = scratch.records(ScoredRecord, items.length, (at) => {
      const { id, column, residuals } = items[at];
      engine.ints.set(
        residuals.map(({ address }) => address),
        lists / 4 + most * at,
      );
      return {
        column: column ?? 0,
        recipe: source.recipeAddress(id),
        summary: source.summaryAddress(id),
        residualCount: residuals.length,
        residuals: lists + 4 * most * at,
        out: out.address + 16 * most * at,
      };
    });
    const sumsPerItem = most * total(clusters.map(({ count }) => count));
    const evenShare = Math.ceil(items.length / engine.threads);
    const perTask = Math.min(MOST_PER_TASK, evenShare, Math.ceil(MOST_SUMS / sumsPerItem));
    const spare = linkAddress ? formScratch(clusters[clusters.length - 1].count) : 0;
    const sums = scratch.perThread(() => scratch.bytes(8 * (BLOCK_ROWS + perTask * sumsPerItem + spare)));
    const clustering = scratch.record(ClusteringRecord, {
      dimensions: scratch.list(clusters),
      dimensionCount: clusters.length,
      sumsPerItem,
      link: linkAddress,
    });
    engine.run("scoreSums", Math.ceil(items.length / perTask), {
      items: records,
      count: items.length,
      perTask,
      projection: source.projection,
      clustering,
      scratch: sums,
    });
    const { values } = out;
    items.forEach(({ id, residuals }, at) => {
      answers.set(
        id,
        residuals.map((_, j) => ({
          independent: values[2 * (most * at + j)],
          clustered: values[2 * (most * at + j) + 1],
        })),
      );
    });
  });
}
