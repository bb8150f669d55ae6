// The expressions inside log(), I() and the like, and in a subset.
import { quoteName } from "./tokens.js";

export const FUNCTIONS = {
  I: (x: number): number => x,
  abs: Math.abs,
  asinh: Math.asinh,
  exp: Math.exp,
  floor: Math.floor,
  log: Math.log,
  log10: Math.log10,
  log1p: Math.log1p,
  log2: Math.log2,
  sqrt: Math.sqrt,
} as const;

export const OPERATORS = {
  "+": (a: number, b: number): number => a + b,
  "-": (a: number, b: number): number => a - b,
  "*": (a: number, b: number): number => a * b,
  "/": (a: number, b: number): number => a / b,
  "^": (a: number, b: number): number => a ** b,
  "%%": (a: number, b: number): number => a - b * Math.floor(a / b),
  "<": (a: number, b: number): number => Number(a < b),
  "<=": (a: number, b: number): number => Number(a <= b),
  ">": (a: number, b: number): number => Number(a > b),
  ">=": (a: number, b: number): number => Number(a >= b),
  "==": (a: number, b: number): number => Number(a === b),
  "!=": (a: number, b: number): number => Number(a !== b),
} as const;

export type Operator = keyof typeof OPERATORS;

export const COMPARISONS: readonly Operator[] = ["<", "<=", ">", ">=", "==", "!="];

/** What can have a value though an operand is missing. `pmin` and `pmax` do only with `skipsMissing`. */
export type Logic = "&" | "|" | "is.na" | "is.finite" | "ifelse" | "pmin" | "pmax";

/** `label` is the expression spelt one way, whatever spaces it was typed with. */
export type Expression = { label: string } & (
  | { kind: "column"; name: string }
  | { kind: "number"; value: number }
  | { kind: "quoted"; argument: Expression; operator: Operator; text: string }
  | { kind: "member"; argument: Expression; texts: string[]; ranges: [low: number, high: number][] }
  | { kind: "call"; callee: keyof typeof FUNCTIONS; argument: Expression }
  | { kind: "lag"; argument: Expression; periods: number }
  | { kind: "logic"; callee: Logic; operands: Expression[]; skipsMissing?: boolean }
  | { kind: "chain"; first: Expression; steps: { operator: Operator; operand: Expression }[] }
);

export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { kind: Kind };

export function columnExpression(name: string): Expression {
  return { kind: "column", name, label: quoteName(name) };
}

export function numberExpression(value: number, label = String(value)): Expression {
  return { kind: "number", value, label };
}

export function binary(first: Expression, operator: Operator, operand: Expression, label: string): Expression {
  return { kind: "chain", first, steps: [{ operator, operand }], label };
}

export function operandsOf(expression: Expression): Expression[] {
  if (expression.kind === "chain") return [expression.first, ...expression.steps.map(({ operand }) => operand)];
  if (expression.kind === "logic") return expression.operands;
  return "argument" in expression ? [expression.argument] : [];
}

export function columnsIn(expression: Expression): string[] {
  return expression.kind === "column" ? [expression.name] : operandsOf(expression).flatMap(columnsIn);
}

export function hasLag(expression: Expression): boolean {
  return expression.kind === "lag" || operandsOf(expression).some(hasLag);
}

/** Whether it is missing in just the rows that miss one of its columns, so that it need not be computed to find them. */
export function followsItsColumns(expression: Expression): boolean {
  if (["lag", "logic", "member"].includes(expression.kind)) return false;
  if (expression.kind === "number") return !Number.isNaN(expression.value);
  return operandsOf(expression).every(followsItsColumns);
}

/** Whether it is a column, as it stands or at another time. Only these can hold text or dates. */
export function isStoredColumn(expression: Expression): boolean {
  return expression.kind === "lag" ? isStoredColumn(expression.argument) : expression.kind === "column";
}
