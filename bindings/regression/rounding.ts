// Controls that a regression left out as redundant, where the cause may be rounding and not collinearity.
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
const ROUNDING = 1e-13;

/** `basis` spans the controls `ids`, and `regression` names the fit in the message. */
export function roundingWarnings(
  arena: Arena,
  design: Design,
  ids: readonly number[],
  basis: Basis,
  regression: string,
): Warning[] {
  const { means, centredNorms } = design.measures;
  const lost = (basis.redundant ?? [])
    .map((at) => ids[at])
    .filter((id) => {
      const size = Math.abs(means[id]) * Math.sqrt(design.sample.n);
      if (size < LARGE * centredNorms[id]) return false;
      if (size > HUGE * centredNorms[id]) return true;
      return arena.scope((scratch) => {
        const residuals = design.source.load(scratch, [id]);
        basis.residualise(residuals);
        return norm(residuals[0]) > ROUNDING * size;
      });
    });
  const message = `${regression} left out ${listed(lost.map((id) => design.names[id]))}: the numbers are large, and the other controls explain them to within rounding. Before taking a power or a product of large numbers, subtract a round one, as in I((year - 2000)^2).`;
  return lost.length > 0 ? [{ code: "large-numbers", message }] : [];
}
