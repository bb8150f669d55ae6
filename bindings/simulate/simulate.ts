import { wholeNumber } from "../checks.js";
import { withArena } from "../engine/default-engine.js";
import { drawSample, numbered } from "./draw-sample.js";
import type { SimulationOptions } from "./options.js";
import { replicateRange } from "./replicate.js";
import type { SimulationResult } from "./result.js";
import { simulationSettings } from "./settings.js";
import { summarise } from "./summarise.js";

/** Draws two-way clustered samples with a known effect, fits each, and reports the bias, spread and coverage. */
export function simulate(options: SimulationOptions = {}): SimulationResult {
  const settings = simulationSettings(options);
  return summarise(settings, replicateRange(settings, { first: 1, last: settings.reps }));
}

/** The data of one replication, as a table for `fit`: the clusters i and j (from 1), y, d (or d1, …), any z1, …, and x1, x2, … */
export function simulateSample(options: SimulationOptions = {}, replication = 1): Record<string, Float64Array> {
  const settings = simulationSettings(options);
  wholeNumber("replication", replication, 1);
  return withArena((arena) => {
    const { cells, links, y, d, x, z } = drawSample(arena, settings, replication);
    return {
      i: Float64Array.from(cells.i, (code) => code + 1),
      j: Float64Array.from(cells.j, (code) => code + 1),
      ...links?.columns,
      y: y.values.slice(),
      ...(d.length === 1 ? { d: d[0].values.slice() } : numbered("d", d)),
      ...numbered("z", z),
      ...numbered("x", x),
    };
  });
}
