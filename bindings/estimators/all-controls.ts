// The last step of `thorough` (docs/method.md). Confounders that only matter together, such as a year and its square,
// escape every lasso. Where all the candidates can be fitted at once, that fit is held against the selection's.
import type { Design } from "../design/design.js";
import type { Arena } from "../engine/arena.js";
import { counted, DataError, listed, type Warning } from "../errors.js";
import type { LoadOf } from "../penalty/load.js";
import { ruleOf } from "../penalty/table.js";
import type { Regression } from "../regression/regression.js";
import type { AllControls } from "../result.js";
import { scoreSumsBy, Variances } from "../variance/covariance.js";
import type { Task } from "./task.js";

/** Of n p², which is what the regression on all candidates costs. */
const MOST_WORK = 1e8;
const MOST_LOAD = 1 / 2;
/** In errors of the estimate on all candidates. */
const MOST_DISTANCE = 3;

type Estimate<Fit> = (arena: Arena, ids: readonly number[], warnings: Warning[]) => Fit;

/** The fit on the selection or, if the check overrules it, on all candidates. */
export function estimateChecked<Fit extends { regression: Regression }>(
  arena: Arena,
  design: Design,
  { settings, warnings }: Task,
  selected: readonly number[],
  load: LoadOf,
  estimate: Estimate<Fit>,
): Fit & { ids: readonly number[]; allControls?: AllControls } {
  const { candidates, sample } = design;
  const notes: Warning[] = [];
  const fit = estimate(arena, selected, notes);
  const p = candidates.length;
  const isChecked =
    ruleOf(settings.penalty).checksAllControls &&
    p > 0 &&
    sample.n * p * p <= MOST_WORK &&
    load(candidates) <= MOST_LOAD;
  const effects = isChecked ? effectsOnAll(arena, design, estimate, notes) : undefined;
  const far =
    effects?.filter(({ estimate, se }, at) => Math.abs(estimate - fit.regression.estimates[at]) > MOST_DISTANCE * se) ??
    [];
  const allControls = effects && { estimate: effects[0].estimate, se: effects[0].se, used: far.length > 0, effects };
  if (far.length === 0) {
    warnings.push(...notes);
    return { ...fit, ids: selected, allControls };
  }
  const message = `All ${counted(p, "candidate")} entered: together they move the estimate of ${listed(far.map(({ name }) => name))} by over ${MOST_DISTANCE} errors from what the ${selected.length} selected give. Some confounders may matter only together.`;
  warnings.push({ code: "all-controls-used", message });
  return { ...estimate(arena, candidates, warnings), ids: candidates, allControls };
}

function effectsOnAll(
  arena: Arena,
  design: Design,
  estimate: Estimate<{ regression: Regression }>,
  warnings: Warning[],
): AllControls["effects"] | undefined {
  try {
    return arena.scope((scratch) => {
      const { regression } = estimate(scratch, design.candidates, []);
      const { names, estimates, influences, e } = regression;
      const variances = new Variances(
        design,
        { variance: "cgm", adjust: "min" },
        regression,
        scoreSumsBy(influences, [e]),
      );
      return names.map((name, at) => ({ name, estimate: estimates[at], se: Math.sqrt(variances.of(at).variance) }));
    });
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    const message = `The estimate rests on leaving some candidates out, since there is none with all of them. ${error.message}`;
    warnings.push({ code: "no-all-controls", message });
    return undefined;
  }
}
