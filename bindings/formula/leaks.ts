// Regressors that are built from the outcome, or from a treatment that needs instruments, carry its error term.
import { listed, type Warning } from "../errors.js";
import type { Term } from "./algebra.js";
import { columnsIn, type Expression, operandsOf } from "./arithmetic.js";

type Roles = Record<"y" | "d" | "instruments" | "offset", readonly Term[]>;

/** A column, so many periods before the row's own. */
interface Reading {
  name: string;
  lag: number;
}

/** An earlier value never counts, so lag(y) is a fair control for y. A later one does. */
export function leakWarnings({ y, d, instruments, offset }: Roles, controls: readonly Term[]): Warning[] {
  const others = { control: controls, treatment: d, instrument: instruments, offset };
  const warnings = leaks("built-from-outcome", "the outcome", measuredColumns(y), others);
  if (instruments.length === 0) return warnings;
  // In price:female, instrumented by cost:female, the instruments show that female is exogenous.
  const [treatment, exogenous] = [
    measuredColumns(d),
    instruments.flat().flatMap(({ expression }) => readings(expression)),
  ];
  const rest = treatment.filter((one) => !exogenous.some(({ name, lag }) => name === one.name && lag === one.lag));
  const endogenous = rest.length > 0 ? rest : treatment;
  const regressors = { control: controls, instrument: instruments };
  return [...warnings, ...leaks("built-from-treatment", "the instrumented treatment", endogenous, regressors)];
}

function leaks(
  code: string,
  source: string,
  columns: readonly Reading[],
  regressors: Record<string, readonly Term[]>,
): Warning[] {
  const isBuilt = (term: Term): boolean =>
    term.some(({ expression }) =>
      readings(expression).some((one) => columns.some(({ name, lag }) => name === one.name && one.lag <= lag)),
    );
  return Object.entries(regressors).flatMap(([role, terms]) => {
    const names = terms.filter(isBuilt).map((term) => term.map(({ label }) => label).join(":"));
    if (names.length === 0) return [];
    const subject = names.length === 1 ? `${role} ${names[0]} is` : `${role}s ${listed(names)} are`;
    const message = `The ${subject} built from ${listed([...new Set(columns.map(({ name }) => name))])}, as ${source} is, which biases the estimate. Leave that out, unless it is meant.`;
    return [{ code, message }];
  });
}

function measuredColumns(terms: readonly Term[]): Reading[] {
  return terms.flat().flatMap(({ expression }) => readings(expression, measuredOperands));
}

function readings(expression: Expression, follow = operandsOf, lag = 0): Reading[] {
  if (expression.kind === "column") return [{ name: expression.name, lag }];
  const total = lag + (expression.kind === "lag" ? expression.periods : 0);
  return follow(expression).flatMap((operand) => readings(operand, follow, total));
}

/** Without baselines, denominators and tests, which are fair controls: y1 of y1 − y0, and sales of sales / people. */
function measuredOperands(expression: Expression): Expression[] {
  let measured = operandsOf(expression);
  if (expression.kind === "logic" && expression.callee === "ifelse") measured = measured.slice(1);
  if (expression.kind === "chain")
    measured = measured.filter((_, at) => at === 0 || ["+", "*"].includes(expression.steps[at - 1].operator));
  return measured.some((operand) => columnsIn(operand).length > 0) ? measured : operandsOf(expression);
}
