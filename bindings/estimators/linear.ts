// The linear model of one outcome, by whichever estimator the options ask for.
import type { Design } from "../design/design.js";
import type { Arena } from "../engine/arena.js";
import type { Warning } from "../errors.js";
import { valuesOfColumn } from "../family/problem.js";
import type { Columns } from "../formula/columns.js";
import type { Settings } from "../options.js";
import { DEFAULT_PENALTY } from "../penalty/table.js";
import { varyingTargets } from "../regression/diagnose.js";
import { chooseVariance } from "../variance/effect.js";
import type { Variance } from "../variance/table.js";
import { DEFAULT_VARIANCE } from "../variance/table.js";
import { crossFitting } from "./cross-fitting.js";
import { doubleSelection } from "./double-selection.js";
import { instrumentalVariables } from "./instrumental-variables.js";
import type { Fit } from "./summary.js";
import type { Specification } from "./task.js";

export function linearFit(arena: Arena, design: Design, specification: Specification, given: Settings): Fit {
  const { instruments, folds } = specification;
  const warnings: Warning[] = [];
  const offset = specification.offset && valuesOfColumn(specification.offset, design.sample.n);
  const [target] = varyingTargets(arena, design, lessOffset(specification, offset), "outcome");
  const outcome = { ...target, name: specification.outcome.names[0] };
  const treatments = varyingTargets(arena, design, specification.treatment, "treatment");
  const variance = given.crossFit ? crossFitVariance(given) : chooseVariance(design, given.variance, warnings);
  const settings = { ...given, variance };
  const task = { outcome, treatments, folds, settings, warnings };
  const findings = instruments
    ? instrumentalVariables(arena, design, task, instruments)
    : (given.crossFit ? crossFitting : doubleSelection)(arena, design, task);
  return { design, task, findings, offset };
}

/** It is named for the errors that say nothing is left of it. */
function lessOffset({ outcome, offset }: Specification, values?: Float64Array): Columns {
  if (!values) return outcome;
  const rest = valuesOfColumn(outcome, values.length).map((y, row) => y - values[row]);
  return { names: [`${outcome.names} less the offset ${offset?.names}`], recipes: [{ parts: [rest] }] };
}

/** Under the other penalties cross-fitting is the published procedure, whose variance sums the one-way variances. */
export function crossFitVariance({ variance, penalty }: Settings): Variance {
  return variance ?? (penalty === DEFAULT_PENALTY ? DEFAULT_VARIANCE : "paper");
}
