import { cached } from "../arrays.js";
import { UsageError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { unknownColumn } from "../table/table.js";
import { addTerms, interact, power, removeTerms, type Term, type TermSet, termSet, type Variable } from "./algebra.js";
import { columnExpression, columnsIn, hasLag } from "./arithmetic.js";
import { type Minus, reportUnmatchedMinus } from "./minus.js";
import { keyOf } from "./monomial.js";
import { parseArithmetic } from "./parse-arithmetic.js";
import { parseCall } from "./parse-call.js";
import type { Scope } from "./scope.js";
import { type Token, Tokens } from "./tokens.js";

const NO_NUMBERS = "a number is no term. Write arithmetic as I(100 * a), and put backquotes round a numeric name";

/** Terms in R's notation, or a list of them to be added up. A column's exact name needs no backquotes. */
export type Terms = string | readonly string[];

const TERM_FUNCTIONS = ["factor", "poly", "starts_with", "columns"];

/** Main effects first, then pairs, and so on. Nothing here is ever run as JavaScript. */
export function parseTerms(terms: Terms, scope: Scope): Term[] {
  const parser = new Parser(scope);
  const all: TermSet = new Map();
  for (const source of typeof terms === "string" ? [terms] : terms) parser.parse(source, all);
  return [...all.values()].sort((a, b) => a.length - b.length).map((term) => term.map((id) => parser.variables[id]));
}

export function columnsOfTerms(terms: readonly Term[]): string[] {
  const variables = new Set(terms.flat());
  return [...new Set([...variables].flatMap(({ expression }) => columnsIn(expression)))];
}

class Parser {
  readonly variables: Variable[] = [];
  private readonly ids = new Map<string, number>();
  private readonly scope: Scope;
  /** Says of each `.`, `starts_with()` and `columns()` so far whether it reaches a column. */
  private readonly selectors: ((name: string) => boolean)[] = [];

  constructor(scope: Scope) {
    this.scope = scope;
  }

  /** Goes on from the `terms` so far, so that a minus reaches those of an earlier text. */
  parse(source: string, terms: TermSet): TermSet {
    if (source !== "." && this.scope.has(source)) return addTerms(terms, this.columns([source]));
    const tokens = new Tokens(source, this.scope.has);
    if (tokens.next.kind === "end") return terms;
    this.sum(tokens, terms);
    if (tokens.next.value === ",") tokens.fail('join terms with "+", not with commas');
    if (tokens.next.value === "/") tokens.fail("write a ratio as I(a / b)");
    if ((tokens.next.kind as string) !== "end")
      tokens.fail('expected "+" or another operator. Put backquotes round a name with spaces');
    return terms;
  }

  private sum(tokens: Tokens, terms: TermSet = new Map()): TermSet {
    let left = tokens.next.start;
    let at = left;
    for (let sign: string | undefined = tokens.accept("+", "-") ?? "+"; sign; sign = tokens.accept("+", "-")) {
      const { start } = tokens.next;
      if (tokens.next.kind === "number") {
        if (sign === "-" || tokens.next.value !== "1") {
          tokens.fail(`the intercept is always in, and ${NO_NUMBERS}`);
        }
        tokens.take();
      } else if (sign === "+") addTerms(terms, this.crossing(tokens));
      else this.subtract(tokens, terms, { left, at });
      [left, at] = [start, tokens.next.start];
    }
    return terms;
  }

  private subtract(tokens: Tokens, terms: TermSet, minus: Minus): void {
    const selectors = [...this.selectors];
    const unwanted = this.crossing(tokens);
    this.selectors.length = selectors.length;
    if (removeTerms(terms, unwanted)) return;
    // A selector has already left out the columns that are used elsewhere, and naming them again does no harm.
    const names = [...unwanted.values()].flat().flatMap((id) => columnsIn(this.variables[id].expression));
    if (selectors.length > 0 && names.every((name) => selectors.some((reaches) => reaches(name)))) return;
    reportUnmatchedMinus(tokens, minus, this.scope);
  }

  private crossing(tokens: Tokens): TermSet {
    const first = tokens.next;
    const terms = this.interaction(tokens);
    this.warnOfWildcard(tokens, first);
    while (tokens.accept("*")) {
      const right = this.interaction(tokens);
      const products = interact(terms, right);
      addTerms(addTerms(terms, right), products);
    }
    return terms;
  }

  /** In Stata, `age* educ` is a list of the columns that start with age, and educ. */
  private warnOfWildcard({ source }: Tokens, { value, start }: Token): void {
    if (!source.startsWith(`${value}* `, start)) return;
    if (!this.scope.names.some((name) => name !== value && name.startsWith(value))) return;
    const message = `The star in "${value}* " makes an interaction. For every column that starts so, write starts_with(${value}).`;
    this.scope.warn?.({ code: "star-is-interaction", message });
  }

  private interaction(tokens: Tokens): TermSet {
    let terms = this.power(tokens);
    while (tokens.accept(":")) terms = interact(terms, this.power(tokens));
    return terms;
  }

  private power(tokens: Tokens): TermSet {
    const { kind, value, start } = tokens.next;
    const terms = this.atom(tokens);
    if (!tokens.accept("^")) return terms;
    // R reads a^2 as a alone, which is never what was meant.
    if (kind !== "symbol" && value !== "." && value !== "starts_with" && value !== "columns")
      tokens.fail("write a power of one variable as I(a^2)", start);
    return power(terms, wholeNumber(tokens, Number.MAX_SAFE_INTEGER));
  }

  private atom(tokens: Tokens): TermSet {
    if (tokens.accept("(")) {
      const terms = tokens.nested(() => this.sum(tokens));
      tokens.expect(")");
      return terms;
    }
    const { kind, value, start } = tokens.next;
    if (kind === "number") tokens.fail(NO_NUMBERS);
    if (kind !== "name" && kind !== "quoted") tokens.fail("expected a column or a function");
    tokens.take();
    if (kind === "name" && value === ".") return this.unused(tokens, "", start);
    return kind === "name" && tokens.accept("(") ? this.call(tokens, value, start) : this.columns([value]);
  }

  private call(tokens: Tokens, name: string, start: number): TermSet {
    if (name === "starts_with") {
      if (tokens.next.kind === "symbol" || tokens.next.kind === "end") tokens.fail("expected a prefix");
      const prefix = tokens.take().value;
      tokens.expect(")");
      return this.unused(tokens, prefix, start);
    }
    if (name === "columns") return this.range(tokens);
    if (!TERM_FUNCTIONS.includes(name)) {
      const calls = parseCall(tokens, name, start, parseArithmetic, TERM_FUNCTIONS);
      return this.terms(calls.map((expression) => ({ kind: "plain", label: expression.label, expression })));
    }
    const expression = parseArithmetic(tokens);
    if (name === "poly") tokens.expect(",");
    const degree = name === "poly" ? wholeNumber(tokens, LIMITS.degree) : undefined;
    tokens.expect(")");
    return this.terms([
      degree
        ? { kind: "poly", label: `poly(${expression.label}, ${degree})`, expression, degree }
        : { kind: "factor", label: `factor(${expression.label})`, expression },
    ]);
  }

  private unused(tokens: Tokens, prefix: string, start: number): TermSet {
    if (!this.scope.unused) return tokens.fail("name the columns here one by one", start);
    const names = this.scope.unused(prefix);
    this.selectors.push((name) => name.startsWith(prefix));
    if (names.length === 0 && prefix !== "")
      throw new UsageError("unknown-column", `No unused column starts with "${prefix}".`);
    return this.columns(names);
  }

  /** columns(first, last), in the table's order. */
  private range(tokens: Tokens): TermSet {
    const { names, has, mention, skips } = this.scope;
    const { start } = tokens.next;
    const [first, last] = [",", ")"].map((closing) => {
      if (tokens.next.kind === "symbol" || tokens.next.kind === "end") tokens.fail("expected a column");
      const name = tokens.take().value;
      if (!has(name)) throw unknownColumn(name, names);
      tokens.expect(closing);
      mention?.(name);
      return names.indexOf(name);
    });
    if (first > last) tokens.fail(`"${names[last]}" comes before "${names[first]}" in the table. Swap them`, start);
    const range = new Set(names.slice(first, last + 1));
    this.selectors.push((name) => range.has(name));
    return this.columns([...range].filter((name) => !skips?.(name)));
  }

  private columns(names: readonly string[]): TermSet {
    return this.terms(names.map((name) => ({ kind: "plain", label: name, expression: columnExpression(name) })));
  }

  private terms(variables: readonly Variable[]): TermSet {
    return termSet(variables.map((variable) => [this.identify(variable)]));
  }

  private identify(variable: Variable): number {
    const { kind, expression, label } = variable;
    // A column may be named "log(x)", and is then not the function. And lag(x) is lag(x, 1), as lag(x, 0) is x.
    const isPlain = kind === "plain";
    const key =
      isPlain && expression.kind === "column"
        ? `\`${expression.name}`
        : isPlain && hasLag(expression)
          ? keyOf(expression)
          : label;
    return cached(this.ids, key, () => {
      for (const name of columnsIn(variable.expression)) {
        if (!this.scope.has(name)) throw unknownColumn(name, this.scope.names);
        this.scope.mention?.(name);
      }
      return this.variables.push(variable) - 1;
    });
  }
}

function wholeNumber(tokens: Tokens, most: number): number {
  const value = tokens.next.kind === "number" ? Number(tokens.next.value) : Number.NaN;
  if (!(Number.isInteger(value) && value >= 1)) tokens.fail("expected a whole number, 1 or more");
  if (value > most) tokens.fail(`the most allowed here is ${most}`);
  tokens.take();
  return value;
}
