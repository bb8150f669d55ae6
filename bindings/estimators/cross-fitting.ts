// Multi-way cross-fitting (Chiang, Kato, Ma and Sasaki 2022; docs/estimators.md). With ỹ and d̃ the residuals from fits on
// rows that share no cluster with their own, a split s gives α_s = d̃'ỹ / d̃'d̃ and its variance V_s. Over the splits,
//   α = median α_s,   V = median (V_s + (α_s − α)²).

import { indices } from "../arrays.js";
import type { Design } from "../design/design.js";
import { norm } from "../engine/algebra.js";
import type { Arena } from "../engine/arena.js";
import { unionOf } from "../penalty/rule.js";
import { uniforms } from "../random.js";
import { orthonormalBasis } from "../regression/basis.js";
import { checkNoise, factorise, regressOn, requireFreedom, requireVariation } from "../regression/regression.js";
import type { Effect, Inference } from "../result.js";
import { inferEffects, inferenceFrom } from "../variance/effect.js";
import { originSlopeChanges } from "../variance/leave-out.js";
import { splitIntoBlocks } from "./blocks.js";
import type { Findings } from "./summary.js";
import type { Task } from "./task.js";
import { Trainer } from "./training.js";

export function crossFitting(arena: Arena, design: Design, task: Task): Findings {
  const { outcome, treatments, settings } = task;
  const [treatment] = treatments;
  requireFreedom(design, design.keptBasis.length, 0, "1 treatment", 1);
  const uniform = uniforms(settings.seed);
  const trainer = new Trainer(arena, design, task);
  const splits = indices(settings.repeats).map((repeat) =>
    arena.scope((scratch) => {
      // 1. Deal the clusters into folds, whose combinations are the blocks.
      const blocks = splitIntoBlocks(design.sample, settings.crossFit as number, uniform);

      // 2. Each block takes its residuals from double selection on its training set.
      const [y, d] = [scratch.blank(design.sample.n), scratch.blank(design.sample.n)];
      for (const [at, block] of blocks.entries()) {
        trainer.writeResiduals(block, [y, d]);
        const fraction = (repeat + (at + 1) / blocks.length) / settings.repeats;
        arena.engine.onProgress?.({ stage: "selecting", fraction });
      }

      // 3. One regression of the residuals. Only the first split warns, since the others would repeat it.
      requireVariation(scratch, design, treatment, d, unionOf(design.candidates, trainer.selections));
      const regression = regressOn(
        factorise(scratch, orthonormalBasis(design.keptBasis), [d], [treatment.name], [0]),
        y,
      );
      const warnings = repeat === 0 ? task.warnings : [];
      checkNoise(outcome, norm(regression.e), warnings);
      const refits = originSlopeChanges(regression);
      return inferEffects(scratch, design, regression, settings, warnings, { refits }).effects[0];
    }),
  );

  // 4. The median over the splits.
  const effects = [medianEffect(splits, settings.level)];
  const times = new Int32Array(design.names.length);
  for (const { ids } of trainer.selections) for (const id of ids) times[id]++;
  const ids = design.candidates.filter((id) => times[id] > 0);
  const crossFit = {
    estimates: splits.map(({ estimate }) => estimate),
    trainingSets: trainer.selections.length,
    timesSelected: Object.fromEntries(ids.map((id) => [design.names[id], times[id]])),
  };
  return { estimator: "cross-fitting", effects, crossFit, ids, lassos: [], solved: trainer.lassos };
}

function medianEffect(splits: readonly Effect[], level: number): Effect {
  const [first] = splits;
  const estimate = median(splits.map((split) => split.estimate));
  const pooled = (part: (split: Effect) => Inference): Inference => {
    const variance = median(splits.map((split) => part(split).se ** 2 + (split.estimate - estimate) ** 2));
    const df = part(first).df && median(splits.map((split) => part(split).df as number));
    return inferenceFrom(estimate, { variance, df }, level);
  };
  const perDimension = <Value>(value: (name: string) => Value, like = {}): Record<string, Value> =>
    Object.fromEntries(Object.keys(like).map((name) => [name, value(name)]));
  const effectiveIn = (name: string): number => median(splits.map((one) => one.effectiveClusters?.[name] as number));
  return {
    name: first.name,
    estimate,
    ...pooled((split) => split),
    unclustered: pooled((split) => split.unclustered),
    byDimension: perDimension((name) => pooled((split) => split.byDimension[name]), first.byDimension),
    effectiveClusters: perDimension(effectiveIn, first.effectiveClusters),
  };
}

function median(values: number[]): number {
  values.sort((a, b) => a - b);
  return (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
}
