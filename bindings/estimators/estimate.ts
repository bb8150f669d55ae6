// Chooses the estimator for a specification, and refuses what none of them does.
import { namesOf } from "../checks.js";
import { Design } from "../design/design.js";
import type { Arena } from "../engine/arena.js";
import { listed, UsageError, type Warning } from "../errors.js";
import { valuesOfColumn } from "../family/problem.js";
import { FAMILIES } from "../family/table.js";
import type { Columns } from "../formula/columns.js";
import type { Dataset } from "../formula/dataset.js";
import type { Settings } from "../options.js";
import type { Penalty } from "../penalty/table.js";
import { DEFAULT_PENALTY, hasLassos, PENALTIES, ruleOf } from "../penalty/table.js";
import { varyingTargets } from "../regression/diagnose.js";
import { requireRoomFor } from "../regression/regression.js";
import type { FitResult } from "../result.js";
import { chooseVariance } from "../variance/effect.js";
import type { Hypothesis } from "../variance/linear-tests.js";
import { readHypothesis, testHypothesis } from "../variance/linear-tests.js";
import { requireLinkSupported } from "../variance/links.js";
import type { Variance } from "../variance/table.js";
import { DEFAULT_VARIANCE, VARIANCES } from "../variance/table.js";
import { crossFitting } from "./cross-fitting.js";
import { doubleSelection } from "./double-selection.js";
import { generalisedFit } from "./generalised.js";
import { describeFit } from "./goodness-of-fit.js";
import { instrumentalVariables } from "./instrumental-variables.js";
import { joinOutcomes } from "./outcomes.js";
import type { Fit } from "./summary.js";
import { summariseFit } from "./summary.js";
import type { Specification } from "./task.js";

/** The design for one call. With no selection every column is written out, so what cannot fit is refused first. */
export function designFor(arena: Arena, dataset: Dataset, penalty: Penalty): Design {
  if (!hasLassos(penalty)) requireRoomFor(dataset.sample.n, dataset.controls.names.length);
  return new Design(arena, dataset, { screened: hasLassos(penalty) });
}

/** The design is asked for last, so that a fault in the specification shows before the slow part. */
export function estimate(
  arena: Arena,
  makeDesign: () => Design,
  specification: Specification,
  given: Settings,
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
  // Poisson and logit make designs of their own, under weights that depend on the outcome.
  const model = FAMILIES[given.family].likelihood ?? makeDesign();
  const { link } = specification.dataset.sample;
  if (given.bootstrap && link) {
    const message = `The bootstrap with ${link.kind} is not supported: it draws on independent clusters.`;
    throw new UsageError("unsupported-combination", message);
  }
  requireLinkSupported(link?.kind, given);
  const results = outcome.names.map((name, at) => {
    const single = { ...specification, outcome: { names: [name], recipes: [outcome.recipes[at]] } };
    return arena.scope((scratch) => {
      const fit =
        model instanceof Design
          ? linearFit(scratch, model, single, given)
          : generalisedFit(scratch, model, single, given);
      return resultOf(scratch, fit, single, hypotheses);
    });
  });
  return joinOutcomes(results);
}

function linearFit(arena: Arena, design: Design, specification: Specification, given: Settings): Fit {
  const { instruments, folds } = specification;
  const warnings: Warning[] = [];
  const offset = specification.offset && valuesOfColumn(specification.offset, design.sample.n);
  const [outcome] = varyingTargets(arena, design, lessOffset(specification.outcome, offset), "outcome");
  const treatments = varyingTargets(arena, design, specification.treatment, "treatment");
  const variance = given.crossFit ? crossFitVariance(given) : chooseVariance(design, given.variance, warnings);
  const settings = { ...given, variance };
  const task = { outcome, treatments, folds, settings, warnings };
  const findings = instruments
    ? instrumentalVariables(arena, design, task, instruments)
    : (given.crossFit ? crossFitting : doubleSelection)(arena, design, task);
  const { regression } = findings;
  const isDescribed = regression && (settings.coefficients || settings.save);
  const description = isDescribed && describeFit(arena, design, task, { ...findings, e: regression.e, offset });
  return { design, task, findings: { ...findings, ...description } };
}

