import { indices } from "../arrays.js";
import { DataError, listed, type Warning } from "../errors.js";
import { readLink } from "../sample/link.js";
import { type NamedColumn, type Sample, selectSample } from "../sample/sample.js";
import type { Column } from "../table/column.js";
import { flagMissing, lengthOf } from "../table/column.js";
import type { TableView } from "../table/table.js";
import { numbersOf } from "../table/text-column.js";
import type { Term } from "./algebra.js";
import { Centring } from "./centring.js";
import type { Columns } from "./columns.js";
import { parseOrCorrect } from "./corrections.js";
import type { Dataset } from "./dataset.js";
import { evaluateWithGaps } from "./evaluate.js";
import { Expander } from "./expand.js";
import { largeCandidateWarnings } from "./large-candidates.js";
import { type DesignTerms, type ParsedModel, parseModel } from "./model.js";
import { isInteraction } from "./monomial.js";
import { columnsOfTerms, type Terms } from "./parse.js";
import { rowRules } from "./rows.js";

export interface TableDataset<Role extends string> extends Dataset {
  table: TableView;
  roles: Record<Role, Term[]>;
  keptTerms: readonly Term[];
  /** The rows that meet the subset's condition, if there is one. */
  subset?: Int32Array;
  /** The kept terms and the candidates. */
  controlTerms: readonly Term[];
  /** Further terms, on the rows of the sample. `spanOnly` says that all enter together, and no coefficient is reported. */
  expand(terms: readonly Term[], spanOnly?: boolean): Columns;
  /** Terms that were not known when the rows were picked. It is an error if they miss a value in those rows. */
  parseLater<Later extends string>(roles: Record<Later, Terms | undefined>): Record<Later, Term[]>;
}

/**
 * Picks the rows and expands the terms. `model` is the parse of `terms`. The last argument says whether all
 * the candidates will enter the regression together, or may.
 */
export function datasetFromTable<Role extends string>(
  table: TableView,
  terms: DesignTerms,
  model: ParsedModel<Role>,
  { allEnter = false, allMayEnter = true } = {},
): TableDataset<Role> {
  const named = (name: string): NamedColumn => ({ name, column: table.column(name) });
  const warnings: Warning[] = [];
  const { panel, subset, computed } = rowRules(table, model, warnings);
  const sample = selectSample({
    used: [...model.used.map(named), ...computed],
    subset,
    weights: model.weights === undefined ? undefined : named(model.weights),
    frequencyWeights: model.frequencyWeights === undefined ? undefined : named(model.frequencyWeights),
    clusters: model.cluster.map((names) => names.map(named)),
    absorbed: model.absorb.map((names) => names.map(named)),
    trends: model.trends.map((name) => (name === undefined ? name : named(name))),
    warnings,
    link: readLink(terms, () => model.link.map(named)),
    numbersOf,
    describeRow: (index) => `row ${index + 1}`,
  });
  sample.panel = panel;
  sample.warnings.push(...model.warnings);
  const controlTerms = [...model.keep, ...model.controls];
  const always = allEnter ? controlTerms : model.keep;
  const expanderBeside = (more: readonly Term[]): Expander =>
    new Expander(table, sample, { terms: [...always, ...more], absorbed: model.absorb });
  const expander = expanderBeside([]);
  // The other rules are defined on the columns as they are written.
  const among = allMayEnter ? { terms: controlTerms, absorbed: model.absorb } : undefined;
  if (!allMayEnter && !allEnter) {
    const beside = (given: readonly Term[]): Centring =>
      new Centring(table, sample, { terms: given, absorbed: model.absorb });
    sample.warnings.push(...largeCandidateWarnings(model.controls, beside(always), beside(controlTerms)));
  }
  return {
    table,
    sample,
    roles: model.roles,
    keptTerms: model.keep,
    subset,
    controlTerms,
    keep: expander.expand(model.keep),
    controls: expander.expand(model.controls, among),
    // An expander of their own, so that a prepared design does not gather every question's columns.
    expand: (more, spanOnly) => expanderBeside(spanOnly ? more : []).expand(more),
    parseLater(later) {
      const parsed = parseOrCorrect(table.names, { ...terms, keep: undefined, controls: undefined }, later, table);
      for (const name of parsed.used) requireComplete(`Column "${name}"`, table.column(name), sample.rows, sample);
      for (const term of parsed.computed) {
        const values = evaluateWithGaps(term, table, sample);
        requireComplete(term.label, values, indices(sample.n), sample);
      }
      sample.warnings.push(...lostMainEffects(table.names, terms, later, parsed.roles, controlTerms));
      return parsed.roles;
    },
  };
}

/** The columns of later interactions that `.` would have offered, had they not been listed under `variables`. */
function lostMainEffects(
  names: readonly string[],
  terms: DesignTerms,
  later: Record<string, Terms | undefined>,
  roles: Record<string, Term[]>,
  controlTerms: readonly Term[],
): Warning[] {
  const inside = columnsOfTerms(Object.values(roles).flat().filter(isInteraction));
  if (inside.length === 0) return [];
  const { keep, controls } = parseModel(names, terms, later);
  const [wanted, present] = [[...keep, ...controls], controlTerms].map(columnsOfTerms);
  const lost = inside.filter((name) => wanted.includes(name) && !present.includes(name));
  const message = `The controls lack the main effect of ${listed(lost)}, since "." leaves out what is listed under variables. Name it among the controls.`;
  return lost.length > 0 ? [{ code: "columns-left-out", message }] : [];
}

/** `rows` says where in the column each row of the sample is. */
function requireComplete(what: string, column: Column, rows: Int32Array | number[], sample: Sample): void {
  const missing = new Uint8Array(lengthOf(column));
  flagMissing(column, missing);
  const first = rows.findIndex((row) => missing[row] === 1);
  if (first < 0) return;
  throw new DataError(
    "missing-value",
    `${what} is missing at ${sample.describeRow(first)}, which the prepared design uses. List it under variables, so that such rows are dropped.`,
  );
}
