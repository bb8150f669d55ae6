// The first-stage test, the Anderson–Rubin set, and what they warn of.
import type { Design } from "../design/design.js";
import { norm } from "../engine/algebra.js";
import type { Arena } from "../engine/arena.js";
import { DataError, type Warning } from "../errors.js";
import type { Square } from "../matrix.js";
import type { Regression } from "../regression/regression.js";
import { andersonRubinSet } from "./anderson-rubin.js";
import { scoreSumsBy, Variances } from "./covariance.js";
import { waldTest } from "./joint.js";
import { type Jackknife, jackknifeSums } from "./leave-out.js";
import type { InstrumentSummary } from "./results.js";
import type { VarianceSettings } from "./table.js";
import { VARIANCES } from "./table.js";

/** The usual rule of thumb. */
const WEAK = 10;

type Strength = Pick<InstrumentSummary, "firstStage" | "andersonRubin">;

/** `first` regresses d on the instruments, and `reduced` regresses y − estimate · d on them. */
export function instrumentStrength(
  arena: Arena,
  design: Design,
  [first, reduced]: [first: Regression, reduced: Regression],
  estimate: number,
  jackknife: Jackknife,
  settings: VarianceSettings,
  warnings: Warning[],
): Strength {
  const residuals = [first.e, reduced.e];
  const sums =
    VARIANCES[settings.variance].source === "refits"
      ? jackknifeSums(jackknife.leastSquares(first, residuals), first.names)
      : scoreSumsBy(first.influences, residuals);
  const variances = new Variances(design, settings, first, sums);
  const unavailable = (cause: string): Strength => {
    const message = `The instruments may be weak, but there is no first-stage F or Anderson-Rubin set. ${cause}`;
    warnings.push({ code: "no-first-stage-test", message });
    return { firstStage: null, andersonRubin: null };
  };
  let covariance: Square;
  try {
    covariance = variances.summed();
  } catch (error) {
    if (error instanceof DataError) return unavailable(error.message);
    throw error;
  }
  const firstStage = waldTest(arena, first.estimates, variances, covariance);
  if (!firstStage) return unavailable("Too few clusters inform on them. Use fewer instruments, or select among them.");

  const forms = {
    coefficients: [...first.estimates, ...reduced.estimates],
    covariance,
    df: firstStage.df[1],
    centre: estimate,
    scale: norm(reduced.e) / norm(first.e),
  };
  const andersonRubin = andersonRubinSet(arena, forms, settings.level);
  if (firstStage.statistic < WEAK) {
    const message = `The instruments are weak: the first-stage F is ${firstStage.statistic.toPrecision(3)}, under ${WEAK}. Rely on the Anderson-Rubin set, not the interval.`;
    warnings.push({ code: "weak-instruments", message });
  }
  if (!andersonRubin.some(([low, high]) => (low ?? estimate) <= estimate && estimate <= (high ?? estimate))) {
    const message =
      "The Anderson-Rubin test rejects the estimate itself: the instruments disagree, so some may be invalid.";
    warnings.push({ code: "instruments-disagree", message });
  }
  return { firstStage, andersonRubin };
}
