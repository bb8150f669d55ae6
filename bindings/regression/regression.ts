// The final regression, by the Frisch–Waugh–Lovell theorem: each coefficient is v'y / v'v, with v its column's residual
// on all the others.
import { absorbedRank } from "../absorb/rank.js";
import { type Design, EXPLAINED, type Target } from "../design/design.js";
import { crossProducts, norm, subtractProducts } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { orthonormalise, residualise } from "../engine/orthonormalise.js";
import { counted, DataError, grouped, listed, type Warning } from "../errors.js";
import { requireRoom } from "../limits.js";
import { inner, type Square } from "../matrix.js";
import type { Basis } from "./basis.js";
import { gramSchmidtBasis, normalEquationsBasis } from "./basis.js";
import { contributors, nothingLeft } from "./diagnose.js";

/** A residual below this share of the outcome's centred norm is the rounding of the projections. */
const EXACT_FIT = 1e-9;

/** Columns of which the controls have been taken out, factored for least squares. */
export interface Regressors {
  names: string[];
  /** Of the kept and chosen controls. */
  basis: Basis;
  /** Orthonormal, for the columns. */
  span: Vector[];
  /** For each coefficient, v / v'v: its product with the response is the coefficient. */
  influences: Vector[];
  /** Each influence's coordinates in `span`. */
  coordinates: Square;
}

export interface Regression extends Regressors {
  estimates: number[];
  /** The residual of the whole regression. */
  e: Vector;
}

export function requireRoomFor(rows: number, controls: number): void {
  requireRoom(
    8 * rows * controls,
    `Least squares on ${counted(controls, "control")}`,
    "Use a penalty that selects fewer.",
  );
}

/** The span of the kept columns and these controls. `forRefits` says that its orthonormal basis will be asked for. */
export function controlBasis(arena: Arena, design: Design, ids: readonly number[], forRefits = true): Basis {
  const { sample, keptBasis } = design;
  requireRoomFor(sample.n, ids.length);
  const columns = design.source.load(arena, ids);
  const floors = ids.map((id) => design.rankFloors[id]);
  const isTall = ids.length > 0 && 4 * ids.length < sample.n;
  const quick = !forRefits && isTall && normalEquationsBasis(arena, keptBasis, columns, floors);
  return quick || gramSchmidtBasis(keptBasis, columns, floors);
}

/** Copies of the targets, less their fit on the basis. */
export function residualsOn(arena: Arena, basis: Basis, targets: readonly { vector: Vector }[]): Vector[] {
  const residuals = targets.map(({ vector }) => arena.copy(vector));
  basis.residualise(residuals);
  return residuals;
}

/** A column with no more than its floor left, after those before it, is left out. If none is, `spent` columns are overwritten. */
export function factorise(
  arena: Arena,
  basis: Basis,
  columns: readonly Vector[],
  names: readonly string[],
  floors: readonly number[],
  spent = false,
): Regressors {
  const copies = columns.map((column) => arena.copy(column));
  const independent = orthonormalise(copies, floors);
  const span = independent.map((at) => copies[at]);
  const coordinates = inverseColumns(independent.map((at) => [...crossProducts(span, [columns[at]])]));
  const influences =
    spent && span.length === columns.length ? [...columns] : span.map(({ length }) => arena.blank(length));
  for (const { values } of influences) values.fill(0);
  subtractProducts(
    influences,
    span,
    coordinates.flat().map((value) => -value),
  );
  return { names: independent.map((at) => names[at]), basis, span, influences, coordinates };
}

/** Turns `e`, a response of which the controls have been taken out, into the residual. */
export function regressOn(regressors: Regressors, e: Vector): Regression {
  const estimates = [...crossProducts(regressors.influences, [e])];
  residualise(regressors.span, [e]);
  return { ...regressors, estimates, e };
}

/** Least squares of the outcome on the treatments and the chosen controls. */
export function regress(
  arena: Arena,
  design: Design,
  outcome: Target,
  treatments: readonly Target[],
  ids: readonly number[],
  warnings: Warning[],
  forRefits = true,
): Regression {
  const basis = controlBasis(arena, design, ids, forRefits);
  requireFreedom(design, basis.length, ids.length, counted(treatments.length, "treatment"), treatments.length);
  const [e, ...columns] = residualsOn(arena, basis, [outcome, ...treatments]);
  for (const [at, treatment] of treatments.entries()) requireVariation(arena, design, treatment, columns[at], ids);
  const names = treatments.map(({ name }) => name);
  const floors = treatments.map(({ centredNorm }) => EXPLAINED * centredNorm);
  const regressors = factorise(arena, basis, columns, names, floors, true);
  const at = names.findIndex((name, j) => name !== regressors.names[j]);
  if (at >= 0) {
    const others = listed(contributors(arena, columns[at], columns.slice(0, at), names.slice(0, at)));
    throw nothingLeft(
      "treatment",
      names[at],
      `given the controls, it is collinear with ${others}. Leave one of them out`,
    );
  }
  const regression = regressOn(regressors, e);
  checkNoise(outcome, norm(e), warnings);
  return regression;
}

/** `residual` is what the controls leave of the treatment. */
export function requireVariation(
  arena: Arena,
  design: Design,
  { name, vector, centredNorm }: Target,
  residual: Vector,
  ids: readonly number[],
): void {
  if (norm(residual) >= EXPLAINED * centredNorm) return;
  const names = ids.map((id) => design.names[id]);
  const culprits = contributors(arena, vector, design.source.load(arena, ids), names);
  throw nothingLeft(
    "treatment",
    name,
    `it is a combination of the controls ${listed(culprits)}. Leave one of them out`,
  );
}

/** `rank` is of the kept and `chosen` controls, and `others` describes the `count` regressors beside them. */
export function requireFreedom(design: Design, rank: number, chosen: number, others: string, count: number): void {
  const { n, absorbed } = design.sample;
  const levels = absorbedRank(absorbed);
  if (rank + count + levels < n) return;
  const controls = chosen + design.keptNames.length;
  const effects = absorbed.length > 0 ? counted(levels, "absorbed level") : "the intercept";
  throw new DataError(
    "no-degrees-of-freedom",
    `No degree of freedom is left: ${counted(n, "row")} for ${grouped(controls + count + levels)} regressors ` +
      `(${others}, ${counted(controls, "control")} and ${effects}). Use fewer controls, or a larger penalty.`,
  );
}

export function checkNoise({ name, centredNorm }: Target, left: number, warnings: Warning[]): void {
  const mend = "Check that no regressor or offset is the outcome under another name.";
  if (left < EXACT_FIT * centredNorm) {
    throw new DataError(
      "exact-fit",
      `The regressors fit the outcome ${name} exactly, so there is no error to estimate. ${mend}`,
    );
  }
  if (left < EXPLAINED * centredNorm) {
    warnings.push({
      code: "near-exact-fit",
      message: `The regressors fit the outcome ${name} to within a millionth. ${mend}`,
    });
  }
}

/** The columns of the inverse of a lower triangle, by forward substitution. */
function inverseColumns(lower: Square): Square {
  return lower.map((_, column) => {
    const solved: number[] = [];
    for (const [at, row] of lower.entries()) solved.push((Number(at === column) - inner(solved, row)) / row[at]);
    return solved;
  });
}
