// The columns of an outcome, treatments and instruments, from a table.
import { DataError, suggestion, UsageError } from "../errors.js";
import type { Factor } from "../table/column.js";
import { isText } from "../table/text-column.js";
import type { Term, Variable } from "./algebra.js";
import type { Columns } from "./columns.js";
import type { TableDataset } from "./from-table.js";
import { checkedTerms } from "./model.js";

type Dataset = TableDataset<string>;

/** A number, or an attempt at one such as "1,5" or "$4". */
const NUMBER_LIKE = /^\P{L}*\d(\P{L}*|\.?e[+-]?\d+\s*)$/iu;

/** The column of a variable that is plain text. */
function textOf({ table }: Dataset, { kind, expression }: Variable): Factor | undefined {
  const column = kind === "plain" && expression.kind === "column" && table.column(expression.name);
  return column && isText(column) ? column : undefined;
}

/** Wraps the text columns that `isNumeric` picks as I() does, so that they must spell numbers. */
function withNumbers(dataset: Dataset, terms: readonly Term[], isNumeric: (text: Factor) => boolean): Term[] {
  return terms.map((term) =>
    term.map((variable) => {
      const text = textOf(dataset, variable);
      if (!text || !isNumeric(text)) return variable;
      const { label, expression: first } = variable;
      return { ...variable, expression: { kind: "chain", label, first, steps: [] } };
    }),
  );
}

function hasNumber({ levels, categorical }: Factor): boolean {
  return !categorical && levels.some((level) => NUMBER_LIKE.test(level));
}

export function outcomeColumns(dataset: Dataset, terms: readonly Term[]): Columns {
  return dataset.expand(withNumbers(dataset, terms, () => true));
}

/** A factor keeps every level, so that no selection depends on a base. */
export function instrumentColumns(dataset: Dataset, terms: readonly Term[], allIn: boolean): Columns {
  return dataset.expand(withNumbers(dataset, terms, hasNumber), allIn);
}

/**
 * Text with a number in any cell is numbers, so that one stray word is an error. Other text is a factor. As in R, a
 * factor loses its base level in a term whose rest is empty or a term too.
 */
export function treatmentColumns(
  dataset: Dataset,
  given: readonly Term[],
  base: unknown,
): { treatment: Columns; baseLevels?: Record<string, string> } {
  const terms = withNumbers(dataset, given, hasNumber);
  const wanted = [checkedTerms("base", typeof base === "number" ? String(base) : base)].flat();
  const key = (term: Term): string => JSON.stringify(term.map(({ label }) => label));
  const margins = new Set([[], ...terms].map(key));
  const baseLevels = new Map<string, string>();
  const known: string[] = [];
  const unmatched = new Set(wanted);
  const baseRows = (factor: Variable): Set<number> => {
    const { names, recipes } = dataset.expand([[factor]]);
    const { expression } = factor;
    const name = expression.kind === "column" ? expression.name : expression.label;
    const levels = names.map((dummy) => dummy.slice(name.length + 1));
    if (levels.length === 1)
      throw new DataError("constant-treatment", `The treatment ${name} is ${levels[0]} in every row used.`);
    const choice = wanted.find((one) => names.includes(one)) ?? wanted.find((one) => levels.includes(one));
    const declared = textOf(dataset, { ...factor, kind: "plain" });
    const first = (declared?.categorical && declared.levels.find((level) => levels.includes(level))) || levels[0];
    const at = choice === undefined ? levels.indexOf(first) : (names.includes(choice) ? names : levels).indexOf(choice);
    unmatched.delete(choice as string);
    known.push(...levels);
    baseLevels.set(name, levels[at]);
    return new Set(recipes[at].rows);
  };

  const treatment: Columns = { names: [], recipes: [] };
  for (const term of terms) {
    const bases = term
      .filter((variable) => variable.kind === "factor" || textOf(dataset, variable))
      .filter((factor) => margins.has(key(term.filter((variable) => variable !== factor))))
      .map(baseRows);
    const { names, recipes } = dataset.expand([term]);
    recipes.forEach((recipe, at) => {
      if (bases.some((rows) => rows.has(recipe.rows?.[0] as number))) return;
      treatment.names.push(names[at]);
      treatment.recipes.push(recipe);
    });
  }
  for (const level of unmatched) {
    const near = known.includes(level.replace(/.*=/, "")) ? "" : suggestion(level, known);
    const hint = near || " Give one level for each factor among the treatments.";
    throw new UsageError("unknown-level", `"${level}" cannot be a base level.${hint}`);
  }
  return { treatment, ...(baseLevels.size > 0 && { baseLevels: Object.fromEntries(baseLevels) }) };
}
