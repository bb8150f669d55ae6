// A call on a table: check the model, make the design, and ask the specification of it.

import { requireKnownKeys } from "../checks.js";
import { enableLink } from "../dependence/table.js";
import type { Design } from "../design/design.js";
import { readIds } from "../design/from-arrays.js";
import type { Arena } from "../engine/arena.js";
import { UsageError } from "../errors.js";
import { estimate } from "../estimators/estimate.js";
import { supplements } from "../estimators/supplements.js";
import { requireSupported } from "../estimators/supported.js";
import type { Term } from "../formula/algebra.js";
import { parseOrCorrect, refuseFormula } from "../formula/corrections.js";
import { datasetFromTable, type TableDataset } from "../formula/from-table.js";
import { leakWarnings } from "../formula/leaks.js";
import { DESIGN_TERMS, type DesignTerms, isRowNames, type ParsedModel } from "../formula/model.js";
import type { Terms } from "../formula/parse.js";
import { instrumentColumns, outcomeColumns } from "../formula/roles.js";
import { treatmentColumns } from "../formula/treatments.js";
import { fitSettings, OPTIONS, type Options, type Settings } from "../options.js";
import { hasLassos, ruleOf } from "../penalty/table.js";
import type { FitResult } from "../result.js";
import { assignFolds } from "../sample/folds.js";
import { namedLink } from "../sample/link.js";
import type { NamedColumn } from "../sample/sample.js";
import { type ColumnInput, isArrayLike, isFactor } from "../table/column.js";
import { type Table, TableView } from "../table/table.js";
import { requireLinkSupported } from "../variance/links.js";
import { checkDummies, sizedDesign } from "./checked-design.js";
import { outcomesOf } from "./outcomes.js";

/** The parts of a model that a prepared design leaves open. */
export interface QuestionTerms extends Options {
  /** The outcome: a column, or a term such as `log(sales)`. A list gives several, fitted on the same rows. */
  y: Terms;
  /** One treatment or several. A factor gives one for each level but its base. */
  d: Terms;
  /** The base or bases of a factor among the treatments, as `north` or `region=north`. Default: its first level. */
  base?: string | readonly string[];
  /** Excluded instruments for the treatments, all of which they instrument. */
  instruments?: Terms;
  /** One numeric term that is added to the index with a coefficient of one, such as `log(population)`. */
  offset?: string;
}

export type Model = QuestionTerms & DesignTerms;

export const QUESTION_TERMS = ["y", "d", "base", "instruments", "offset", ...OPTIONS] as const;

export type QuestionRole = "y" | "d" | "instruments" | "offset" | "folds";

/** The terms of a specification, by role. */
export function questionRoles(specification: QuestionTerms): Record<QuestionRole, Terms | undefined> {
  for (const [option, role] of [
    ["y", "outcome"],
    ["d", "treatment"],
  ] as const) {
    if (specification[option] === undefined || specification[option]?.length === 0) {
      throw new UsageError("missing-option", `The option ${option} is needed. It names the ${role}.`);
    }
  }
  const folds = [specification.folds, specification.foldBy].filter((name) => typeof name === "string");
  return {
    y: specification.y,
    d: specification.d,
    instruments: specification.instruments,
    offset: specification.offset,
    folds,
  };
}

/** Throws a `UsageError` if the model's options are wrong whatever the table. */
export function checkModel(model: Model): Settings {
  refuseFormula(model);
  requireKnownKeys("option", model, [...QUESTION_TERMS, ...DESIGN_TERMS]);
  questionRoles(model);
  const settings = fitSettings(model);
  requireLinkSupported(namedLink(model), settings);
  requireSupported(settings, model.instruments !== undefined);
  return settings;
}

export type ParsedCall = ParsedModel<QuestionRole>;

/** The one parse of a call's terms. It is plain data, so it can go to a worker with the columns that it needs. */
export function parseCall(names: readonly string[], model: Model, table?: TableView): ParsedCall {
  return parseOrCorrect(names, model, questionRoles(model), table);
}

/** The columns that a model reads, given those that a table has. A reader can skip the rest. */
export function columnsUsed(names: readonly string[], model: Model): string[] {
  return parseCall(names, model).needed;
}

export function fitTable(
  arena: Arena,
  table: Table,
  model: Model,
  options: Options = {},
  parsed?: ParsedCall,
): FitResult {
  refuseFormula(model);
  requireKnownKeys("option", options, OPTIONS);
  requireKnownKeys("option", model, [...QUESTION_TERMS, ...DESIGN_TERMS]);
  const whole = { ...model, ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) };
  const settings = checkModel(whole);
  const view = new TableView(table);
  // A parse of the header stands, unless `.` took a column that turns out to hold row names.
  if (!parsed || parsed.unseen.some((name) => isRowNames(view, name))) parsed = parseCall(view.names, whole, view);
  const dataset = datasetFromTable(view, whole, parsed, {
    allEnter: !hasLassos(settings.penalty),
    allMayEnter: ruleOf(settings.penalty).checksAllControls === true,
  });
  enableLink(dataset);
  return estimateFromTable(
    arena,
    (whole) => sizedDesign(arena, dataset, settings, whole),
    dataset,
    dataset.roles,
    whole,
    settings,
  );
}

export function estimateFromTable(
  arena: Arena,
  design: (whole: boolean) => Design,
  dataset: TableDataset<string>,
  roles: Record<QuestionRole, Term[]>,
  options: QuestionTerms,
  settings: Settings,
): FitResult {
  const idsOf = (option: string, ids: string | ColumnInput): NamedColumn => {
    if (typeof ids === "string") return { name: ids, column: dataset.table.column(ids) };
    if (!isArrayLike(ids) && !isFactor(ids))
      throw new UsageError("bad-option", `${option} must name a column, or be an array.`);
    return readIds(option, ids, dataset.sample.given);
  };
  const specification = {
    dataset,
    outcome: outcomesOf(dataset, roles.y, options.y),
    offset: options.offset === undefined ? undefined : outcomeColumns(dataset, roles.offset),
    ...treatmentColumns(dataset, roles.d, options.base),
    instruments:
      options.instruments === undefined
        ? undefined
        : instrumentColumns(dataset, roles.instruments, !hasLassos(settings.penalty)),
    folds: () => assignFolds(dataset.sample, options, settings.seed, idsOf),
  };
  dataset.sample.warnings.push(...leakWarnings(roles, dataset.controlTerms));
  const checked = (whole: boolean): Design => checkDummies(design(whole), settings, options, specification.folds);
  return estimate(arena, checked, specification, settings, supplements);
}
