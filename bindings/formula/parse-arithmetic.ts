// The grammar of expressions, with R's precedence: | & ! comparisons + - * / %% %in% signs ^, loosest first.
import { daysOf } from "../table/dates.js";
import {
  binary,
  COMPARISONS,
  columnExpression,
  type Expression,
  isStoredColumn,
  numberExpression,
  type Operator,
} from "./arithmetic.js";
import { parseCall, parseRange } from "./parse-call.js";
import type { Token, Tokens } from "./tokens.js";

const CHAINS: readonly (readonly Operator[])[] = [COMPARISONS, ["+", "-"], ["*", "/"], ["%%"]];

const MIRRORED: Partial<Record<Operator, Operator>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** A column of the same name comes first. */
const CONSTANTS = new Map([
  ["TRUE", 1],
  ["FALSE", 0],
  ["NA", Number.NaN],
]);

export function parseArithmetic(tokens: Tokens): Expression {
  return parseJoined(tokens, "|", () => parseJoined(tokens, "&", () => parseChain(tokens, 0)));
}

function parseJoined(tokens: Tokens, callee: "&" | "|", parseOperand: () => Expression): Expression {
  const operands = [parseOperand()];
  while (tokens.accept(callee, callee + callee)) operands.push(parseOperand());
  if (operands.length === 1) return operands[0];
  return { kind: "logic", callee, operands, label: operands.map(({ label }) => label).join(` ${callee} `) };
}

function parseChain(tokens: Tokens, level: number): Expression {
  if (level === CHAINS.length) return tokens.nested(() => parseSigned(tokens));
  const compares = level === 0;
  if (compares && tokens.next.kind === "text") return parseTextFirst(tokens);
  let first = parseChain(tokens, level + 1);
  const steps: { operator: Operator; operand: Expression }[] = [];
  for (let operator = tokens.accept(...CHAINS[level]); operator; operator = tokens.accept(...CHAINS[level])) {
    const { kind, start } = tokens.next;
    if (kind === "text" && isStoredColumn(first) && steps.length === 0)
      first = withText(tokens, first, operator, tokens.take());
    else {
      const operand = parseChain(tokens, level + 1);
      if (compares && operand.kind === "number" && Number.isNaN(operand.value))
        tokens.fail(
          `a comparison with NA is always missing. Write is.na(${first.label}) or !is.na(${first.label})`,
          start,
        );
      steps.push({ operator, operand });
    }
    if (compares) requireOneComparison(tokens);
  }
  const label = first.label + steps.map(({ operator, operand }) => ` ${operator} ${operand.label}`).join("");
  const chain: Expression = steps.length === 0 ? first : { kind: "chain", first, steps, label };
  return level === CHAINS.length - 1 && tokens.accept("%in%") ? parseMembers(tokens, chain) : chain;
}

/** From the left, 18 <= age <= 65 would compare a 0 or a 1 with 65. */
function requireOneComparison(tokens: Tokens): void {
  const { start } = tokens.next;
  if (tokens.accept(...COMPARISONS))
    tokens.fail("comparisons cannot be chained. Join them with &, as in I(18 <= age & age <= 65)", start);
}

/** What follows %in%: c("a", "b"), c(1, 5:8), 1990:1995 or one value. */
function parseMembers(tokens: Tokens, argument: Expression): Expression {
  const isList = tokens.next.kind === "name" && tokens.next.value === "c";
  if (isList) {
    tokens.take();
    tokens.expect("(");
  }
  const [texts, ranges, labels]: [string[], [number, number][], string[]] = [[], [], []];
  do {
    if (tokens.next.kind === "text") {
      if (!isStoredColumn(argument)) tokens.fail("text in quotes can only be compared with a column");
      texts.push(tokens.take().value);
      labels.push(`"${texts.at(-1)}"`);
    } else {
      if (tokens.next.value === "NA") tokens.fail(`test for missing values apart, with is.na(${argument.label})`);
      const [from, to] = parseRange(tokens, 'expected numbers or quoted texts, as in c(1, 5:8) or c("a", "b")');
      ranges.push([Math.min(from, to), Math.max(from, to)]);
      labels.push(from === to ? `${from}` : `${from}:${to}`);
    }
  } while (isList && tokens.accept(","));
  if (isList) tokens.expect(")");
  const label = `${argument.label} %in% ${isList ? `c(${labels.join(", ")})` : labels[0]}`;
  return { kind: "member", argument, texts, ranges, label };
}

/** "2020-03-01" <= date */
function parseTextFirst(tokens: Tokens): Expression {
  const text = tokens.take();
  const operator = tokens.accept(...COMPARISONS);
  const column = operator && parseChain(tokens, 1);
  if (!operator || !column || !isStoredColumn(column))
    return tokens.fail("text in quotes can only be compared with a column. Names take backquotes", text.start);
  requireOneComparison(tokens);
  return withText(tokens, column, MIRRORED[operator] ?? operator, text);
}

function withText(tokens: Tokens, argument: Expression, operator: Operator, { value: text, start }: Token): Expression {
  if (operator !== "==" && operator !== "!=") {
    if (operator !== "-" && !MIRRORED[operator]) tokens.fail(`text in quotes cannot follow "${operator}"`, start);
    if (Number.isNaN(daysOf(text)))
      tokens.fail(
        `only a date can be quoted after "${operator}", and "${text}" is none. Write it as "2020-03-01"`,
        start,
      );
  }
  return { kind: "quoted", argument, operator, text, label: `${argument.label} ${operator} "${text}"` };
}

function parseSigned(tokens: Tokens): Expression {
  const parseOperand = (): Expression => parseChain(tokens, CHAINS.length);
  const sign = tokens.accept("+", "-", "!");
  if (sign === "+") return parseOperand();
  if (sign) {
    // As in R, !a == b is !(a == b).
    const operand = sign === "!" ? parseChain(tokens, 0) : parseOperand();
    return binary(numberExpression(0), sign === "!" ? "==" : "-", operand, sign + operand.label);
  }
  const base = parseAtom(tokens);
  if (!tokens.accept("^")) return base;
  const operand = parseOperand();
  return binary(base, "^", operand, `${base.label}^${operand.label}`);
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
  if (kind === "number") return numberExpression(Number(value), value);
  if (kind === "quoted") return columnExpression(value);
  if (tokens.accept("(")) {
    const [call, ...more] = parseCall(tokens, value, start, parseArithmetic);
    if (more.length > 0)
      tokens.fail("a range of lags is a term of its own. Put it outermost, as in lag(log(x), 1:3)", start);
    return call;
  }
  const constant = tokens.isColumn(value) ? undefined : CONSTANTS.get(value);
  return constant === undefined ? columnExpression(value) : numberExpression(constant, value);
}
