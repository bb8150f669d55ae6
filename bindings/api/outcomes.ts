// The outcomes of a call on a table, which all use the same rows.
import { indices, total } from "../arrays.js";
import { counted, listed, UsageError, type Warning } from "../errors.js";
import type { Term } from "../formula/algebra.js";
import { columnsIn, followsItsColumns } from "../formula/arithmetic.js";
import type { Columns } from "../formula/columns.js";
import { evaluateWithGaps } from "../formula/evaluate.js";
import type { TableDataset } from "../formula/from-table.js";
import { splitOutside } from "../formula/habits.js";
import type { Terms } from "../formula/parse.js";
import { outcomeColumns } from "../formula/roles.js";
import type { Column } from "../table/column.js";
import { flagMissing } from "../table/column.js";

/** One column for each entry of `y`. "a + b" is refused, since R reads it as a sum and our other options as a list. */
export function outcomesOf(dataset: TableDataset<string>, terms: readonly Term[], y: Terms): Columns {
  const entries = [y].flat();
  const columns = outcomeColumns(dataset, terms);
  const { names } = columns;
  if (names.length === entries.length && terms.length === entries.length) {
    if (names.length > 1) dataset.sample.warnings.push(...sharedRowsWarnings(dataset, terms, names));
    dataset.sample.warnings.push(...addedOneWarnings(entries, names));
    return columns;
  }
  if (names.length > 0 && terms.length < entries.length)
    throw new UsageError("bad-option", `y names an outcome twice: ${listed(entries)}. Give each once.`);
  const mend =
    ' For several outcomes give each by itself, as --y a --y b or y: ["a", "b"]. For their sum write I(a + b).';
  throw new UsageError(
    "bad-option",
    `The outcome must be one numeric column, but it expands to ${listed(names) || "none"}.${terms.length > entries.length ? mend : ""}`,
  );
}

/** Among terms, "+ 1" is the intercept. After an outcome it is more likely meant as a sum, which changes a Poisson fit. */
function addedOneWarnings(entries: readonly string[], names: readonly string[]): Warning[] {
  return entries.flatMap((entry, at) => {
    if (entry === names[at] || !splitOutside(entry, /\+/).includes("1")) return [];
    const message = `The outcome is ${names[at]}, with nothing added: "+ 1" stands for the intercept. For the sum write I(${entry}).`;
    return [{ code: "one-not-added", message }];
  });
}

function sharedRowsWarnings(
  { table, sample, subset }: TableDataset<string>,
  terms: readonly Term[],
  names: string[],
): Warning[] {
  const everyRow = { ...sample, rows: Int32Array.from(indices(sample.given)), warnings: [] };
  // A lag or a condition is not missing in the same rows as its columns are.
  const sources = terms.map((term) =>
    term.flatMap(({ expression }) =>
      followsItsColumns(expression)
        ? columnsIn(expression).map((name) => table.column(name))
        : [evaluateWithGaps(expression, table, everyRow)],
    ),
  );
  const countMissing = (columns: readonly Column[]): number => {
    const missing = new Uint8Array(sample.given);
    for (const column of columns) flagMissing(column, missing, subset);
    return total(missing);
  };
  const inAny = countMissing(sources.flat());
  const losses = sources.flatMap((columns, at) => {
    const lost = inAny - countMissing(columns);
    return lost > 0 ? [`${names[at]} has a value in ${counted(lost, "row")} that another misses`] : [];
  });
  const message = `Every outcome is fitted on the rows that have them all: ${listed(losses)}. Fit an outcome alone to use all of its rows.`;
  return losses.length > 0 ? [{ code: "outcomes-share-rows", message }] : [];
}
