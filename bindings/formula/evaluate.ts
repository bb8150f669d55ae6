// The values of expressions, with R's rules for missing values.
//
// While an expression is computed, NaN stands for a missing value and an infinity for a fault, such as the log of zero.
// Both pass through arithmetic, and stop where logic does not need them. A missing value drops its row. A fault is an
// error, but only if it reaches a row that is used.
import { absoluteSum } from "../arrays.js";
import { counted, DataError, warnOnce } from "../errors.js";
import type { Panel } from "../sample/panel.js";
import type { Sample } from "../sample/sample.js";
import { isFactor, pickRows } from "../table/column.js";
import { holdsDates } from "../table/dates.js";
import type { TableView } from "../table/table.js";
import { levelNumbers, numbersOf } from "../table/text-column.js";
import { COMPARISONS, type Expression, type ExpressionOf, FUNCTIONS, OPERATORS } from "./arithmetic.js";
import { type Cells, cellsOf, compareLabels, lookUp, matchTexts, storedColumn, withQuoted } from "./labels.js";
import { combine, FAULT, isFault, LOGIC } from "./logic.js";

/** The rows to compute, and what is known of the table's. A `Sample` is one. */
export type Rows = Pick<Sample, "rows" | "warnings" | "describeRow" | "panel">;

/** An expression's value on each row of the sample, all finite. May be the caller's own array, so never written to. */
export function evaluate(
  expression: Expression,
  table: TableView,
  sample: Rows,
  term = expression.label,
): Float64Array {
  return requireNoFault(evaluateWithGaps(expression, table, sample), expression, table, sample, term);
}

/** As `evaluate`, but with NaN where the value is missing, and with faults left in. */
export function evaluateWithGaps(expression: Expression, table: TableView, sample: Rows): Float64Array {
  return new Evaluator(table, sample).values(expression, sample.rows);
}

export function requireNoFault(
  values: Float64Array,
  expression: Expression,
  table: TableView,
  sample: Rows,
  term: string,
): Float64Array {
  if (Number.isFinite(absoluteSum(values))) return values;
  let first = 0;
  while (first < values.length && !isFault(values[first])) first++;
  if (first === values.length) return values;
  const fail = (cause: string): never => {
    const count = counted(values.filter(isFault).length, "row");
    throw new DataError(
      "not-finite",
      `${term} ${cause} in ${count}, first at ${sample.describeRow(first)}. Leave those rows out with a subset, or change the term.`,
    );
  };
  // The first faulty row is computed again, alone, to find the step that fails.
  new Evaluator(table, { ...sample, warnings: [] }, fail).values(expression, Int32Array.of(sample.rows[first]));
  return fail("has no finite value");
}

class Evaluator {
  private readonly table: TableView;
  private readonly sample: Rows;
  /** If given, it is called at the first fault. */
  private readonly fail?: (cause: string) => never;

  constructor(table: TableView, sample: Rows, fail?: (cause: string) => never) {
    this.table = table;
    this.sample = sample;
    this.fail = fail;
  }

  /** A row of -1 is none: a period that the panel lacks, or a branch that is not taken. */
  values(expression: Expression, rows: Int32Array): Float64Array {
    switch (expression.kind) {
      case "number":
        return this.checked(new Float64Array(rows.length).fill(expression.value), "holds an infinite number");
      case "column":
        return this.checked(this.numbers(expression.name, rows), "is infinite");
      case "lag":
        return this.within(expression.argument, (this.sample.panel as Panel).lagged(rows, expression.periods));
      case "quoted":
        return withQuoted(
          this.cells(expression.argument, rows) as Cells,
          expression,
          this.fail !== undefined,
          this.sample.warnings,
        );
      case "member":
        return this.membership(expression, rows);
      case "call": {
        const { callee, argument } = expression;
        const values = this.values(argument, rows);
        return this.checked(combine(values, values, FUNCTIONS[callee]), callFault(callee));
      }
      case "logic":
        return this.logic(expression, rows);
      case "chain":
        return this.chain(expression, rows);
    }
  }

  private checked(values: Float64Array, cause: string): Float64Array {
    return this.fail && values.some(isFault) ? this.fail(cause) : values;
  }

  private cells(expression: Expression, rows: Int32Array): Cells | undefined {
    return cellsOf(expression, this.table, rows, this.sample.panel);
  }

  /** Missing wherever there is no row, even for an expression such as is.na(x) that always has a value. */
  private within(expression: Expression, rows: Int32Array): Float64Array {
    return this.values(expression, rows).map((value, at) => (rows[at] < 0 ? Number.NaN : value));
  }

