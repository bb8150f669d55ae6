// Double selection on a training set of cross-fitting, and its residuals on the block.
import { indices, total } from "../arrays.js";
import { Design, EXPLAINED } from "../design/design.js";
import { norm, RowSubset, subtractProducts } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { counted, DataError, type Warning } from "../errors.js";
import type { Columns } from "../formula/columns.js";
import { requireRoom } from "../limits.js";
import { Load } from "../penalty/load.js";
import { leastSquares } from "../regression/least-squares.js";
import type { LassoSummary } from "../result.js";
import { type Codes, type Partition, partitionOf } from "../sample/partition.js";
import type { Sample } from "../sample/sample.js";
import { pickRows } from "../table/column.js";
import type { Block } from "./blocks.js";
import { doubleLassos } from "./double-selection.js";
import { select } from "./selection.js";
import type { Task } from "./task.js";

/** Each candidate is held in doubles, and again on the training rows. */
const BYTES_PER_CELL = 18;

export function requireTrainingRoom(rows: number, controls: number): void {
  const what = `Cross-fitting on ${counted(controls, "control")} and ${counted(rows, "row")}`;
  requireRoom(BYTES_PER_CELL * rows * controls, what, "Use fewer controls, or do not cross-fit.");
}

export class Trainer {
  /** The controls that each training set chose, by their ids in the whole design. */
  readonly selections: { ids: number[] }[] = [];
  readonly lassos: LassoSummary[] = [];
  private readonly arena: Arena;
  private readonly design: Design;
  private readonly task: Task;
  /** The candidates, projected once on all rows. */
  private readonly columns: Vector[];
  private readonly load: Load;

  constructor(arena: Arena, design: Design, task: Task) {
    const { sample, candidates, source } = design;
    requireTrainingRoom(sample.n, candidates.length);
    this.arena = arena;
    this.design = design;
    this.task = task;
    this.columns = source.load(arena, candidates);
    this.load = new Load(design, task.treatments);
  }

  /** Writes the block's rows of the outcome's residual and the treatment's. */
  writeResiduals(block: Block, outs: readonly [y: Vector, d: Vector]): void {
    const { design, task } = this;
    this.arena.scope((arena) => {
      // Each training set would report its own progress from zero.
      const { onProgress } = arena.engine;
      arena.engine.onProgress = undefined;
      arena.onRelease(() => Object.assign(arena.engine, { onProgress }));

      const training = new RowSubset(arena, block.training());
      const chosen = this.selectOn(arena, training);
      this.selections.push({ ids: chosen.map((at) => design.candidates[at]) });

      const regressors = [design.projection.sqrtWeights, ...design.keptBasis, ...chosen.map((at) => this.columns[at])]
        .map((whole) => ({ whole, part: training.pick(arena, whole) }))
        .filter(({ whole, part }) => norm(part) > EXPLAINED * norm(whole));
      const parts = regressors.map(({ part }) => part);
      if (parts.length >= training.rows.length)
        throw badTrainingSet(`has ${counted(training.rows.length, "row")} for ${counted(parts.length, "regressor")}`);
      const fit = leastSquares(arena, parts);
      const wholes = regressors.map(({ whole }) => whole);
      [task.outcome, ...task.treatments].forEach(({ vector }, at) => {
        const residual = arena.copy(vector);
        subtractProducts([residual], wholes, fit(training.pick(arena, vector)));
        const [from, to] = [residual.values, outs[at].values];
        for (const row of block.rows) to[row] = from[row];
      });
    });
  }

  /** The positions in `columns` of the selected controls. The training rows are a sample of their own, with their own penalties. */
  private selectOn(arena: Arena, training: RowSubset): readonly number[] {
    const { design: whole, task } = this;
    const { rows } = training;
    const sample = subsample(whole.sample, rows);
    // The columns are weighted already. The new design will weight them again, so that is undone first.
    const unweight = sample.weights
      ? [training.pick(arena, whole.projection.sqrtWeights).values.map((root) => 1 / root)]
      : [];
    const columnsOf = (vectors: readonly Vector[]): Columns => ({
      names: indices(vectors.length).map(String),
      recipes: vectors.map((vector) => ({ parts: [training.pick(arena, vector), ...unweight] })),
    });
    const design = new Design(arena, { sample, controls: columnsOf(this.columns), keep: columnsOf(whole.keptBasis) });
    // A column that is constant on these rows is left out, though the projection may have left rounding error in it.
    const candidates = design.candidates.filter(
      (at) => design.measures.norms[at] > EXPLAINED * whole.measures.norms[whole.candidates[at]],
    );
    const [outcome, ...treatments] = [task.outcome, ...task.treatments].map(({ name, vector, norm: size }) => {
      const [target] = design.targets(arena, columnsOf([vector]));
      if (target.norm > EXPLAINED * size) return { ...target, name };
      throw badTrainingSet(`has no variation in ${name}`);
    });
    const settings = { ...task.settings };
    if (typeof settings.penalty === "number") settings.penalty = (settings.penalty * sample.n) / whole.sample.n;
    const folds = (): Codes => restrict({ ...task.folds(), name: "the cross-validation folds" }, rows);
    const warnings: Warning[] = [];
    const load = this.load.on(design, (at) => whole.candidates[at]);
    const own = { outcome, treatments, settings, folds, warnings };
    const { ids, lassos } = select(arena, design, doubleLassos(own), own, { candidates, model: { load } });
    task.warnings.push(...warnings.filter(({ code }) => !task.warnings.some((known) => known.code === code)));
    this.lassos.push(...lassos);
    return ids;
  }
}

function subsample(sample: Sample, rows: Int32Array): Sample {
  if (rows.length < 3) throw badTrainingSet(`has ${counted(rows.length, "row")}`);
  const weights = sample.weights && pickRows(sample.weights, rows);
  const mean = weights ? total(weights) / rows.length : 1;
  const clusters = sample.clusters.map((dimension) => restrict(dimension, rows));
  return { ...sample, n: rows.length, rows, weights: weights?.map((weight) => weight / mean), clusters, absorbed: [] };
}

function restrict({ name, codes }: Codes & { name: string }, rows: Int32Array): Partition {
  const groups = partitionOf(name, new Float64Array(codes), rows);
  if (groups.count < 2) throw badTrainingSet(`lies within one group of ${name}`);
  return groups;
}

function badTrainingSet(fault: string): DataError {
  return new DataError(
    "bad-training-set",
    `A training set of cross-fitting ${fault}. More folds make the training sets larger; failing that, do not cross-fit.`,
  );
}
