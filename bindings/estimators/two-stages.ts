// Two-stage least squares. With the controls projected out, and P the projection on the instruments,
//   α = (D'PD)⁻¹ D'Py,   e = y − Dα.
import { type Design, EXPLAINED, type Target } from "../design/design.js";
import { addScaled, crossProducts, norm, subtractProducts } from "../engine/algebra.js";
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
import type { TwoStages } from "../variance/two-stage-refits.js";
import type { Task } from "./task.js";

export function twoStages(
  arena: Arena,
  design: Design,
  { outcome, treatments, warnings }: Task,
  chosen: readonly Target[],
  ids: readonly number[],
): TwoStages & { secondStageResidual: Vector } {
  const basis = controlBasis(arena, design, ids);
  const [e, ...residuals] = residualsOn(arena, basis, [outcome, ...treatments, ...chosen]);
  const [d, z] = [residuals.slice(0, treatments.length), residuals.slice(treatments.length)];
  const floors = chosen.map(({ centredNorm }) => EXPLAINED * centredNorm);
  const instruments = factorise(arena, basis, z, namesOf(chosen), floors);
  requireFreedom(design, basis.length, ids.length, counted(chosen.length, "instrument"), instruments.names.length || 1);
  for (const [at, treatment] of treatments.entries()) requireVariation(arena, design, treatment, d[at], ids);
  varyingInstruments(chosen, warnings, z);
  const names = namesOf(treatments);
  requireInstruments(names, instruments.names, "Given the controls, there");

  const first = d.map((column) => regressOn(instruments, arena.copy(column)));
  const fitted = treatments.map((treatment, at) => fittedTreatment(arena, treatment, d[at], first[at]));
  const second = factorise(
    arena,
    basis,
    fitted,
    names,
    d.map((column) => EXPLAINED * norm(column)),
  );
  const lost = names.find((name) => !second.names.includes(name));
  if (lost !== undefined) {
    throw new DataError(
      "under-identified",
      `The effect of ${lost} is not identified: the instruments move it only as they move ${listed(second.names)}. Add an instrument that tells them apart, or leave a treatment out.`,
    );
  }
  const estimates = [...crossProducts(second.influences, [e])];
  const secondStageResidual = arena.copy(e);
  subtractProducts([secondStageResidual], fitted, estimates);
  subtractProducts([e], d, estimates);
  const reduced = regressOn(instruments, arena.copy(e));
  checkNoise(outcome, norm(reduced.e), warnings);
  return { regression: { ...second, estimates, e }, first, reduced, d, secondStageResidual };
}

export function namesOf(targets: readonly Target[]): string[] {
  return targets.map(({ name }) => name);
}

/** The order condition. `there` starts the sentence that counts the instruments. */
export function requireInstruments(treatments: readonly string[], instruments: readonly string[], there: string): void {
  if (instruments.length >= treatments.length) return;
  throw new DataError(
    "under-identified",
    `The model is under-identified. ${there} ${instruments.length === 1 ? "is" : "are"} only ${counted(instruments.length, "instrument")} (${listed(instruments)}) for ${treatments.length} treatments (${listed(treatments)}). ` +
      "Every treatment is instrumented, so add instruments, or put those that are exogenous under keep.",
  );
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
  const dropped = listed(namesOf(instruments.filter((one) => !varying.includes(one))));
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
    throw new DataError(
      "exact-fit",
      `${subject} fit ${name} exactly, so it needs none. Leave them out, or put it under keep.`,
    );
  if (norm(fitted) < EXPLAINED * norm(d))
    throw new DataError("no-first-stage", `${subject} do not predict ${name} at all, given the controls. Use others.`);
  return fitted;
}
