// The functions of expressions, and their arguments.
import { indices } from "../arrays.js";
import { suggestion } from "../errors.js";
import { requireColumns } from "../limits.js";
import { binary, type Expression, FUNCTIONS, type Logic } from "./arithmetic.js";
import type { Tokens } from "./tokens.js";

/** The least and the most arguments. */
const LOGIC: Record<Exclude<Logic, "&" | "|">, [number, number]> = {
  "is.na": [1, 1],
  "is.finite": [1, 1],
  ifelse: [3, 3],
  pmin: [2, Number.POSITIVE_INFINITY],
  pmax: [2, Number.POSITIVE_INFINITY],
};

const PANEL_FUNCTIONS = ["lag", "lead", "diff"];

/** Stata's and fixest's names, which can mean one thing only. */
const ALIASES = new Map(
  Object.entries({ ln: "log", l: "lag", f: "lead", d: "diff", if_else: "ifelse", fifelse: "ifelse" }),
);

/** Each difference doubles the work. */
const MOST_NESTED_DIFFERENCES = 6;

/**
 * After the opening bracket. A range of lags gives one expression for each, and anything else gives one. `others` are
 * further functions allowed here, for the suggestion.
 */
export function parseCall(
  tokens: Tokens,
  typed: string,
  start: number,
  parseArgument: (tokens: Tokens) => Expression,
  others: readonly string[] = [],
): Expression[] {
  const name = ALIASES.get(typed) ?? typed;
  const known = [...Object.keys(FUNCTIONS), ...Object.keys(LOGIC), ...PANEL_FUNCTIONS];
  if (!known.includes(name)) {
    const hint =
      name === "factor" || name === "poly"
        ? ` Put it outermost, as in factor(lag(x)).`
        : name === "min" || name === "max"
          ? ` For each row's ${name}imum of several values, write p${name}(a, b).`
          : suggestion(name, [...known, ...others], 30);
    tokens.fail(`there is no function "${name}" here.${hint}`, start);
  }
  const argument = parseArgument(tokens);
  if (PANEL_FUNCTIONS.includes(name)) return parseLags(tokens, name, argument, start);
  if (Object.hasOwn(FUNCTIONS, name)) {
    tokens.expect(")");
    return [{ kind: "call", callee: name as keyof typeof FUNCTIONS, argument, label: `${name}(${argument.label})` }];
  }
  const callee = name as keyof typeof LOGIC;
  const [least, most] = LOGIC[callee];
  const operands = [argument];
  let skipsMissing = false;
  while (tokens.accept(",")) {
    if (most > least && tokens.acceptArgumentName("na.rm")) {
      if (!/^(T|TRUE|F|FALSE)$/.test(tokens.next.value)) tokens.fail("expected TRUE or FALSE");
      skipsMissing = tokens.take().value.startsWith("T");
    } else operands.push(parseArgument(tokens));
  }
  tokens.expect(")");
  if (operands.length < least || operands.length > most)
    tokens.fail(`${name} takes ${least}${most > least ? " or more" : ""}, not ${operands.length} arguments`, start);
  const label = `${name}(${operands.map(({ label }) => label).join(", ")}${skipsMissing ? ", na.rm = TRUE" : ""})`;
  return [{ kind: "logic", callee, operands, skipsMissing, label }];
}

/** As in fixest: lead(x, k) is lag(x, −k), and diff(x, k) is x − lag(x, k). */
function parseLags(tokens: Tokens, name: string, argument: Expression, start: number): Expression[] {
  const counts = tokens.accept(",") ? parsePeriods(tokens) : undefined;
  tokens.expect(")");
  if (name === "diff" && argument.label.split("diff(").length > MOST_NESTED_DIFFERENCES)
    tokens.fail(`a difference can hold at most ${MOST_NESTED_DIFFERENCES - 1} others`, start);
  return (counts ?? [1]).map((count) => {
    const label = `${name}(${argument.label}${counts ? `, ${count}` : ""})`;
    const periods = name === "lead" ? -count : count;
    const lagged: Expression = periods === 0 ? { ...argument, label } : { kind: "lag", argument, periods, label };
    return name === "diff" ? binary(argument, "-", lagged, label) : lagged;
  });
}

/** 2, 1:3, -2:2 or c(1, 4). */
function parsePeriods(tokens: Tokens): number[] {
  tokens.acceptArgumentName("k", "n", "lag", "lead");
  const isList = tokens.next.value === "c";
  if (isList) {
    tokens.take();
    tokens.expect("(");
  }
  let counts: number[] = [];
  do {
    const problem = "expected a whole number of periods, or a range such as 1:3";
    const { start } = tokens.next;
    const [from, to] = parseRange(tokens, problem);
    if (!Number.isSafeInteger(from)) tokens.fail(problem, start);
    const length = Math.abs(to - from) + 1;
    requireColumns(counts.length + length, "The lags");
    counts = counts.concat(indices(length).map((step) => from + Math.sign(to - from) * step));
  } while (isList && tokens.accept(","));
  if (isList) tokens.expect(")");
  return counts;
}

/** The two ends of `from:to`, which are whole numbers, or one number twice. */
export function parseRange(tokens: Tokens, problem: string): [from: number, to: number] {
  const parseNumber = (): number => {
    const sign = tokens.accept("-", "+") === "-" ? -1 : 1;
    if (tokens.next.kind !== "number") tokens.fail(problem);
    return sign * Number(tokens.take().value);
  };
  const { start } = tokens.next;
  const from = parseNumber();
  if (!tokens.accept(":")) return [from, from];
  const to = parseNumber();
  if (![from, to].every(Number.isSafeInteger)) tokens.fail("a range runs between whole numbers", start);
  return [from, to];
}
