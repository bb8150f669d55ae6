// From a specification to its result: check it, fit each outcome, and test the hypotheses.
import { Design } from "../design/design.js";
import type { Arena } from "../engine/arena.js";
import { listed, UsageError } from "../errors.js";
import { FAMILIES } from "../family/table.js";
import type { Dataset } from "../formula/dataset.js";
import type { Settings } from "../options.js";
import type { Penalty } from "../penalty/table.js";
import { hasLassos, ruleOf } from "../penalty/table.js";
import { requireRoomFor } from "../regression/regression.js";
import type { FitResult } from "../result.js";
import type { Sample } from "../sample/sample.js";
import { type Hypothesis, readHypothesis, testHypothesis } from "../variance/linear-tests.js";
import { MOST_OPERATIONS } from "./all-controls.js";
import { generalisedFit } from "./generalised.js";
import { linearFit } from "./linear.js";
import { joinOutcomes } from "./outcomes.js";
import type { Fit } from "./summary.js";
import { summariseFit } from "./summary.js";
import { requireSupported } from "./supported.js";
import type { Specification } from "./task.js";

/** The design for one call. With no selection every column is written out, so what cannot fit is refused first. */
export function designFor(arena: Arena, dataset: Dataset, penalty: Penalty, whole?: boolean): Design {
  if (!hasLassos(penalty)) requireRoomFor(dataset.sample.n, dataset.controls.names.length);
  return new Design(arena, dataset, { screened: hasLassos(penalty), whole });
}

/** Lassos soon load nearly all of this many candidates, so screening them would only add to the time and the memory. */
const FEW_CANDIDATES = 12;

/** Whether few dense candidates on many rows serve one selection and one regression, with no check against them all. */
function suitsWhole({ dataset, outcome, instruments }: Specification, { penalty, crossFit }: Settings): boolean {
  const { recipes } = dataset.controls;
  const p = recipes.length;
  const isTall = p <= FEW_CANDIDATES && dataset.sample.n * p * p > MOST_OPERATIONS;
  const isSingle = outcome.names.length === 1 && !instruments && !crossFit;
  return isTall && isSingle && ruleOf(penalty).select !== undefined && recipes.every(({ rows }) => !rows);
}

/** Checks what only some callers offer, and returns what adds its fields to each outcome's result. */
export type Supplements = (
  sample: Sample,
  settings: Settings,
) => (arena: Arena, fit: Fit) => Partial<FitResult> | undefined;

/** The design is asked for last, so that a fault in the specification shows before the slow part. */
export function estimate(
  arena: Arena,
  makeDesign: (whole: boolean) => Design,
  specification: Specification,
  given: Settings,
  supplements?: Supplements,
): FitResult {
  const { outcome, treatment, instruments, offset } = specification;
  for (const [option, columns] of Object.entries({ y: outcome, d: treatment, instruments }))
    if (columns?.names.length === 0) throw new UsageError("bad-option", `${option} gives no column.`);
  if (offset && offset.names.length !== 1) {
    const names = listed(offset.names) || "none";
    throw new UsageError(
      "bad-option",
      `The offset must be one numeric term, such as I(a + b), but it expands to ${names}.`,
    );
  }
  requireSupported(given, instruments !== undefined, treatment.names);
  const hypotheses = given.test.map((text) => readHypothesis(arena, text, treatment.names));
  const supplement = supplements?.(specification.dataset.sample, given);
  // Poisson and logit make designs of their own, under weights that depend on the outcome.
  const model = FAMILIES[given.family].likelihood ?? makeDesign(suitsWhole(specification, given));
  const results = outcome.names.map((name, at) => {
    const single = { ...specification, outcome: { names: [name], recipes: [outcome.recipes[at]] } };
    return arena.scope((scratch) => {
      const fit =
        model instanceof Design
          ? linearFit(scratch, model, single, given)
          : generalisedFit(scratch, model, single, given);
      return resultOf(scratch, fit, single, hypotheses, supplement?.(scratch, fit));
    });
  });
  return joinOutcomes(results);
}

function resultOf(
  arena: Arena,
  { design, task, findings, own }: Fit,
  { baseLevels, factors, offset }: Specification,
  hypotheses: readonly Hypothesis[],
  more?: Partial<FitResult>,
): FitResult {
  const tests = hypotheses.map((one) => testHypothesis(arena, one, findings, task.settings.level, task.warnings));
  arena.engine.onProgress?.({ stage: "estimating", fraction: 1 });
  const extras = {
    ...(offset && { offset: offset.names[0] }),
    ...(baseLevels && { baseLevels }),
    ...(factors && { factors }),
    ...(tests.length > 0 && { tests }),
  };
  return { ...summariseFit(design, task, { ...findings, ...more, ...extras }), ...own };
}
