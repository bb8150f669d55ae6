// The arithmetic inside log(), I() and the like.
import { suggestion } from "../errors.js";
import { daysOf } from "./dates.js";
import { quoteName, type Token, type Tokens } from "./tokens.js";

export const FUNCTIONS = {
  I: (x: number): number => x,
  abs: Math.abs,
  asinh: Math.asinh,
  exp: Math.exp,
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
  "<": (a: number, b: number): number => Number(a < b),
  "<=": (a: number, b: number): number => Number(a <= b),
  ">": (a: number, b: number): number => Number(a > b),
  ">=": (a: number, b: number): number => Number(a >= b),
  "==": (a: number, b: number): number => Number(a === b),
  "!=": (a: number, b: number): number => Number(a !== b),
} as const;

type Operator = keyof typeof OPERATORS;

/** `label` is the expression spelt one way, whatever spaces it was typed with. */
export type Expression = { label: string } & (
  | { kind: "column"; name: string }
  | { kind: "number"; value: number }
  | { kind: "quoted"; name: string; operator: Operator; text: string }
  | { kind: "call"; callee: keyof typeof FUNCTIONS; argument: Expression }
  | { kind: "chain"; first: Expression; steps: { operator: Operator; operand: Expression }[] }
);

/** Loosest first. */
const PRECEDENCE: readonly (readonly Operator[])[] = [
  ["<", "<=", ">", ">=", "==", "!="],
  ["+", "-"],
  ["*", "/"],
];

const MIRRORED: Partial<Record<Operator, Operator>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

export function columnExpression(name: string): Expression {
  return { kind: "column", name, label: quoteName(name) };
}

export function columnsIn(expression: Expression): string[] {
  switch (expression.kind) {
    case "number":
      return [];
    case "call":
      return columnsIn(expression.argument);
    case "chain":
      return [expression.first, ...expression.steps.map(({ operand }) => operand)].flatMap(columnsIn);
    default:
      return [expression.name];
  }
}

export function parseArithmetic(tokens: Tokens, level = 0): Expression {
  if (level === PRECEDENCE.length) return tokens.nested(() => parseSigned(tokens));
  const compares = level === 0;
  if (compares && tokens.next.kind === "text") return parseTextFirst(tokens);
  let first = parseArithmetic(tokens, level + 1);
  const steps: { operator: Operator; operand: Expression }[] = [];
  for (let operator = tokens.accept(...PRECEDENCE[level]); operator; operator = tokens.accept(...PRECEDENCE[level])) {
    if (tokens.next.kind === "text" && first.kind === "column" && steps.length === 0)
      first = withText(tokens, first, operator, tokens.take());
    else steps.push({ operator, operand: parseArithmetic(tokens, level + 1) });
    if (compares) requireOneComparison(tokens);
  }
  if (steps.length === 0) return first;
  const label = first.label + steps.map(({ operator, operand }) => ` ${operator} ${operand.label}`).join("");
  return { kind: "chain", first, steps, label };
}

/** From the left, 18 <= age <= 65 would compare a 0 or a 1 with 65. */
function requireOneComparison(tokens: Tokens): void {
  const { start } = tokens.next;
  if (tokens.accept(...PRECEDENCE[0]))
    tokens.fail("comparisons cannot be chained. Multiply them, as in I((18 <= age) * (age <= 65))", start);
}

/** "2020-03-01" <= date */
function parseTextFirst(tokens: Tokens): Expression {
  const text = tokens.take();
  const operator = tokens.accept(...PRECEDENCE[0]);
  const column = operator && parseArithmetic(tokens, 1);
  if (!operator || column?.kind !== "column")
    return tokens.fail("text in quotes can only be compared with a column. Names take backquotes", text.start);
  requireOneComparison(tokens);
  return withText(tokens, column, MIRRORED[operator] ?? operator, text);
}

function withText(
  tokens: Tokens,
  { name, label }: Expression & { kind: "column" },
  operator: Operator,
  { value: text, start }: Token,
): Expression {
  if (operator !== "==" && operator !== "!=") {
    if (operator !== "-" && !MIRRORED[operator]) tokens.fail(`text in quotes cannot follow "${operator}"`, start);
    if (Number.isNaN(daysOf(text)))
      tokens.fail(
        `only a date can be quoted after "${operator}", and "${text}" is none. Write it as "2020-03-01"`,
        start,
      );
  }
  return { kind: "quoted", name, operator, text, label: `${label} ${operator} "${text}"` };
}

function parseSigned(tokens: Tokens): Expression {
  const parseOperand = (): Expression => parseArithmetic(tokens, PRECEDENCE.length);
  if (tokens.accept("+")) return parseOperand();
  if (tokens.accept("-")) {
    const operand = parseOperand();
    const zero: Expression = { kind: "number", value: 0, label: "0" };
    return { kind: "chain", first: zero, steps: [{ operator: "-", operand }], label: `-${operand.label}` };
  }
  const base = parseAtom(tokens);
  if (!tokens.accept("^")) return base;
  const operand = parseOperand();
  return { kind: "chain", first: base, steps: [{ operator: "^", operand }], label: `${base.label}^${operand.label}` };
}

function parseAtom(tokens: Tokens): Expression {
  if (tokens.accept("(")) {
    const inner = parseArithmetic(tokens);
    tokens.expect(")");
    return { ...inner, label: `(${inner.label})` };
  }
  const { kind, value, start } = tokens.next;
  if (kind !== "number" && kind !== "name" && kind !== "quoted") tokens.fail("expected a column or a number");
  tokens.take();
  if (kind === "number") return { kind, value: Number(value), label: value };
  return kind === "name" && tokens.accept("(") ? parseCall(tokens, value, start) : columnExpression(value);
}

/** After the opening bracket. `others` are further functions allowed here, for the suggestion. */
export function parseCall(tokens: Tokens, name: string, start: number, others: readonly string[] = []): Expression {
  if (!Object.hasOwn(FUNCTIONS, name)) {
    tokens.fail(
      `there is no function "${name}" here.${suggestion(name, [...Object.keys(FUNCTIONS), ...others])}`,
      start,
    );
  }
  const argument = parseArithmetic(tokens);
  tokens.expect(")");
  return { kind: "call", callee: name as keyof typeof FUNCTIONS, argument, label: `${name}(${argument.label})` };
}
