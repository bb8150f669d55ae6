import { indices } from "../arrays.js";
import type { Design } from "../design/design.js";
import { norm } from "../engine/algebra.js";
import type { Arena } from "../engine/arena.js";
import type { Warning } from "../errors.js";
import { uniforms } from "../random.js";
import { checkNoise, factorise, regressOn, requireFreedom, requireVariation } from "../regression/regression.js";
import type { Effect, Inference } from "../result.js";
import { inferEffects, inferenceFrom } from "../variance/effect.js";
import { originSlopeChanges } from "../variance/leave-out.js";
import { splitIntoBlocks } from "./blocks.js";
import { union } from "./selection.js";
import type { Findings } from "./summary.js";
import type { Task } from "./task.js";
import { Trainer } from "./training.js";

/** Residuals on each block from lassos on the rows that share no cluster with it, then one regression of the residuals. */
export function crossFitting(arena: Arena, design: Design, task: Task): Findings {
  const {
    outcome,
    treatments: [treatment],
    settings,
  } = task;
  const kept = [...design.keptBasis];
  requireFreedom(design, kept.length, 0, "1 treatment", 1);
  const uniform = uniforms(settings.seed);
  const trainer = new Trainer(arena, design, task);
  const splits = indices(settings.repeats).map((repeat) =>
    arena.scope((scratch) => {
      const [y, d] = [scratch.blank(design.sample.n), scratch.blank(design.sample.n)];
      const blocks = splitIntoBlocks(design.sample, settings.crossFit as number, uniform);
      for (const [at, block] of blocks.entries()) {
        trainer.writeResiduals(block, [y, d]);
        arena.engine.onProgress?.({
          stage: "selecting",
          fraction: (repeat + (at + 1) / blocks.length) / settings.repeats,
        });
      }
      requireVariation(scratch, design, treatment, d, union(design, ...trainer.selections));
      const regression = regressOn(factorise(scratch, kept, [d], [treatment.name], [0]), y);
      // The splits would repeat each other's warnings.
      const warnings: Warning[] = repeat === 0 ? task.warnings : [];
      checkNoise(outcome, norm(regression.e), warnings);
      return inferEffects(scratch, design, regression, settings, warnings, { refits: originSlopeChanges(regression) })
        .effects[0];
    }),
  );

  const times = new Int32Array(design.names.length);
  for (const ids of trainer.selections) for (const id of ids) times[id]++;
  const ids = design.candidates.filter((id) => times[id] > 0);
  const crossFit = {
    estimates: splits.map(({ estimate }) => estimate),
    trainingSets: trainer.selections.length,
    timesSelected: Object.fromEntries(ids.map((id) => [design.names[id], times[id]])),
  };
  const effects = [medianEffect(splits, settings.level)];
  return { estimator: "cross-fitting", effects, crossFit, ids, lassos: [], solved: trainer.lassos };
}

/** Each split's distance from the median adds to its variance. */
function medianEffect(splits: readonly Effect[], level: number): Effect {
  const [first] = splits;
  const estimate = median(splits.map((split) => split.estimate));
  const pooled = (part: (split: Effect) => Inference): Inference => {
    const variance = median(splits.map((split) => part(split).se ** 2 + (split.estimate - estimate) ** 2));
    const df = part(first).df && median(splits.map((split) => part(split).df as number));
    return inferenceFrom(estimate, { variance, df }, level);
  };
  return {
    name: first.name,
    estimate,
    ...pooled((split) => split),
    unclustered: pooled((split) => split.unclustered),
    byDimension: Object.fromEntries(
      Object.keys(first.byDimension).map((name) => [name, pooled((split) => split.byDimension[name])]),
    ),
    effectiveClusters: Object.fromEntries(
      Object.keys(first.effectiveClusters ?? {}).map((name) => [
        name,
        median(splits.map((split) => split.effectiveClusters?.[name] as number)),
      ]),
    ),
  };
}

function median(values: number[]): number {
  values.sort((a, b) => a - b);
  return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
}
