// Post-double-selection (Belloni, Chernozhukov and Hansen 2014; under multi-way clustering, Chiang and Sasaki 2019), for
//   y = α d + x'β + e,   d = x'γ + v.

import type { Design } from "../design/design.js";
import type { Arena, Vector } from "../engine/arena.js";
import { Load } from "../penalty/load.js";
import { ruleOf } from "../penalty/table.js";
import { orthonormalBasis } from "../regression/basis.js";
import { factorise, type Regression, regress } from "../regression/regression.js";
import { bootstrapEffects } from "../variance/bootstrap/bootstrap.js";
import { inferEffects } from "../variance/effect.js";
import { inferJointly } from "../variance/joint.js";
import { VARIANCES } from "../variance/table.js";
import { checkAgainstAllControls } from "./all-controls.js";
import { type Lasso, select } from "./selection.js";
import type { Findings } from "./summary.js";
import type { Task } from "./task.js";

export function doubleSelection(arena: Arena, design: Design, task: Task): Findings {
  const { outcome, treatments, settings, warnings } = task;

  // 1. Lassos select the controls that predict the outcome or a treatment.
  const withResiduals = VARIANCES[settings.variance].source === "lassos";
  const load = new Load(design, treatments).on(design);
  const { ids, lassos, residuals } = select(arena, design, doubleLassos(task), task, {
    withResiduals,
    model: { load },
  });

  // 2. Least squares of the outcome on the treatments and the union of the selections.
  const forRefits = VARIANCES[settings.variance].source === "refits";
  const { regression, controls } = checkAgainstAllControls(arena, design, task, ids, load, (owner, chosen, notes) => ({
    regression: regress(owner, design, outcome, treatments, chosen, notes, forRefits && chosen === ids),
  }));

  // 3. Multi-way cluster-robust errors.
  const scores = residuals && lassoScores(arena, regression.names, residuals);
  const { effects, variances } = inferEffects(arena, design, regression, settings, warnings, { scores });
  const { bootstrap } = settings;
  if (bootstrap)
    bootstrapEffects(arena, design, regression, { ...settings, bootstrap }, warnings).forEach((found, at) => {
      effects[at].bootstrap = found;
    });
  const joint = effects.length > 1 && inferJointly(arena, effects, variances, settings, warnings);
  return { estimator: "double-selection", effects, ...joint, ...controls, lassos, regression, variances };
}

/** y on (d, x), each d on x and, if the penalty's rule asks for it, y on x. */
export function doubleLassos({ outcome, treatments, settings }: Task): Lasso[] {
  return [
    { name: "outcome", target: outcome, extras: treatments },
    ...treatments.map((target) => ({ name: "treatment", target })),
    ...(ruleOf(settings.penalty).hasReducedForm ? [{ name: "reduced-form", target: outcome }] : []),
  ];
}

/** The paper's variance takes e and v from the lassos, where the others take them from least squares. */
function lassoScores(arena: Arena, names: string[], [e, ...v]: Vector[]): Pick<Regression, "influences" | "e"> {
  const floors = names.map(() => 0);
  return { ...factorise(arena, orthonormalBasis([]), v.slice(0, names.length), names, floors), e };
}
