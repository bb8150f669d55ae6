// Instrumental variables after selection (Chernozhukov, Hansen and Spindler 2015; docs/estimators.md), for
//   y = α d + x'β + e,   d = z'π + x'γ + v,   z = Δx + u.
import type { Design, Target } from "../design/design.js";
import type { Arena } from "../engine/arena.js";
import { DataError } from "../errors.js";
import type { Columns } from "../formula/columns.js";
import { Load } from "../penalty/load.js";
import { inferEffects } from "../variance/effect.js";
import { instrumentStrength } from "../variance/instrument-strength.js";
import { Jackknife } from "../variance/leave-out.js";
import { checkAgainstAllControls } from "./all-controls.js";
import { type Lasso, type Selection, select, union } from "./selection.js";
import type { Findings } from "./summary.js";
import type { Task } from "./task.js";
import { twoStages, varyingInstruments } from "./two-stages.js";

export function instrumentalVariables(arena: Arena, design: Design, task: Task, columns: Columns): Findings {
  const { treatments, settings, warnings } = task;

  // 1. If asked to, a lasso selects the instruments.
  const given = design.targets(arena, columns);
  const varying = varyingInstruments(given, warnings);
  const { extras: chosen, ids: start, lassos: firstLassos } = selectInstruments(arena, design, task, varying);

  // 2. Lassos select the controls that predict the outcome, the treatment or an instrument.
  const load = new Load(design, [...treatments, ...chosen]).on(design);
  const model = { load, instruments: chosen, start };
  const { ids, lassos } = select(arena, design, tripleLassos(task, chosen), task, { model });

  // 3. Two-stage least squares, with the union of the selections in both stages.
  const fit = checkAgainstAllControls(arena, design, task, union(design, start, ids), load, (owner, controls, notes) =>
    twoStages(owner, design, { ...task, warnings: notes }, chosen, controls),
  );

  // 4. Multi-way cluster-robust errors, and the strength of the instruments.
  const { regression, first, reduced } = fit;
  const jackknife = new Jackknife(arena, design, regression.basis);
  const refits = jackknife.twoStages(first.span, [fit.d, regression.e], [first.e, reduced.e], fit.squares);
  const { effects } = inferEffects(arena, design, regression, settings, warnings, { refits });
  const [{ estimate }] = effects;
  const strength = instrumentStrength(arena, design, [first, reduced], estimate, jackknife, settings, warnings);

  const isDropped = (one: Target): boolean =>
    !first.names.includes(one.name) && (chosen.includes(one) || !varying.includes(one));
  const dropped = given.filter(isDropped).map(({ name }) => name);
  return {
    estimator: "instrumental-variables",
    effects,
    ...fit.controls,
    instruments: { candidates: given.length, used: first.names, dropped, ...strength },
    lassos: [...firstLassos, ...lassos],
  };
}

/** d on (z, x). The instruments that it chooses are the `extras`. */
function selectInstruments(arena: Arena, design: Design, task: Task, instruments: readonly Target[]): Selection {
  if (!task.settings.selectInstruments) return { ids: [], extras: instruments, lassos: [] };
  const [target] = task.treatments;
  const selection = select(arena, design, [{ name: "first-stage", target, extras: instruments }], task);
  if (selection.extras.length > 0) return selection;
  throw new DataError(
    "no-instrument-selected",
    `No instrument was selected: of the ${instruments.length} given, none predicts ${target.name} well enough. ` +
      "Use a few without selecting among them, and rely on the Anderson-Rubin set.",
  );
}

/** y on x, d on x, and each z on x. */
function tripleLassos({ outcome, treatments }: Task, instruments: readonly Target[]): Lasso[] {
  return [
    { name: "reduced-form", target: outcome },
    ...treatments.map((target) => ({ name: "treatment", target })),
    ...instruments.map((target) => ({ name: "instrument", target })),
  ];
}
