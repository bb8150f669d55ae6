// Instrumental variables after selection (Chernozhukov, Hansen and Spindler 2015; docs/estimators.md), for
//   y = α d + x'β + e,   d = z'π + x'γ + v,   z = Δx + u.

import type { Design, Target } from "../design/design.js";
import type { Arena } from "../engine/arena.js";
import { DataError } from "../errors.js";
import type { Columns } from "../formula/columns.js";
import { Load } from "../penalty/load.js";
import { unionOf } from "../penalty/rule.js";
import { inferEffects } from "../variance/effect.js";
import { instrumentStrength } from "../variance/instrument-strength.js";
import { inferJointly } from "../variance/joint.js";
import { Jackknife } from "../variance/leave-out.js";
import { twoStageRefits } from "../variance/two-stage-refits.js";
import { checkAgainstAllControls } from "./all-controls.js";
import { type Lasso, type Selection, select } from "./selection.js";
import type { Findings } from "./summary.js";
import type { Task } from "./task.js";
import { namesOf, requireInstruments, twoStages, varyingInstruments } from "./two-stages.js";

export function instrumentalVariables(arena: Arena, design: Design, task: Task, columns: Columns): Findings {
  const { treatments, settings, warnings } = task;

  // 1. If asked to, lassos select the instruments.
  requireInstruments(namesOf(treatments), columns.names, "There");
  const given = design.targets(arena, columns);
  const varying = varyingInstruments(given, warnings);
  const { extras: chosen, ids: start, lassos: firstLassos } = selectInstruments(arena, design, task, varying);

  // 2. Lassos select the controls that predict the outcome, a treatment or an instrument.
  const load = new Load(design, [...treatments, ...chosen]).on(design);
  const model = { load, instruments: chosen, start };
  const { ids, lassos } = select(arena, design, tripleLassos(task, chosen), task, { model });

  // 3. Two-stage least squares, with the union of the selections in both stages.
  const fit = checkAgainstAllControls(
    arena,
    design,
    task,
    unionOf(design.candidates, [{ ids: start }, { ids }]),
    load,
    (owner, controls, notes) => twoStages(owner, design, { ...task, warnings: notes }, chosen, controls),
  );

  // 4. Multi-way cluster-robust errors, and the strength of the instruments.
  const { regression } = fit;
  const jackknife = new Jackknife(arena, design, regression.basis);
  const refits = twoStageRefits(arena, jackknife, fit);
  const { effects, variances } = inferEffects(arena, design, regression, settings, warnings, { refits });
  const joint = effects.length > 1 && inferJointly(arena, effects, variances, settings, warnings);
  const strength = instrumentStrength(arena, design, fit, jackknife, settings, warnings);

  const used = fit.first[0].names;
  const redundant = given.filter((one) => !used.includes(one.name) && (chosen.includes(one) || !varying.includes(one)));
  return {
    estimator: "instrumental-variables",
    effects,
    ...joint,
    ...fit.controls,
    instruments: { candidates: given.length, used, dropped: namesOf(redundant), ...strength },
    lassos: [...firstLassos, ...lassos],
    regression,
    variances,
    secondStageResidual: fit.secondStageResidual,
  };
}

/** Each d on (z, x). The instruments that any chooses are the `extras`. */
function selectInstruments(arena: Arena, design: Design, task: Task, instruments: readonly Target[]): Selection {
  if (!task.settings.selectInstruments) return { ids: [], extras: instruments, lassos: [] };
  const lassos = task.treatments.map((target) => ({ name: "first-stage", target, extras: instruments }));
  const selection = select(arena, design, lassos, task);
  const treatments = namesOf(task.treatments);
  if (selection.extras.length === 0) {
    throw new DataError(
      "no-instrument-selected",
      `No instrument was selected: of the ${instruments.length} given, none predicts ${treatments.join(" or ")} well enough. ` +
        "Use a few without selecting among them, and rely on the Anderson-Rubin set.",
    );
  }
  requireInstruments(treatments, namesOf(selection.extras), "After selection, there");
  return selection;
}

/** y on x, each d on x, and each z on x. */
function tripleLassos({ outcome, treatments }: Task, instruments: readonly Target[]): Lasso[] {
  return [
    { name: "reduced-form", target: outcome },
    ...treatments.map((target) => ({ name: "treatment", target })),
    ...instruments.map((target) => ({ name: "instrument", target })),
  ];
}
