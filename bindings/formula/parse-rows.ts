// The options `subset` and `panel`.
import { UsageError } from "../errors.js";
import { unknownColumn } from "../table/table.js";
import { columnExpression, columnsIn, type Expression, hasLag } from "./arithmetic.js";
import { parseArithmetic } from "./parse-arithmetic.js";
import type { Scope } from "./scope.js";
import { Tokens } from "./tokens.js";

export interface PanelColumns {
  /** Several columns stand for their combinations. */
  unit: string[];
  time: string;
}

export function panelColumns(ids: readonly string[][], given: unknown): PanelColumns | undefined {
  if (given === undefined) return undefined;
  if (ids.length === 2 && ids[1].length === 1) return { unit: ids[0], time: ids[1][0] };
  const names = ids.flat();
  const example = names.length > 2 ? `${names.slice(0, -1).join(":")},${names.at(-1)}` : "firm,year";
  throw new UsageError("bad-option", `panel takes a unit and then a time, as in "${example}".`);
}

export function requirePanel(expressions: readonly Expression[], panel: PanelColumns | undefined): void {
  const lagged = panel ? undefined : expressions.find(hasLag);
  if (!lagged) return;
  throw new UsageError(
    "missing-option",
    `${lagged.label} needs to know the unit and the time. Name their columns in the option panel, as in --panel firm,year.`,
  );
}

export function parseSubset(source: unknown, scope: Scope): Expression | undefined {
  if (source === undefined) return undefined;
  if (typeof source !== "string")
    throw new UsageError("bad-option", 'subset must be one condition, as text, such as "year >= 1990 & age < 65".');
  const condition = scope.has(source) ? columnExpression(source) : parseCondition(source, scope);
  if (columnsIn(condition).length === 0) throw new UsageError("bad-option", `The subset ${source} names no column.`);
  for (const name of columnsIn(condition)) scope.mention?.(name);
  return condition;
}

function parseCondition(source: string, { has, names }: Scope): Expression {
  const tokens = new Tokens(source, has);
  const condition = parseArithmetic(tokens);
  if (tokens.next.kind !== "end") tokens.fail('expected "&", "|" or another operator');
  for (const name of columnsIn(condition)) if (!has(name)) throw unknownColumn(name, names);
  return condition;
}
