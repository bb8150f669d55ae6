import type { Design } from "../design/design.js";
import type { Arena } from "../engine/arena.js";
import { Load } from "../penalty/load.js";
import { ruleOf } from "../penalty/table.js";
import { factorise, regress } from "../regression/regression.js";
import { inferEffects } from "../variance/effect.js";
import { inferJointly } from "../variance/joint.js";
import { VARIANCES } from "../variance/table.js";
import { estimateChecked } from "./all-controls.js";
import { type Lasso, select } from "./selection.js";
import type { Findings } from "./summary.js";
import type { Task } from "./task.js";

/** Post-double-selection: the controls that predict the outcome or a treatment, then least squares on their union. */
export function doubleSelection(arena: Arena, design: Design, task: Task): Findings {
  const { outcome, treatments, settings, warnings } = task;
  const withResiduals = VARIANCES[settings.variance].source === "lassos";
  const load = new Load(design, treatments).on(design);
  const { lassos, residuals, ...selection } = select(arena, design, doubleLassos(task), task, {
    withResiduals,
    model: { load },
  });

  arena.engine.onProgress?.({ stage: "estimating", fraction: 0 });
  const { ids, regression, allControls } = estimateChecked(
    arena,
    design,
    task,
    selection.ids,
    load,
    (owner, controls, notes) => ({
      regression: regress(owner, design, outcome, treatments, controls, notes),
    }),
  );
  const { names } = regression;
  // The paper's variance takes v and e from the lassos.
  const scores = residuals && {
    ...factorise(
      arena,
      [],
      residuals.slice(1, 1 + names.length),
      names,
      names.map(() => 0),
    ),
    e: residuals[0],
  };
  const { effects, variances } = inferEffects(arena, design, regression, settings, warnings, { scores });
  const joint = effects.length > 1 && inferJointly(arena, effects, variances, settings, warnings);
  return { estimator: "double-selection", effects, ...joint, ...(allControls && { allControls }), ids, lassos };
}

export function doubleLassos({
  outcome,
  treatments,
  settings,
}: Pick<Task, "outcome" | "treatments" | "settings">): Lasso[] {
  return [
    { name: "outcome", target: outcome, extras: treatments },
    ...treatments.map((target) => ({ name: "treatment", target })),
    ...(ruleOf(settings.penalty).hasReducedForm ? [{ name: "reduced-form", target: outcome }] : []),
  ];
}
