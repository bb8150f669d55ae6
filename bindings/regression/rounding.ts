// Columns of large numbers that the other controls explain almost exactly, such as the square of a date that was computed
// beforehand. A regression drops them for rank and a lasso passes them over, though what they add may matter.
import type { Design } from "../design/design.js";
import { norm } from "../engine/algebra.js";
import type { Arena } from "../engine/arena.js";
import { listed, type Warning } from "../errors.js";
import type { Basis } from "./basis.js";

/** Of a column's mean to its standard deviation. A year's is some hundreds. */
const LARGE = 10;
/** Beyond this, as for a date like 20200301, rounding can erase all that a power adds. */
const HUGE = 1e4;
/** A residual below this share of the column's norm shows true collinearity, as of year, age and cohort. */
const ROUNDING = 1e-14;
/** No lasso selects a column for less than this share of its centred norm. */
const UNSEEN = 1e-4;

/** `basis` spans the controls `ids`, and `regression` names the fit in the message. */
export function droppedByRounding(
  arena: Arena,
  design: Design,
  ids: readonly number[],
  basis: Basis,
  regression: string,
): Warning[] {
  const isInDoubt = (id: number): boolean =>
    exceeds(design, id, HUGE) ||
    (exceeds(design, id, LARGE) && leftOf(arena, design, id, basis) > ROUNDING * sizeOf(design, id));
  const lost = (basis.redundant ?? []).map((at) => ids[at]).filter(isInDoubt);
  return warningOn(design, lost, regression);
}

/** The candidates that differ from the selected controls, whose span is `basis`, by too little for a lasso to see. */
export function passedOver(arena: Arena, design: Design, selected: readonly number[], basis: Basis): Warning[] {
  if (!selected.some((id) => exceeds(design, id, HUGE))) return [];
  const lost = design.candidates.filter((id) => {
    if (selected.includes(id) || !exceeds(design, id, HUGE)) return false;
    const left = leftOf(arena, design, id, basis);
    return left > ROUNDING * sizeOf(design, id) && left < UNSEEN * design.measures.centredNorms[id];
  });
  return warningOn(design, lost, "The selection");
}

function sizeOf({ measures, sample }: Design, id: number): number {
  return Math.abs(measures.means[id]) * Math.sqrt(sample.n);
}

function exceeds(design: Design, id: number, ratio: number): boolean {
  return sizeOf(design, id) > ratio * design.measures.centredNorms[id];
}

function leftOf(arena: Arena, design: Design, id: number, basis: Basis): number {
  return arena.scope((scratch) => {
    const residuals = design.source.load(scratch, [id]);
    basis.residualise(residuals);
    return norm(residuals[0]);
  });
}

function warningOn({ names }: Design, lost: readonly number[], step: string): Warning[] {
  const message = `${step} left out ${listed(lost.map((id) => names[id]))}: the numbers are large, and the other controls explain them almost exactly. Before taking a power or a product of large numbers, subtract a round one, as in I((year - 2000)^2).`;
  return lost.length > 0 ? [{ code: "large-numbers", message }] : [];
}
