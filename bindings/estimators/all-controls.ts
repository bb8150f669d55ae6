// The last step of `thorough` (docs/method.md). Confounders that only matter together, such as a year and its square,
// escape every lasso. So where all the candidates can be fitted at once, they all enter if
//   |α with all − α with the selection| > 3 · (the cgm error of α with all).
import type { Design } from "../design/design.js";
import type { Arena } from "../engine/arena.js";
import { counted, DataError, listed, type Warning } from "../errors.js";
import type { LoadOf } from "../penalty/load.js";
import { ruleOf } from "../penalty/table.js";
import type { Regression } from "../regression/regression.js";
import { droppedByRounding, passedOver } from "../regression/rounding.js";
import type { AllControls } from "../result.js";
import { scoreSumsBy, Variances } from "../variance/covariance.js";
import type { Findings } from "./summary.js";
import type { Task } from "./task.js";

/** The regression on all p candidates costs n p² operations. */
export const MOST_OPERATIONS = 1e8;
const MOST_LOAD = 1 / 2;
const MOST_ERRORS_APART = 3;

type FitOn<Fit> = (arena: Arena, ids: readonly number[], warnings: Warning[]) => Fit;

export function isChecked({ candidates, sample }: Design, { penalty }: Task["settings"], load: LoadOf): boolean {
  const p = candidates.length;
  const isCheap = p > 0 && sample.n * p * p <= MOST_OPERATIONS;
  return ruleOf(penalty).checksAllControls === true && isCheap && load(candidates) <= MOST_LOAD;
}

/** The fit on the selected controls or, if the check overrules it, on all the candidates. */
export function checkAgainstAllControls<Fit extends { regression: Regression }>(
  arena: Arena,
  design: Design,
  { settings, warnings }: Task,
  selected: readonly number[],
  load: LoadOf,
  fitOn: FitOn<Fit>,
): Fit & { controls: Pick<Findings, "ids" | "allControls"> } {
  arena.engine.onProgress?.({ stage: "estimating", fraction: 0 });
  const { candidates } = design;
  const notes: Warning[] = [];
  const finalFit = (ids: readonly number[], found: Warning[]): Fit => {
    const fitted = fitOn(arena, ids, found);
    found.push(...droppedByRounding(arena, design, ids, fitted.regression.basis, "The final regression"));
    return fitted;
  };
  const fit = finalFit(selected, notes);
  const p = candidates.length;
  const fitAll = selected.length === p ? () => fit : fitOn;
  const effects = isChecked(design, settings, load) ? effectsWithAll(arena, design, fitAll, notes) : [];
  const far = effects
    .filter(({ estimate, se }, at) => Math.abs(estimate - fit.regression.estimates[at]) > MOST_ERRORS_APART * se)
    .map(({ name }) => name);
  const [first] = effects;
  const check = first && { allControls: { estimate: first.estimate, se: first.se, used: far.length > 0, effects } };
  if (!first && !mentionsLargeNumbers(design.sample.warnings))
    notes.push(...passedOver(arena, design, selected, fit.regression.basis));
  if (far.length === 0) {
    warnings.push(...notes);
    return { ...fit, controls: { ids: selected, ...check } };
  }
  const message = `All ${counted(p, "candidate")} entered: together they move the estimate of ${listed(far)} by over ${MOST_ERRORS_APART} errors from what the ${selected.length} selected give. Some confounders may matter only together.`;
  warnings.push({ code: "all-controls-used", message });
  return { ...finalFit(candidates, warnings), controls: { ids: candidates, ...check } };
}

function mentionsLargeNumbers(warnings: readonly Warning[]): boolean {
  return warnings.some(({ code }) => code === "large-numbers");
}

/** None, with a warning, if the data allow no fit with all the candidates. */
function effectsWithAll(
  arena: Arena,
  design: Design,
  fitOn: FitOn<{ regression: Regression }>,
  warnings: Warning[],
): AllControls["effects"] {
  try {
    return arena.scope((scratch) => {
      const { regression } = fitOn(scratch, design.candidates, []);
      const { names, estimates, influences, e, basis } = regression;
      if (!mentionsLargeNumbers(warnings))
        warnings.push(...droppedByRounding(scratch, design, design.candidates, basis, "The check with all controls"));
      const sums = scoreSumsBy(influences, [e]);
      const variances = new Variances(design, { variance: "cgm", adjust: "min" }, regression, sums);
      return names.map((name, at) => ({ name, estimate: estimates[at], se: Math.sqrt(variances.of(at).variance) }));
    });
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    const message = `The estimate rests on leaving some candidates out, since there is none with all of them. ${error.message}`;
    warnings.push({ code: "no-all-controls", message });
    return [];
  }
}
