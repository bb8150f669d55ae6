import { type Design, EXPLAINED, type Target } from "../design/design.js";
import { addScaled, dot, norm } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { counted, DataError, listed } from "../errors.js";
import type { Columns } from "../formula/columns.js";
import { Load, type LoadOf } from "../penalty/load.js";
import { nothingLeft } from "../regression/diagnose.js";
import {
  checkNoise,
  controlBasis,
  factorise,
  type Regression,
  regressOn,
  requireFreedom,
  requireVariation,
  residualsOn,
} from "../regression/regression.js";
import { inferEffects } from "../variance/effect.js";
import { instrumentStrength } from "../variance/instrument-strength.js";
import { Jackknife } from "../variance/leave-out.js";
import { estimateChecked } from "./all-controls.js";
import { type Selection, select, union } from "./selection.js";
import type { Findings } from "./summary.js";
import type { Task } from "./task.js";

/** The controls that predict the outcome, the treatment or an instrument, then two-stage least squares on their union. */
export function instrumentalVariables(arena: Arena, design: Design, task: Task, columns: Columns): Findings {
  const { settings, warnings } = task;
  const given = design.targets(arena, columns);
  const varying = withVariation(
    given,
    given.map(({ vector }) => vector),
    task,
  );
  const { extras: chosen, lassos, load, ...selection } = selectAll(arena, design, task, varying);

  arena.engine.onProgress?.({ stage: "estimating", fraction: 0 });
  const { ids, allControls, regression, first, reduced, d, squares } = estimateChecked(
    arena,
    design,
    task,
    selection.ids,
    load,
    (owner, controls, notes) => twoStages(owner, design, { ...task, warnings: notes }, chosen, controls),
  );
  const {
    basis,
    e,
    estimates: [estimate],
  } = regression;
  const { names: used, span } = first;
  const jackknife = new Jackknife(arena, design, basis);
  const refits = jackknife.twoStages(span, [d, e], [first.e, reduced.e], squares);
  const { effects } = inferEffects(arena, design, regression, settings, warnings, {
    refits,
  });
  const strength = instrumentStrength(arena, design, [first, reduced], estimate, jackknife, settings, warnings);
  const dropped = given
    .filter((one) => !used.includes(one.name) && (chosen.includes(one) || !varying.includes(one)))
    .map(({ name }) => name);
  const summary = { candidates: given.length, used, dropped, ...strength };
  return {
    estimator: "instrumental-variables",
    effects,
    ...(allControls && { allControls }),
    instruments: summary,
    ids,
    lassos,
  };
}

interface TwoStages {
  regression: Regression;
  /** Of d, and of y − estimate · d, on the instruments. */
  first: Regression;
  reduced: Regression;
  /** What the controls leave of the treatment, and the sum of squares of its first-stage fit. */
  d: Vector;
  squares: number;
}

function twoStages(
  arena: Arena,
  design: Design,
  task: Task,
  chosen: readonly Target[],
  ids: readonly number[],
): TwoStages {
  const {
    outcome,
    treatments: [treatment],
    warnings,
  } = task;
  const basis = controlBasis(arena, design, ids);
  const [y, d, ...z] = residualsOn(arena, basis, [outcome, treatment, ...chosen]);
  const floors = chosen.map(({ centredNorm }) => EXPLAINED * centredNorm);
  const instruments = factorise(
    arena,
    basis,
    z,
    chosen.map(({ name }) => name),
    floors,
  );
  requireFreedom(design, basis.length, ids.length, counted(chosen.length, "instrument"), instruments.names.length || 1);
  requireVariation(arena, design, treatment, d, ids);
  withVariation(chosen, z, task);

  const first = regressOn(instruments, arena.copy(d));
  const fitted = fittedTreatment(arena, treatment, d, first);
  const second = factorise(arena, basis, [fitted], [treatment.name], [0]);
  const estimate = dot(second.influences[0], y);
  const e = arena.copy(y);
  addScaled(e, -estimate, d);
  const reduced = regressOn(instruments, arena.copy(e));
  checkNoise(outcome, norm(reduced.e), warnings);

  return { regression: { ...second, estimates: [estimate], e }, first, reduced, d, squares: dot(fitted, fitted) };
}

/** The instruments, as `extras`, and the controls. */
function selectAll(
  arena: Arena,
  design: Design,
  task: Task,
  instruments: readonly Target[],
): Selection & { load: LoadOf } {
  const {
    outcome,
    treatments: [treatment],
    settings,
  } = task;
  const first = settings.selectInstruments
    ? select(arena, design, [{ name: "first-stage", target: treatment, extras: instruments }], task)
    : { ids: [], extras: instruments, lassos: [] };
  if (first.extras.length === 0) {
    throw new DataError(
      "no-instrument-selected",
      `No instrument was selected: of the ${instruments.length} given, none predicts ${treatment.name} well enough. ` +
        "Use a few without selecting among them, and rely on the Anderson-Rubin set.",
    );
  }
  const lassos = [
    { name: "reduced-form", target: outcome },
    { name: "treatment", target: treatment },
    ...first.extras.map((target) => ({ name: "instrument", target })),
  ];
  const load = new Load(design, [treatment, ...first.extras]).on(design);
  const rest = select(arena, design, lassos, task, { model: { load, instruments: first.extras, start: first.ids } });
  return {
    load,
    ids: union(design, first.ids, rest.ids),
    extras: first.extras,
    lassos: [...first.lassos, ...rest.lassos],
  };
}

/** The instruments of which something is `left`. The others get a warning, or an error if they are all. */
function withVariation(instruments: readonly Target[], left: readonly Vector[], { warnings }: Task): Target[] {
  const varying = instruments.filter(
    ({ centredNorm }, at) => centredNorm > 0 && norm(left[at]) > EXPLAINED * centredNorm,
  );
  const dropped = listed(instruments.filter((one) => !varying.includes(one)).map(({ name }) => name));
  const cause = "constant, or explained by the controls and absorbed effects";
  if (varying.length === 0)
    throw nothingLeft("instrument", dropped, `it is ${cause}. An instrument cannot be a control too`);
  if (dropped)
    warnings.push({ code: "instruments-dropped", message: `Dropped as instruments, being ${cause}: ${dropped}.` });
  return varying;
}

function fittedTreatment(arena: Arena, { name, centredNorm }: Target, d: Vector, first: Regression): Vector {
  const fitted = arena.copy(d);
  addScaled(fitted, -1, first.e);
  const instruments = `The instruments (${listed(first.names)})`;
  if (norm(first.e) < EXPLAINED * centredNorm)
    throw new DataError("exact-fit", `${instruments} fit ${name} exactly, so this is least squares. Leave them out.`);
  if (norm(fitted) < EXPLAINED * norm(d))
    throw new DataError(
      "no-first-stage",
      `${instruments} do not predict ${name} at all, given the controls. Use others.`,
    );
  return fitted;
}
