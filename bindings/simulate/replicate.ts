import { estimateFromArrays } from "../api/arrays.js";
import { linkedDataset } from "../api/linked-arrays.js";
import { Design } from "../design/design.js";
import { RowSubset } from "../engine/algebra.js";
import type { Arena } from "../engine/arena.js";
import { withArena } from "../engine/default-engine.js";
import { DataError } from "../errors.js";
import { supplements } from "../estimators/supplements.js";
import { fitSettings } from "../options.js";
import type { FitResult, Inference, Interval } from "../result.js";
import { DESIGNS } from "./designs.js";
import { drawSample, numbered } from "./draw-sample.js";
import { trueEffect } from "./equations.js";
import { methodOf, type SimulationSettings } from "./options.js";
import type { Outcome } from "./result.js";

/** Replications `first` to `last`, both included. They are numbered from 1. */
export interface Range {
  first: number;
  last: number;
}

export function replicateRange(settings: SimulationSettings, { first, last }: Range): Outcome[] {
  const outcomes: Outcome[] = [];
  for (let replication = first; replication <= last; replication++) outcomes.push(replicate(settings, replication));
  return outcomes;
}

/** A sample that cannot be fitted is a failure of that replication. Any other error would meet them all, and is thrown. */
function replicate(settings: SimulationSettings, replication: number): Outcome {
  try {
    const result = withArena((arena) => fitSample(arena, settings, replication));
    return outcomeOf(result, settings);
  } catch (error) {
    if (error instanceof DataError) return { failure: { code: error.code, message: error.message } };
    throw error;
  }
}

/** Fits as `doubleSelection` would, but without copying the controls out of the engine. */
function fitSample(arena: Arena, settings: SimulationSettings, replication: number): FitResult {
  const drawn = drawSample(arena, settings, replication);
  const clusters = { i: drawn.cells.i, j: drawn.cells.j };
  const dependence = drawn.links?.[settings.plain ? "plain" : "linked"] ?? { clusters };
  const base = linkedDataset(arena, { absorb: settings.absorb ? clusters : undefined, ...dependence }, drawn.y.length);
  const used = base.sample.n < base.length ? new RowSubset(arena, base.sample.rows) : undefined;
  const controls = {
    names: drawn.x.map((_, at) => `x${at + 1}`),
    recipes: drawn.x.map((column) => ({ parts: [used ? used.pick(arena, column) : column] })),
  };
  const dataset = { ...base, controls };
  const variables = {
    y: drawn.y.values.slice(),
    d: drawn.d.length === 1 ? drawn.d[0].values.slice() : numbered("d", drawn.d),
    instruments: drawn.z && numbered("z", drawn.z),
  };
  // Folds change with the replication too, so that no one split colours the result.
  const options = {
    ...methodOf(settings),
    family: DESIGNS[settings.design].family,
    seed: (settings.seed + replication) % Number.MAX_SAFE_INTEGER,
  };
  return estimateFromArrays(
    arena,
    () => new Design(arena, dataset),
    dataset,
    variables,
    options,
    fitSettings(options),
    supplements,
  );
}

function holds([low, high]: Interval, value: number): boolean {
  return (low ?? value) <= value && value <= (high ?? value);
}

function outcomeOf(result: FitResult, settings: SimulationSettings): Outcome {
  const { effects, instruments, clusters, selected, warnings } = result;
  if (!DESIGNS[settings.design].linked && !(clusters.i && clusters.j)) {
    throw new DataError("nested-clusters", "So few cells hold a row that one dimension is nested in the other.");
  }
  const [effect] = effects;
  const covers = ({ ci }: Inference): boolean => holds(ci, settings.effect);
  return {
    estimate: effect.estimate,
    length: effect.ci[1] - effect.ci[0],
    selected: selected.length,
    covered: {
      zeroWay: covers(effect.unclustered),
      oneWay: covers(effect.byDimension.i ?? effect),
      twoWay: covers(effect),
      ...(effects.length > 1 && {
        simultaneous: effects.every(
          ({ simultaneousCi }, at) => simultaneousCi && holds(simultaneousCi, trueEffect(at + 1, settings)),
        ),
      }),
      ...(effect.bootstrap && { bootstrap: holds(effect.bootstrap.ci, settings.effect) }),
      ...(instruments && {
        andersonRubin: (instruments.andersonRubin ?? []).some((interval) => holds(interval, settings.effect)),
      }),
    },
    warnings: [...new Set(warnings.map(({ code }) => code))],
  };
}
