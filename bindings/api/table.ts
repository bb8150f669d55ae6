// A call on a table: check the model, make the design, and ask the question of it.
import { type ColumnInput, isArrayLike, isFactor } from "../design/column.js";
import type { Design } from "../design/design.js";
import { assignFolds } from "../design/folds.js";
import { readIds } from "../design/from-arrays.js";
import { datasetFromTable, type TableDataset } from "../design/from-table.js";
import { DESIGN_TERMS, type DesignTerms, parseModel } from "../design/model.js";
import type { NamedColumn } from "../design/sample.js";
import { type Table, TableView } from "../design/table.js";
import type { Term } from "../design/terms/algebra.js";
import type { Terms } from "../design/terms/parse.js";
import type { Arena } from "../engine/arena.js";
import { UsageError } from "../errors.js";
import { answer, requireSupported } from "../estimators/answer.js";
import { fitSettings, OPTIONS, type Options, requireKnownKeys, type Settings } from "../options.js";
import type { FitResult } from "../result.js";
import { checkDummies, sizedDesign } from "./checked-design.js";
import { leakWarnings } from "./leaks.js";
import { instrumentColumns, outcomeColumns, treatmentColumns } from "./roles.js";

/** The parts of a model that a prepared design leaves open. */
export interface QuestionTerms extends Options {
  /** The outcome: a column, or a term such as `log(sales)`. */
  y: string;
  /** One treatment or several. A factor gives one for each level but its base. */
  d: Terms;
  /** The base of a factor among the treatments, as `north` or `region=north`. Default: its first level. */
  base?: string | readonly string[];
  /** Excluded instruments for the one treatment. */
  instruments?: Terms;
}

export type Model = QuestionTerms & DesignTerms;

export const QUESTION_TERMS = ["y", "d", "base", "instruments", ...OPTIONS] as const;

export type QuestionRole = "y" | "d" | "instruments" | "folds";

/** The terms of a question, by role. */
export function questionRoles(question: QuestionTerms): Record<QuestionRole, Terms | undefined> {
  for (const [option, role] of [
    ["y", "outcome"],
    ["d", "treatment"],
  ] as const) {
    if (question[option] === undefined || question[option]?.length === 0) {
      throw new UsageError("missing-option", `The option ${option} is needed. It names the ${role}.`);
    }
  }
  const folds = [question.folds, question.foldBy].filter((name) => typeof name === "string");
  return { y: question.y, d: question.d, instruments: question.instruments, folds };
}

/** Throws a `UsageError` if the model's options are wrong whatever the table. */
export function checkModel(model: Model): Settings {
  requireKnownKeys("option", model, [...QUESTION_TERMS, ...DESIGN_TERMS]);
  questionRoles(model);
  const settings = fitSettings(model);
  requireSupported(settings, model.instruments !== undefined);
  return settings;
}

/** The columns that a model reads, given those that a table has. A reader can skip the rest. */
export function columnsUsed(names: readonly string[], model: Model): string[] {
  return parseModel(names, model, questionRoles(model)).used;
}

export function fitTable(arena: Arena, table: Table, model: Model, options: Options = {}): FitResult {
  requireKnownKeys("option", options, OPTIONS);
  requireKnownKeys("option", model, [...QUESTION_TERMS, ...DESIGN_TERMS]);
  const whole = { ...model, ...Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) };
  const settings = checkModel(whole);
  const dataset = datasetFromTable(new TableView(table), whole, questionRoles(whole), settings.penalty);
  return askTable(arena, () => sizedDesign(arena, dataset, settings), dataset, dataset.roles, whole, settings);
}

export function askTable(
  arena: Arena,
  design: () => Design,
  dataset: TableDataset<string>,
  roles: Record<QuestionRole, Term[]>,
  options: QuestionTerms,
  settings: Settings,
): FitResult {
  const idsOf = (option: string, ids: string | ColumnInput): NamedColumn => {
    if (typeof ids === "string") return { name: ids, column: dataset.table.column(ids) };
    if (!isArrayLike(ids) && !isFactor(ids))
      throw new UsageError("bad-option", `${option} must name a column, or be an array.`);
    const { n, droppedRows } = dataset.sample;
    return readIds(option, ids, n + droppedRows.missing + droppedRows.zeroWeight + droppedRows.singleton);
  };
  const question = {
    outcome: outcomeColumns(dataset, roles.y),
    ...treatmentColumns(dataset, roles.d, options.base),
    instruments:
      options.instruments === undefined
        ? undefined
        : instrumentColumns(dataset, roles.instruments, settings.penalty === "none"),
    folds: () => assignFolds(dataset.sample, options, settings.seed, idsOf),
  };
  dataset.sample.warnings.push(...leakWarnings(roles, dataset.controlTerms));
  return answer(arena, () => checkDummies(design(), settings, options, question.folds), question, settings);
}
