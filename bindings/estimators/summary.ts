// From the pieces of a fit to its plain result.

import type { Design } from "../design/design.js";
import type { Vector } from "../engine/arena.js";
import { counted, listed, type Warning } from "../errors.js";
import type { UnpenalisedFit } from "../family/fit.js";
import type { FittedLasso } from "../lasso/fitted.js";
import type { ColumnPool } from "../lasso/pool.js";
import type { LassoSettings } from "../options.js";
import { ruleOf } from "../penalty/table.js";
import type { Regression } from "../regression/regression.js";
import { type Dropped, type FitResult, type LassoSummary, RESULT_VERSION } from "../result.js";
import type { Partition } from "../sample/partition.js";
import type { Variances } from "../variance/covariance.js";
import { linkSummary, linkWarnings } from "../variance/links.js";
import { fewClusterWarnings } from "../variance/reliability.js";
import type { Task } from "./task.js";

/** What an estimator finds. The rest of a result describes the design and the settings. */
export interface Findings
  extends Pick<
    FitResult,
    | "estimator"
    | "effects"
    | "covariance"
    | "jointTest"
    | "tests"
    | "baseLevels"
    | "factors"
    | "offset"
    | "allControls"
    | "instruments"
    | "crossFit"
    | "lassos"
  > {
  /** The chosen controls. */
  ids: readonly number[];
  /** The lassos whose convergence counts, where they are not those reported. */
  solved?: LassoSummary[];
  /** The final regression and its variances, for tests and fitted values. Cross-fitting has no single one. */
  regression?: Regression;
  variances?: Variances;
  /** With instruments: y less its fit on PD and the controls, from which fixest takes R². */
  secondStageResidual?: Vector;
}

/** A fit of one outcome, before it is tested and summarised. */
export interface Fit {
  design: Design;
  task: Task;
  findings: Findings;
  /** Fields of the result that the design cannot tell, since it is only the last of several. */
  own?: Partial<FitResult>;
  /** What a linear model took from its outcome. */
  offset?: Float64Array;
  /** The last fit of a Poisson or logit model. */
  unpenalised?: UnpenalisedFit;
}

export function summariseLasso(pool: ColumnPool, name: string, fitted: FittedLasso): LassoSummary {
  const { target, ids, lambda, penalties, rounds, gap, converged, crossValidation } = fitted;
  const chosen = ids.map((id, at) => ({ id, penalty: penalties[at] })).sort((a, b) => a.id - b.id);
  return {
    name,
    target: pool.name(target),
    selected: chosen.filter(({ id }) => id < pool.design.names.length).map(({ id }) => pool.name(id)),
    lambda,
    penalties: Object.fromEntries(chosen.map(({ id, penalty }) => [pool.name(id), penalty])),
    rounds,
    gap,
    converged,
    ...(crossValidation && { crossValidation }),
  };
}

export function summariseFit(
  design: Design,
  { outcome, settings, warnings }: Task,
  { estimator, ids, lassos, solved = lassos, regression, variances, secondStageResidual, ...found }: Findings,
): FitResult {
  const { sample } = design;
  const { penalty, constant, standardize, penaltyFactor, variance, adjust, level, seed, crossFit } = settings;
  const unconverged = solved.filter(({ converged }) => !converged).map(({ target }) => target);
  return {
    version: RESULT_VERSION,
    estimator,
    outcome: outcome.name,
    ...found,
    n: sample.n,
    clusters: groupCounts(sample.clusters),
    ...(design.link && { link: linkSummary(design.link, variance) }),
    absorbed: groupCounts(sample.absorbed),
    weighted: sample.weights !== undefined,
    ...(sample.repeatedBy !== undefined && { frequencyWeights: sample.repeatedBy }),
    candidates: design.candidates.length,
    selected: ids.map((id) => design.names[id]),
    kept: [...design.keptNames],
    lassos,
    dropped: droppedFrom(design),
    converged: unconverged.length === 0 && !design.projection.stalled,
    settings: {
      penalty,
      constant,
      standardize,
      penaltyFactor,
      variance,
      adjust,
      level,
      seed,
      ...(found.instruments && { selectInstruments: settings.selectInstruments }),
      ...(crossFit && { crossFit, repeats: settings.repeats }),
    },
    warnings: [
      ...designWarnings(design, settings, unconverged),
      ...fewClusterWarnings(sample.clusters),
      ...linkWarnings(design, variance),
      ...warnings,
    ],
  };
}

export function groupCounts(partitions: readonly Partition[]): Record<string, number> {
  return Object.fromEntries(partitions.map(({ name, count }) => [name, count]));
}

/** Copies, so that results from one prepared design share nothing. */
export function droppedFrom({ sample, dropped }: Design): Dropped {
  return {
    rows: { ...sample.droppedRows },
    columns: dropped.map((column) => ({ ...column })),
    clusters: sample.droppedClusters.map((dimension) => ({ ...dimension })),
  };
}

/** `unconverged` names the targets whose lassos ran out of iterations. */
export function designWarnings(
  design: Design,
  { penalty, standardize }: Pick<LassoSettings, "penalty" | "standardize">,
  unconverged: readonly string[],
): Warning[] {
  const warnings = design.sample.warnings.map((warning) => ({ ...warning }));
  if (design.dropped.length > 0) {
    const names = design.dropped.map(({ name }) => name);
    const message = `Dropped ${counted(names.length, "control")}, constant or explained by the absorbed effects and kept columns: ${listed(names)}.`;
    warnings.push({ code: "columns-dropped", message });
  }
  if (!standardize && !ruleOf(penalty).options.includes("standardize")) {
    warnings.push({
      code: "option-ignored",
      message: `The penalty ${penalty} scales with each column, so turning standardize off changes nothing.`,
    });
  }
  if (unconverged.length > 0) {
    const message = `The lasso for ${listed([...new Set(unconverged)])} ran out of iterations, and its selection may be wrong. Raise maxIterations.`;
    warnings.push({ code: "not-converged", message });
  }
  if (design.projection.stalled) {
    warnings.push({
      code: "not-converged",
      message: "Absorbing the effects ran out of iterations: few rows connect their levels.",
    });
  }
  return warnings;
}
