// The columns of an outcome and of instruments, from a table.
import { LETTERS } from "../table/characters.js";
import type { Factor } from "../table/column.js";
import { isText } from "../table/text-column.js";
import type { Term, Variable } from "./algebra.js";
import type { Columns } from "./columns.js";
import type { TableDataset } from "./from-table.js";
import { storedColumn } from "./labels.js";

type Dataset = TableDataset<string>;

/** A number, or an attempt at one such as "1,5" or "$4". */
const NUMBER_LIKE = new RegExp(String.raw`^[^${LETTERS}]*\d([^${LETTERS}]*|\.?[eE][+-]?\d+\s*)$`);

/** The column of a variable that is plain text. */
function textOf({ table }: Dataset, { kind, expression }: Variable): Factor | undefined {
  const column = kind === "plain" && storedColumn(expression, table);
  return column && isText(column) ? column : undefined;
}

/** Wraps the text columns that `isNumeric` picks as I() does, so that they must spell numbers. */
export function withNumbers(dataset: Dataset, terms: readonly Term[], isNumeric: (text: Factor) => boolean): Term[] {
  return terms.map((term) =>
    term.map((variable) => {
      const text = textOf(dataset, variable);
      if (!text || !isNumeric(text)) return variable;
      const { label, expression: first } = variable;
      return { ...variable, expression: { kind: "chain", label, first, steps: [] } };
    }),
  );
}

export function hasNumber({ levels, categorical }: Factor): boolean {
  return !categorical && levels.some((level) => NUMBER_LIKE.test(level));
}

export function outcomeColumns(dataset: Dataset, terms: readonly Term[]): Columns {
  return dataset.expand(withNumbers(dataset, terms, () => true));
}

/** A factor keeps every level, so that no selection depends on a base. */
export function instrumentColumns(dataset: Dataset, terms: readonly Term[], allIn: boolean): Columns {
  return dataset.expand(withNumbers(dataset, terms, hasNumber), allIn);
}
