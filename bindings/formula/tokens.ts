import { LimitError, UsageError } from "../errors.js";
import { LIMITS } from "../limits.js";
import { LETTERS } from "../table/characters.js";

export interface Token {
  kind: "name" | "quoted" | "text" | "number" | "symbol" | "end";
  value: string;
  start: number;
}

export const NAME_CHARACTER = `[${LETTERS}0-9_.]`;
const PLAIN_NAME = new RegExp(`^(?![0-9]|[.][0-9]|[.]$)${NAME_CHARACTER}+$`);

const PATTERNS: [Token["kind"], RegExp][] = [
  ["number", new RegExp(String.raw`((?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)(?!${NAME_CHARACTER})`, "y")],
  ["name", new RegExp(`(${NAME_CHARACTER}+)`, "y")],
  ["quoted", /`([^`\\]*(?:\\.[^`\\]*)*)`/sy],
  ["text", /"([^"]*)"/y],
  ["text", /'([^']*)'/y],
  ["symbol", /([<>=!]=|%in%|%%|&&|\|\||[-+*/:^(),<>&|!=])/y],
];

/** Digits that would pass for a subtraction or a division: 2020-03-01, 2020/3/1, 01/03/2020 or 2020-03. */
const BARE_DATE =
  /(?:(?:1[5-9]|2[01])\d\d([-/])\d\d?\1\d\d?|(?:1[5-9]|2[01])\d\d *- *[01]\d *- *[0-3]\d|\d\d?([-/])\d\d?\2(?:1[5-9]|2[01])\d\d|(?:1[5-9]|2[01])\d\d-(?:0[1-9]|1[0-2]))(?![\d.])/y;

/** Inside backquotes, as in R. Any other backslash stands for itself. */
const ESCAPES: Record<string, string> = { "`": "\\`", "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const UNESCAPES = Object.fromEntries(Object.entries(ESCAPES).map(([character, spelt]) => [spelt, character]));

/** A name as terms must spell it. */
export function quoteName(name: string): string {
  return PLAIN_NAME.test(name) ? name : `\`${name.replace(/[`\\\n\r\t]/g, (character) => ESCAPES[character])}\``;
}

/** The tokens of some terms, read one at a time. */
export class Tokens {
  next: Token;
  readonly source: string;
  readonly isColumn: (name: string) => boolean;
  private position = 0;
  private depth = 0;

  constructor(source: string, isColumn: (name: string) => boolean = () => false) {
    this.isColumn = isColumn;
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

  /** Takes `name =`, if one of these names comes next in that way. */
  acceptArgumentName(...names: readonly string[]): boolean {
    const found = names.includes(this.next.value) && /^\s*=(?!=)/.test(this.source.slice(this.position));
    if (found) for (let count = 0; count < 2; count++) this.take();
    return found;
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
