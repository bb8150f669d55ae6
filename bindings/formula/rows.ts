// What the terms say about rows, before the sample is picked: the panel, the subset, and where computed terms are missing.
import { counted, DataError, type Warning } from "../errors.js";
import { type Panel, panelOf } from "../sample/panel.js";
import type { NamedColumn } from "../sample/sample.js";
import { lengthOf } from "../table/column.js";
import type { TableView } from "../table/table.js";
import type { Expression } from "./arithmetic.js";
import { evaluateWithGaps, type Rows, requireNoFault } from "./evaluate.js";
import type { ParsedModel } from "./model.js";

export interface RowRules {
  panel?: Panel;
  /** The rows that meet the subset's condition. */
  subset?: Int32Array;
  /** Each computed term that can be missing where its columns are not, or present where they are missing. */
  computed: NamedColumn[];
}

/** Lags are taken in the whole table, so they reach rows that the subset leaves out. */
export function rowRules(table: TableView, model: ParsedModel<string>, warnings: Warning[]): RowRules {
  if (!(model.panel || model.subset || model.computed.length > 0)) return { computed: [] };
  const named = (name: string): NamedColumn => ({ name, column: table.column(name) });
  const panel = model.panel && panelOf(model.panel.unit.map(named), named(model.panel.time), warnings);
  const rows = new Int32Array(lengthOf(table.column(model.needed[0]))).map((_, row) => row);
  const all: Rows = { rows, panel, warnings, describeRow: (row) => `row ${row + 1}` };
  return {
    panel,
    subset: model.subset && rowsMeeting(model.subset, table, all),
    computed: model.computed.map((term) => ({ name: term.label, column: evaluateWithGaps(term, table, all) })),
  };
}

/** A missing condition leaves its row out. */
function rowsMeeting(condition: Expression, table: TableView, all: Rows): Int32Array {
  const { label } = condition;
  const values = requireNoFault(evaluateWithGaps(condition, table, all), condition, table, all, `The subset ${label}`);
  const other = values.findIndex((value) => value !== 0 && value !== 1 && !Number.isNaN(value));
  if (other >= 0) {
    throw new DataError(
      "bad-subset",
      `The subset must be true or false, but ${label} is ${values[other]} in row ${other + 1}. Write a comparison, such as ${label} > 0.`,
    );
  }
  const rows = all.rows.filter((row) => values[row] === 1);
  if (rows.length > 0 || values.length === 0) return rows;
  const reasons = all.warnings.map(({ message }) => ` ${message}`).join("");
  throw new DataError("no-rows", `None of the ${counted(values.length, "row")} meets the subset ${label}.${reasons}`);
}
