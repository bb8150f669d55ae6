// Two-stage least squares. With the controls projected out, and P the projection on the instruments,
//   α = d'Py / d'Pd,   e = y − α d.
import { type Design, EXPLAINED, type Target } from "../design/design.js";
import { addScaled, dot, norm } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { counted, DataError, listed, type Warning } from "../errors.js";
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
import type { Task } from "./task.js";

export interface TwoStages {
  regression: Regression;
  /** Of d, and of e, on the instruments. */
  first: Regression;
  reduced: Regression;
  /** What the controls leave of the treatment, and d'Pd. */
  d: Vector;
  squares: number;
}

export function twoStages(
  arena: Arena,
  design: Design,
  { outcome, treatments: [treatment], warnings }: Task,
  chosen: readonly Target[],
  ids: readonly number[],
): TwoStages {
  const basis = controlBasis(arena, design, ids);
  const [e, d, ...z] = residualsOn(arena, basis, [outcome, treatment, ...chosen]);
  const names = chosen.map(({ name }) => name);
  const floors = chosen.map(({ centredNorm }) => EXPLAINED * centredNorm);
  const instruments = factorise(arena, basis, z, names, floors);
  requireFreedom(design, basis.length, ids.length, counted(chosen.length, "instrument"), instruments.names.length || 1);
  requireVariation(arena, design, treatment, d, ids);
  varyingInstruments(chosen, warnings, z);

  const first = regressOn(instruments, arena.copy(d));
  const fitted = fittedTreatment(arena, treatment, d, first);
  const second = factorise(arena, basis, [fitted], [treatment.name], [0]);
  const estimate = dot(second.influences[0], e);
  addScaled(e, -estimate, d);
  const reduced = regressOn(instruments, arena.copy(e));
  checkNoise(outcome, norm(reduced.e), warnings);
  return { regression: { ...second, estimates: [estimate], e }, first, reduced, d, squares: dot(fitted, fitted) };
}

/** The instruments of which something is `left`. The others get a warning, or an error if they are all. */
export function varyingInstruments(
  instruments: readonly Target[],
  warnings: Warning[],
  left = instruments.map(({ vector }) => vector),
): Target[] {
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
  const subject = `The instruments (${listed(first.names)})`;
  if (norm(first.e) < EXPLAINED * centredNorm)
    throw new DataError("exact-fit", `${subject} fit ${name} exactly, so this is least squares. Leave them out.`);
  if (norm(fitted) < EXPLAINED * norm(d))
    throw new DataError("no-first-stage", `${subject} do not predict ${name} at all, given the controls. Use others.`);
  return fitted;
}
