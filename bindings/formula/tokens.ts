import { LimitError, UsageError } from "../errors.js";
import { LIMITS } from "../limits.js";

export interface Token {
  kind: "name" | "quoted" | "text" | "number" | "symbol" | "end";
  value: string;
  start: number;
}

const PATTERNS: [Token["kind"], RegExp][] = [
  ["number", /((?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)(?![\p{L}\p{N}_.])/uy],
  ["name", /([\p{L}\p{M}\p{N}_.]+)/uy],
  ["quoted", /`([^`\\]*(?:\\.[^`\\]*)*)`/sy],
  ["text", /"([^"]*)"/y],
  ["text", /'([^']*)'/y],
  ["symbol", /([<>=!]=|[-+*/:^(),<>])/y],
];

/** Digits that would pass for a subtraction or a division: 2020-03-01, 2020/3/1, 01/03/2020 or 2020-03. */
const BARE_DATE =
  /(?:(?:1[5-9]|2[01])\d\d([-/])\d\d?\1\d\d?|(?:1[5-9]|2[01])\d\d *- *[01]\d *- *[0-3]\d|\d\d?([-/])\d\d?\2(?:1[5-9]|2[01])\d\d|(?:1[5-9]|2[01])\d\d-(?:0[1-9]|1[0-2]))(?![\d.])/y;

/** Inside backquotes, as in R. Any other backslash stands for itself. */
const ESCAPES: Record<string, string> = { "`": "\\`", "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const UNESCAPES = Object.fromEntries(Object.entries(ESCAPES).map(([character, spelt]) => [spelt, character]));

/** A name as terms must spell it. */
export function quoteName(name: string): string {
  return /^(?:[\p{L}_]|\.[\p{L}_.])[\p{L}\p{M}\p{N}_.]*$/u.test(name)
    ? name
    : `\`${name.replace(/[`\\\n\r\t]/g, (character) => ESCAPES[character])}\``;
}

/** The tokens of some terms, read one at a time. */
export class Tokens {
  next: Token;
  readonly source: string;
  private position = 0;
  private depth = 0;

  constructor(source: string) {
    this.source = source;
    this.next = this.scan();
  }

  take(): Token {
    const token = this.next;
    this.next = this.scan();
    return token;
  }

  /** Takes the next token if it is one of these symbols. */
  accept<Symbol extends string>(...symbols: readonly Symbol[]): Symbol | undefined {
    const found = this.next.kind === "symbol" && symbols.includes(this.next.value as Symbol);
    return found ? (this.take().value as Symbol) : undefined;
  }

  expect(symbol: string): void {
    if (!this.accept(symbol)) this.fail(`expected "${symbol}"`);
  }

  /** Parses one level deeper, and refuses nesting that could overflow the stack. */
  nested<Result>(parse: () => Result): Result {
    if (++this.depth > LIMITS.nesting) {
      throw new LimitError("too-deep", `The terms nest more than ${LIMITS.nesting} levels deep. Use fewer brackets.`);
    }
    const result = parse();
    this.depth--;
    return result;
  }

  fail(problem: string, start = this.next.start): never {
    const rest = this.source.slice(start, start + 20);
    const where = rest === "" ? "at the end" : `at character ${start + 1} ("${rest}")`;
    const shown = this.source.length > 80 ? `${this.source.slice(0, 77)}...` : this.source;
    throw new UsageError("bad-terms", `Cannot read the terms "${shown}" ${where}: ${problem}`.replace(/[^.?]$/, "$&."));
  }

  private scan(): Token {
    while (/\s/.test(this.source.charAt(this.position))) this.position++;
    const start = this.position;
    if (start === this.source.length) return { kind: "end", value: "", start };
    BARE_DATE.lastIndex = start;
    const [date] = BARE_DATE.exec(this.source) ?? [];
    if (date) {
      const example = /^\d{4}-\d\d(-\d\d)?$/.test(date) ? date : "2020-03-01";
      this.fail(`${date} looks like a date. Write a date in quotes, year first, as in I(date >= "${example}")`, start);
    }
    for (const [kind, pattern] of PATTERNS) {
      pattern.lastIndex = start;
      const match = pattern.exec(this.source);
      if (!match) continue;
      this.position = pattern.lastIndex;
      const value = kind === "quoted" ? match[1].replace(/\\[`\\nrt]/g, (spelt) => UNESCAPES[spelt]) : match[1];
      return { kind, value, start };
    }
    const isQuote = "`'\"".includes(this.source[start]);
    return this.fail(
      isQuote ? "the quote is never closed" : "unexpected character. Put backquotes round an odd name",
      start,
    );
  }
}