function lessOffset(outcome: Columns, offset?: Float64Array): Columns {
  if (!offset) return outcome;
  const rest = valuesOfColumn(outcome, offset.length).map((y, row) => y - offset[row]);
  return { names: outcome.names, recipes: [{ parts: [rest] }] };
}

function resultOf(
  arena: Arena,
  { design, task, findings, own }: Fit,
  { baseLevels, factors, offset }: Specification,
  hypotheses: readonly Hypothesis[],
): FitResult {
  const tests = hypotheses.map((one) => testHypothesis(arena, one, findings, task.settings.level, task.warnings));
  arena.engine.onProgress?.({ stage: "estimating", fraction: 1 });
  const extras = {
    ...(offset && { offset: offset.names[0] }),
    ...(baseLevels && { baseLevels }),
    ...(factors && { factors }),
    ...(tests.length > 0 && { tests }),
  };
  return { ...summariseFit(design, task, { ...findings, ...extras }), ...own };
}

/** Under the other penalties cross-fitting is the published procedure, whose variance sums the one-way variances. */
export function crossFitVariance({ variance, penalty }: Settings): Variance {
  return variance ?? (penalty === DEFAULT_PENALTY ? DEFAULT_VARIANCE : "paper");
}

export function requireSupported(
  settings: Settings,
  hasInstruments: boolean,
  treatments: readonly string[] = [],
): void {
  const refuse = (what: string, mend: string): never => {
    throw new UsageError("unsupported-combination", `${what} is not supported. ${mend}`);
  };
  const { crossFit, variance = "paper" } = settings;
  const suited = namesOf(VARIANCES).filter((name) => VARIANCES[name].suitsCrossFitting);
  if (settings.selectInstruments && !hasInstruments)
    throw new UsageError("missing-option", "selectInstruments needs instruments to choose among.");
  if (settings.bootstrap && (crossFit || hasInstruments))
    refuse(`The bootstrap with ${crossFit ? "cross-fitting" : "instruments"}`, "Leave out one of the two.");
  if (FAMILIES[settings.family].likelihood) {
    const family = `The family ${settings.family} with`;
    const rules = namesOf(PENALTIES).filter((name) => ruleOf(name).suitsFamilies);
    if (hasInstruments) refuse(`${family} instruments`, "Use the linear model.");
    if (crossFit) refuse(`${family} cross-fitting`, "Leave out crossFit.");
    if (settings.bootstrap)
      refuse(`${family} the bootstrap`, "Leave it out: the default jackknife allows for few clusters.");
    if (!settings.standardize) refuse(`${family} standardize turned off`, "Leave it on.");
    if (!ruleOf(settings.penalty).suitsFamilies)
      refuse(`${family} the penalty ${settings.penalty}`, `Use one of ${listed(rules)}.`);
    if (settings.variance && VARIANCES[variance].source === "lassos")
      refuse(`${family} the variance ${variance}`, "Name another, or none.");
  }
  if (crossFit && hasInstruments) refuse("Cross-fitting with instruments", "Leave out one of the two.");
  for (const option of ["influence", "coefficients", "save"] as const)
    if (crossFit && settings[option] === true) refuse(`Cross-fitting with ${option}`, "Leave out one of the two.");
  if (crossFit && !suited.includes(variance))
    refuse(`Cross-fitting with the variance ${variance}`, `Use ${suited.join(" or ")}, or name no variance.`);
  if (crossFit && treatments.length > 1) {
    refuse(
      `Cross-fitting with several treatments (${listed(treatments)})`,
      "Give one treatment, and put any that are exogenous under keep.",
    );
  }
}
