// Which variables are factors, and their levels.
import { indices } from "../arrays.js";
import { warnOnce } from "../errors.js";
import { idWarnings } from "../sample/id-warnings.js";
import type { Partition } from "../sample/partition.js";
import { partitionOf } from "../sample/partition.js";
import type { Sample } from "../sample/sample.js";
import type { TableView } from "../table/table.js";
import { checkTextFactor, isText } from "../table/text-column.js";
import type { Variable } from "./algebra.js";
import { evaluate } from "./evaluate.js";
import { cellsOf, storedColumn } from "./labels.js";

/** A plain column of text is a factor too, and so is its lag. */
export function isFactorVariable({ kind, expression }: Variable, table: TableView): boolean {
  const column = kind === "plain" ? storedColumn(expression, table) : undefined;
  return kind === "factor" || (column !== undefined && isText(column));
}

/** The rows of the sample, grouped by a variable's values. */
export function levelsOf({ kind, expression, label }: Variable, table: TableView, sample: Sample): Partition {
  const cells = cellsOf(expression, table, sample.rows, sample.panel);
  if (!cells)
    return partitionOf(
      expression.label,
      evaluate(expression, table, sample, label),
      Int32Array.from(indices(sample.n)),
    );
  const { name, column, rows } = cells;
  if (kind === "plain" && isText(column)) checkTextFactor(name, column, sample.warnings);
  if (kind === "factor" || isText(column)) warnOnce(sample.warnings, ...idWarnings(name, column));
  const ranked = isText(column) && column.categorical ? { ...column, values: indices(column.levels.length) } : column;
  return partitionOf(expression.kind === "column" ? name : expression.label, ranked, rows);
}