  private numbers(name: string, rows: Int32Array): Float64Array {
    const column = this.table.column(name);
    if (!isFactor(column)) {
      if (rows === this.sample.rows) return pickRows(column, rows);
      return new Float64Array(rows.length).map((_, at) => (rows[at] < 0 ? Number.NaN : column[rows[at]]));
    }
    const numbers = levelNumbers(column).map((value) => (Number.isNaN(value) ? FAULT : value));
    const values = lookUp(column, rows, numbers);
    // This throws the error that shows the word.
    if (this.fail && values.some(isFault)) numbersOf(name, column, rows);
    return values;
  }

  private chain(expression: ExpressionOf<"chain">, rows: Int32Array): Float64Array {
    const { first, steps } = expression;
    const compares = COMPARISONS.includes(steps[0]?.operator);
    if (compares) {
      const [left, right] = [first, steps[0].operand].map((side) => this.cells(side, rows));
      const compared = left && right && compareLabels(left, steps[0].operator, right, this.fail !== undefined);
      if (compared) return compared;
    }
    const values = steps.reduce(
      (left, { operator, operand }) => {
        const cause = operator === "/" || operator === "%%" ? "divides by zero" : "has no finite value";
        return this.checked(combine(left, this.values(operand, rows), OPERATORS[operator]), cause);
      },
      this.values(first, rows),
    );
    if (compares) this.warnOfDateAgainstNumber(expression, [first, steps[0].operand], values);
    return values;
  }

  private logic({ callee, operands, skipsMissing }: ExpressionOf<"logic">, rows: Int32Array): Float64Array {
    const [first, ...rest] = operands;
    if (callee === "is.na" || callee === "is.finite") {
      const cells = this.cells(first, rows);
      const column = cells?.column;
      // Text is present or missing, whether or not it spells a number.
      const values =
        callee === "is.na" && cells && isFactor(column)
          ? lookUp(
              column,
              cells.rows,
              column.levels.map(() => 0),
            )
          : (callee === "is.na" ? this : new Evaluator(this.table, this.sample)).values(first, rows);
      if (callee === "is.finite") return values.map((value) => Number(Number.isFinite(value)));
      return values.map((value) => (isFault(value) && !cells ? FAULT : Number(Number.isNaN(value))));
    }
    const values = this.values(first, rows);
    if (callee === "ifelse") {
      const [yes, no] = [true, false].map((truth, branch) =>
        this.values(
          rest[branch],
          rows.map((row, at) => ((values[at] !== 0) === truth ? row : -1)),
        ),
      );
      return values.map((test, at) => (Number.isFinite(test) ? (test !== 0 ? yes : no)[at] : test));
    }
    return rest.reduce((left, operand) => {
      const right = this.values(operand, rows);
      return left.map((value, at) => LOGIC[callee](value, right[at], skipsMissing));
    }, values);
  }

  /** As in R, a missing value is in no list. */
  private membership(expression: ExpressionOf<"member">, rows: Int32Array): Float64Array {
    const { argument, texts, ranges } = expression;
    const found =
      texts.length > 0
        ? matchTexts(this.cells(argument, rows) as Cells, texts, this.sample.warnings).map((match) => match || 0)
        : new Float64Array(rows.length);
    if (ranges.length === 0) return found;
    const isListed = (value: number): boolean =>
      ranges.some(([low, high]) => value >= low && value <= high && Number.isInteger(value - low));
    const values = this.values(argument, rows).map(
      (value, at) => found[at] || (isFault(value) ? FAULT : Number(isListed(value))),
    );
    this.warnOfDateAgainstNumber(expression, [argument, { kind: "number", value: 0, label: "" }], values);
    return values;
  }

  /** Typed dates count days or milliseconds from some origin, so 20200301 or 2020 falls to one side of them all. */
  private warnOfDateAgainstNumber({ label }: Expression, sides: Expression[], values: Float64Array): void {
    if (!sides.some(({ kind }) => kind === "number")) return;
    if (!sides.map((side) => storedColumn(side, this.table)).some((column) => column && holdsDates(column))) return;
    const known = values.filter(Number.isFinite);
    if (known.length === 0 || known.some((value) => value !== known[0])) return;
    const message = `${label} compares dates with a number, and is ${known[0]} in every row. Write a date in quotes, as "2020-03-01".`;
    warnOnce(this.sample.warnings, { code: "date-against-number", message });
  }
}

function callFault(callee: string): string {
  if (callee.startsWith("log")) return "takes the log of zero or less";
  return callee === "sqrt" ? "takes the root of a negative number" : "overflows";
}
