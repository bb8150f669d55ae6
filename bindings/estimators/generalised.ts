// Poisson and logit (docs/families.md): the steps of double selection, run on the weighted linear problem of a fit, after
// Belloni, Chernozhukov and Wei (2016). That working problem has the outcome η − offset + (y − μ)/h and the weights w h.

import { indices } from "../arrays.js";
import { Design } from "../design/design.js";
import { clusterDummyWarnings } from "../design/group-dummies.js";
import type { Arena } from "../engine/arena.js";
import { DataError, type Warning } from "../errors.js";
import type { Likelihood } from "../family/family.js";
import { blamingSeparation, fitUnpenalised, type UnpenalisedFit } from "../family/fit.js";
import { type Problem, problemOf, someColumns } from "../family/problem.js";
import { sampleWarnings } from "../family/warnings.js";
import { workingOutcome } from "../family/working-outcome.js";
import { NO_COLUMNS } from "../formula/columns.js";
import { asStepOfSelecting } from "../lasso/progress.js";
import type { Settings } from "../options.js";
import { Load } from "../penalty/load.js";
import { hasLassos } from "../penalty/table.js";
import { varyingTargets } from "../regression/diagnose.js";
import { regress } from "../regression/regression.js";
import type { FitResult } from "../result.js";
import { chooseVariance } from "../variance/effect.js";
import type { Effect } from "../variance/results.js";
import type { Variance } from "../variance/table.js";
import { checkAgainstAllControls, isChecked } from "./all-controls.js";
import { doubleLassos, doubleSelection } from "./double-selection.js";
import { select } from "./selection.js";
import type { Fit } from "./summary.js";
import type { Specification, Task } from "./task.js";

export function generalisedFit(
  arena: Arena,
  likelihood: Likelihood,
  specification: Specification,
  settings: Settings,
): Fit {
  const problem = problemOf(likelihood, specification.dataset, specification);
  try {
    return selectAndFit(arena, problem, { folds: specification.folds, settings });
  } catch (error) {
    // Separation is not to blame for a treatment of which nothing was left to begin with.
    if (error instanceof DataError && error.code === "separated")
      varyingTargets(arena, new Design(arena, { ...problem, controls: NO_COLUMNS }), problem.treatment, "treatment");
    throw error;
  }
}

function selectAndFit(arena: Arena, problem: Problem, method: Method): Fit {
  const { settings } = method;
  const { names } = problem.controls;
  const selects = hasLassos(settings.penalty);
  arena.engine.onProgress?.({
    stage: "preparing",
    fraction: 0,
    size: { rows: problem.sample.n, columns: names.length },
  });

  // 1. Fit with no candidates or, with no selection, with all of them.
  let fit = fitUnpenalised(arena, problem, selects ? [] : indices(names.length));

  // 2. Select on that fit's working problem, and fit with the selection. A second pass replaces the first.
  let selection: Selection | undefined;
  for (let pass = 0, isNew = selects && names.length > 0; isNew && pass < problem.likelihood.passes; pass++) {
    selection = asStepOfSelecting(
      arena.engine,
      pass / problem.likelihood.passes,
      (pass + 1) / problem.likelihood.passes,
      () => arena.scope((scratch) => blamingSeparation(fit.problem, () => selectOn(scratch, fit, method))),
    );
    isNew = selection.ids.join() !== fit.ids.join();
    if (isNew) fit = fitUnpenalised(arena, fit.problem, selection.ids, fit.gaps);
  }

  // 3. Least squares and its errors on the last working problem, with the selection fixed.
  const last = blamingSeparation(fit.problem, () => inferOn(arena, fit, method, selection));
  const { logPseudoLikelihood, deviance } = fit;
  const own = {
    ...(selection && { candidates: selection.candidates, selected: fit.ids.map((id) => names[id]) }),
    ...(!fit.converged && { converged: false }),
    weighted: problem.sample.weights !== undefined,
    family: settings.family,
    logPseudoLikelihood,
    deviance,
  };
  return { ...last, own, unpenalised: fit };
}

type Method = { folds: Task["folds"]; settings: Settings };

/** What a result reports of a pass of selection, whose design does not outlive it. */
interface Selection extends Pick<FitResult, "lassos" | "candidates" | "warnings"> {
  ids: readonly number[];
  dropped: Design["dropped"];
}

function selectOn(arena: Arena, fit: UnpenalisedFit, method: Method): Selection {
  const { problem, weights } = fit;
  const design = new Design(arena, { ...problem, sample: { ...problem.sample, weights } });
  const task = taskOn(arena, design, fit, method, "cgm", clusterDummyWarnings(design));
  const load = new Load(design, task.treatments).on(design);
  const { ids, lassos } = select(arena, design, doubleLassos(task), task, { model: { load } });
  const checked =
    isChecked(design, task.settings, load) &&
    checkAgainstAllControls(arena, design, task, ids, load, (owner, chosen) => ({
      regression: regress(owner, design, task.outcome, task.treatments, chosen, []),
    }));
  const { candidates, dropped } = design;
  return {
    ids: checked ? checked.controls.ids : ids,
    lassos,
    candidates: candidates.length,
    dropped,
    warnings: task.warnings,
  };
}

function inferOn(arena: Arena, fit: UnpenalisedFit, method: Method, selection?: Selection): Fit {
  const { problem, weights, ids } = fit;
  const sample = { ...problem.sample, weights, warnings: sampleWarnings(problem) };
  const controls = someColumns(problem.controls, ids);
  const design = new Design(arena, { ...problem, sample, controls }, { screened: false });
  const named = new Set(design.dropped.map(({ name }) => name));
  design.dropped.push(...(selection?.dropped.filter(({ name }) => !named.has(name)) ?? []));
  const warnings = [...(selection?.warnings ?? []), ...fit.warnings];
  const task = taskOn(arena, design, fit, method, chooseVariance(design, method.settings.variance, warnings), warnings);
  const findings = doubleSelection(arena, design, { ...task, settings: { ...task.settings, penalty: "none" } });
  for (const effect of findings.effects) addRatio(effect, warnings);
  return { design, task, findings: { ...findings, lassos: selection?.lassos ?? [] } };
}

function taskOn(
  arena: Arena,
  design: Design,
  fit: UnpenalisedFit,
  { folds, settings }: Method,
  variance: Variance,
  warnings: Warning[],
): Task {
  const treatments = varyingTargets(arena, design, fit.problem.treatment, "treatment");
  return {
    outcome: workingOutcome(arena, design, fit),
    treatments,
    folds,
    settings: { ...settings, variance },
    warnings,
  };
}

function addRatio(effect: Effect, warnings: Warning[]): void {
  const [estimate, low, high] = [effect.estimate, ...effect.ci].map(Math.exp);
  const message = `The ratio for one unit of ${effect.name} is too large to write. Give ${effect.name} in smaller units.`;
  if (Number.isFinite(high)) effect.ratio = { estimate, ci: [low, high] };
  else warnings.push({ code: "no-ratio", message });
}
