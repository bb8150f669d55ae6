import { counted, DataError, suggestion, warnOnce } from "../errors.js";
import type { Sample } from "../sample/sample.js";
import { isFactor } from "../table/column.js";
import type { TableView } from "../table/table.js";
import { numbersOf } from "../table/text-column.js";
import { type Expression, FUNCTIONS, OPERATORS } from "./arithmetic.js";
import { daysIn, daysOf, holdsDates } from "./dates.js";

/** An expression's value on each row of the sample, all finite. May be the caller's own array, so never written to. */
export function evaluate(
  expression: Expression,
  table: TableView,
  sample: Sample,
  term = expression.label,
): Float64Array {
  const inner = (part: Expression): Float64Array => evaluate(part, table, sample, term);
  const finite = (values: Float64Array, cause: string): Float64Array => requireFinite(values, term, cause, sample);
  switch (expression.kind) {
    case "number":
      return finite(new Float64Array(sample.n).fill(expression.value), "holds an infinite number");
    case "column":
      return finite(numbersOf(expression.name, table.column(expression.name), sample.rows), "is infinite");
    case "quoted":
      return withQuoted(expression, table, sample);
    case "call": {
      const { callee, argument } = expression;
      return finite(inner(argument).map(FUNCTIONS[callee]), callFault(callee));
    }
    case "chain": {
      const values = expression.steps.reduce((left, { operator, operand }) => {
        const right = inner(operand);
        const apply = OPERATORS[operator];
        return finite(
          left.map((value, row) => apply(value, right[row])),
          operator === "/" ? "divides by zero" : "has no finite value",
        );
      }, inner(expression.first));
      warnOfDateAgainstNumber(expression, values, table, sample);
      return values;
    }
  }
}

function callFault(callee: string): string {
  if (callee.startsWith("log")) return "takes the log of zero or less";
  return callee === "sqrt" ? "takes the root of a negative number" : "overflows";
}

function requireFinite(values: Float64Array, term: string, cause: string, sample: Sample): Float64Array {
  let first = 0;
  while (first < values.length && Number.isFinite(values[first])) first++;
  if (first === values.length) return values;
  const count = values.filter((value) => !Number.isFinite(value)).length;
  throw new DataError(
    "not-finite",
    `${term} ${cause} in ${counted(count, "row")}, first at ${sample.describeRow(first)}. Drop or recode those rows, or change the term.`,
  );
}

/** A column against a label or a date. */
function withQuoted(
  { name, operator, text }: Expression & { kind: "quoted" },
  table: TableView,
  sample: Sample,
): Float64Array {
  const column = table.column(name);
  const day = daysOf(text);
  const apply = OPERATORS[operator];
  const isEquality = operator === "==" || operator === "!=";
  if (!isEquality || !(isFactor(column) || Number.isNaN(day)))
    return daysIn(name, column, sample, text).map((each) => apply(each, day));
  const levels = isFactor(column) ? column.levels : [];
  const isMatch = levels.map((level) => level === text || (!Number.isNaN(day) && daysOf(level) === day));
  if (!isFactor(column) || !isMatch.includes(true)) {
    throw new DataError("unknown-level", `Column "${name}" never holds the text "${text}".${suggestion(text, levels)}`);
  }
  return Float64Array.from(sample.rows, (row) => apply(Number(isMatch[column.codes[row]]), 1));
}

/** Typed dates count days or milliseconds from some origin, so 20200301 or 2020 falls to one side of them all. */
function warnOfDateAgainstNumber(
  expression: Expression & { kind: "chain" },
  values: Float64Array,
  table: TableView,
  { warnings }: Sample,
): void {
  const [step] = expression.steps;
  if (!step || !/[<>=]/.test(step.operator)) return;
  const sides = [expression.first, step.operand];
  const hasDates = sides.some((side) => side.kind === "column" && holdsDates(table.column(side.name)));
  if (!hasDates || !sides.some(({ kind }) => kind === "number") || values.some((value) => value !== values[0])) return;
  const message = `${expression.label} compares dates with a number, and is ${values[0]} in every row. Write a date in quotes, as "2020-03-01".`;
  warnOnce(warnings, { code: "date-against-number", message });
}
