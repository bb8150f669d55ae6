// Regressors that are built from the outcome, or from a treatment that needs instruments, carry its error term.
import { listed, type Warning } from "../errors.js";
import type { Term } from "./algebra.js";
import { columnsIn, type Expression } from "./arithmetic.js";
import { columnsOfTerms } from "./parse.js";

type Roles = Record<"y" | "d" | "instruments", readonly Term[]>;

/** A lag is a column of its own, and so never counts. */
export function leakWarnings({ y, d, instruments }: Roles, controls: readonly Term[]): Warning[] {
  const others = { control: controls, treatment: d, instrument: instruments };
  const warnings = leaks("built-from-outcome", "the outcome", measuredColumns(y), others);
  if (instruments.length === 0) return warnings;
  // In price:female, instrumented by cost:female, the instruments show that female is exogenous.
  const [treatment, exogenous] = [measuredColumns(d), columnsOfTerms(instruments)];
  const rest = treatment.filter((name) => !exogenous.includes(name));
  const endogenous = rest.length > 0 ? rest : treatment;
  const regressors = { control: controls, instrument: instruments };
  return [...warnings, ...leaks("built-from-treatment", "the instrumented treatment", endogenous, regressors)];
}

function leaks(
  code: string,
  source: string,
  columns: readonly string[],
  regressors: Record<string, readonly Term[]>,
): Warning[] {
  const isBuilt = (term: Term): boolean =>
    term.some(({ expression }) => columnsIn(expression).some((name) => columns.includes(name)));
  return Object.entries(regressors).flatMap(([role, terms]) => {
    const names = terms.filter(isBuilt).map((term) => term.map(({ label }) => label).join(":"));
    if (names.length === 0) return [];
    const subject = names.length === 1 ? `${role} ${names[0]} is` : `${role}s ${listed(names)} are`;
    const message = `The ${subject} built from ${listed(columns)}, as ${source} is, which biases the estimate. Leave that out, unless it is meant.`;
    return [{ code, message }];
  });
}

function measuredColumns(terms: readonly Term[]): string[] {
  return [...new Set(terms.flat().flatMap(({ expression }) => measured(expression)))];
}

/** Without baselines and denominators, which are fair controls: y1 of y1 − y0, and sales of sales / people. */
function measured(expression: Expression): string[] {
  if (expression.kind === "call") return measured(expression.argument);
  if (expression.kind !== "chain") return columnsIn(expression);
  const added = expression.steps.filter(({ operator }) => operator === "+" || operator === "*");
  const names = [expression.first, ...added.map(({ operand }) => operand)].flatMap(measured);
  return names.length > 0 ? names : columnsIn(expression);
}
