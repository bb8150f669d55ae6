// Terms as Stata and fixest spell them, rewritten in our notation. The rewrite is only ever shown in an error, and never
// fitted, so a wrong guess cannot change a result.
import { indices } from "../arrays.js";
import { suggestion } from "../errors.js";
import { NAME_CHARACTER, quoteName } from "./tokens.js";

/** What an option holds. */
export type TextKind = "terms" | "ids" | "condition";

export interface Respelt {
  text: string;
  /** The base levels that `i(year, ref = 2005)` and `ib2.region` name. */
  bases: string[];
}

const NAME = `${NAME_CHARACTER}+`;
/** The inside of a call, with brackets at most one deep. */
const ARGUMENTS = String.raw`((?:[^()]|\([^()]*\))*)`;
/** Characters for private use stand in for quoted texts, which no rule may touch. */
const FIRST_MASK = 0xe000;

const pattern = (source: string): RegExp => new RegExp(`(?<!${NAME_CHARACTER})${source}`, "g");
const calls = (names: string): RegExp => pattern(String.raw`(?:${names})\(${ARGUMENTS}\)`);

/** Splits at the separators that lie outside all brackets. */
export function splitOutside(text: string, separator: RegExp): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number("([".includes(character)) - Number(")]".includes(character));
    if (depth === 0 && separator.test(character)) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim());
}

export function respell(source: string, kind: TextKind, names: readonly string[]): Respelt {
  const known = new Set(names);
  if (known.has(source)) return { text: source, bases: [] };
  const quoted: string[] = [];
  const mask = (text: string): string => String.fromCharCode(FIRST_MASK + quoted.push(text) - 1);
  const unmask = (text: string): string =>
    text.replace(/[\ue000-\uf8ff]/g, (one) => quoted[one.charCodeAt(0) - FIRST_MASK] ?? one);
  let text = source.replace(/`(?:\\.|[^`\\])*`|"[^"]*"|'[^']*'/g, mask);
  const spaced = names.filter((name) => /\S \S/.test(name)).sort((a, b) => b.length - a.length);
  for (const name of spaced)
    if (text.includes(name)) text = text.replaceAll(name, mask(kind === "ids" ? name : quoteName(name)));
  const bases: string[] = [];
  text = text.replace(/^\s*(~|if\s)\s*/, "");
  if (kind === "ids") text = respellIds(text, known);
  else {
    if (kind === "terms") text = respellInteractions(respellLists(text, known), known, bases);
    text = respellLogic(respellPrefixes(text, known, bases));
    if (kind === "condition") text = quoteWords(text, names);
    else if (splitOutside(text, /[<>=]/).length > 1 && splitOutside(text, /\+/).length === 1) text = `I(${text})`;
  }
  return { text: unmask(text), bases: bases.map((base) => unmask(base).replace(/["']/g, "")) };
}

/** `firm year`, `state^year`, `i.state#i.year`, `state##c.year` and `[aweight=pop]`. */
function respellIds(text: string, known: ReadonlySet<string>): string {
  return text
    .replace(/^\[?[ap]w(?:eight)?\s*=\s*([^\]]+)\]?$/, "$1")
    .replace(pattern(String.raw`i\.(${NAME})`), (whole, name) => (known.has(whole) ? whole : name))
    .replace(new RegExp(String.raw`##?c\.(${NAME})`, "g"), "[$1]")
    .replace(/\s*[#^]\s*(?![\d\s])/g, ":")
    .replace(new RegExp(String.raw`(?<=${NAME_CHARACTER}|\])\s+(?=${NAME_CHARACTER})`, "g"), ",");
}

/** Stata's lists, `a b x* first-last i.(a b)`, and commas. */
function respellLists(text: string, known: ReadonlySet<string>): string {
  const spread = text
    .replace(
      pattern(String.raw`(${NAME}\.)\(([^()]*)\)`),
      (_, prefix, list: string) =>
        `(${list
          .trim()
          .split(/\s+/)
          .map((name) => prefix + name)
          .join(" + ")})`,
    )
    .replace(pattern(String.raw`(${NAME})\*(?=\s*(?:$|[+,)])|(\s))`), (whole, stem, space) =>
      space && known.has(stem) ? whole : `starts_with(${stem})`,
    );
  const words = splitOutside(splitOutside(spread, /,/).join(" "), /\s/).filter((word) => word !== "");
  const isCall = (at: number): boolean =>
    words[at].startsWith("(") && /^[\w.]+$/.test(words[at - 1]) && !known.has(words[at - 1]);
  const isJoined = (at: number): boolean =>
    isCall(at) || /[-+*/:^#<>=&|%~!]$/.test(words[at - 1]) || /^([-+*/:^#<>=&|%~]|!=)/.test(words[at]);
  const isList = words.some((_, at) => at > 0 && !isJoined(at));
  const range = new RegExp(`^(${NAME})-(${NAME})$`);
  const listed = words.map(
    (word, at) => (at === 0 ? "" : isJoined(at) ? " " : " + ") + word.replace(range, "columns($1, $2)"),
  );
  const joined = isList ? listed.join("") : spread;
  const power = new RegExp(String.raw`^${NAME}\^\d+$`);
  const parts = splitOutside(joined, /\+/);
  const isPower = (part: string): boolean => power.test(part) && !part.startsWith(".");
  return parts.some(isPower) ? parts.map((part) => (isPower(part) ? `I(${part})` : part)).join(" + ") : joined;
}

/** Stata's `a#b` and `c.a##c.a`, and fixest's `i(year, treat, ref = 2005)`. */
function respellInteractions(text: string, known: ReadonlySet<string>, bases: string[]): string {
  const operand = String.raw`(?:${NAME}|\([^()]*\))`;
  return text
    .replace(pattern(`${operand}(?:##?${operand})+`), (whole) => {
      const isFull = whole.includes("##");
      const operands = whole.split(/##?/);
      const factors = [...new Set(operands)].map((name) => {
        // In an interaction, Stata takes a bare name for a factor.
        if (known.has(name)) return `factor(${name})`;
        const degree = name.startsWith("c.") ? operands.filter((other) => other === name).length : 1;
        const powers = indices(degree).map((at) => (at === 0 ? name : `I(${name}^${at + 1})`));
        if (!isFull || degree === 1) return powers[degree - 1];
        return degree === operands.length ? powers.join(" + ") : `(${powers.join(" + ")})`;
      });
      return factors.join(isFull ? " * " : ":");
    })
    .replace(calls("i"), (whole, inside: string) => {
      const [factor, ...rest] = splitOutside(inside, /,/);
      const isBase = (part: string): boolean => /^(ref\s*=|-?\d|c\()/.test(part);
      const others = rest.filter((part) => !isBase(part));
      if (others.length > 1 || others.some((part) => part.includes("="))) return whole;
      for (const base of rest.filter(isBase)) bases.push(`${factor}=${base.replace(/^ref\s*=|c\(|[)\s]/g, "")}`);
      return [`factor(${factor})`, ...others].join(":");
    });
}

/** `i.x`, `ib2.x`, `2.x`, `c.x`, and the time-series operators `L.x`, `F2.x`, `L(1/3).x`, `LD.x` and `S4.x`. */
function respellPrefixes(text: string, known: ReadonlySet<string>, bases: string[]): string {
  const applied = (name: string): string => {
    const [, prefix, rest] = /^(c|i|i?bn|i?b\d+|\d+(?=\.[^\de]|\.e[a-z_])|(?:[lfds]\d*)+)\.(.+)$/i.exec(name) ?? [];
    if (known.has(name) || !prefix) return name;
    const inner = applied(rest);
    if (prefix === "c") return inner;
    if (/^\d/.test(prefix)) return `I(${inner} == ${prefix})`;
    if (/b\d/.test(prefix)) bases.push(`${inner}=${prefix.replace(/\D/g, "")}`);
    if (/^[ib]/.test(prefix)) return `factor(${inner})`;
    return [...prefix.toLowerCase().matchAll(/([lfds])(\d*)/g)].reduceRight((argument, [, letter, count]) => {
      // D2.x is the difference of differences, and S2.x the difference over two periods.
      const times = Math.min(Number(count || 1), 9);
      if (letter === "d") return `${"diff(".repeat(times)}${argument}${")".repeat(times)}`;
      return `${{ l: "lag", f: "lead", s: "diff" }[letter]}(${argument}${count && `, ${count}`})`;
    }, inner);
  };
  return text
    .replace(
      pattern(String.raw`([LlFf])\((\d+)/(\d+)\)\.(${NAME})`),
      (_, letter, from, to, name) => `${/l/i.test(letter) ? "lag" : "lead"}(${name}, ${from}:${to})`,
    )
    .replace(pattern(String.raw`${NAME}(?!${NAME_CHARACTER}|\()`), applied);
}

/** Stata's functions and tests for missing values, and the operators of other languages. */
function respellLogic(text: string): string {
  return text
    .replace(pattern(String.raw`(?:as\.factor|C)\(`), "factor(")
    .replace(pattern(String.raw`cond\(`), "ifelse(")
    .replace(/~=|<>/g, "!=")
    .replace(/\*\*/g, "^")
    .replace(/(?<![<>=!]|(?:na\.rm|, *(?:k|n|lag|lead)) *)=(?!=)/g, "==")
    .replace(/\s(and|or)\s/gi, (_, word) => (/and/i.test(word) ? " & " : " | "))
    .replace(
      pattern(String.raw`(${NAME})\s*(!=|<|==|>=)\s*\.(?!${NAME_CHARACTER})`),
      (_, name, operator) => `${/[!<]/.test(operator) ? "!" : ""}is.na(${name})`,
    )
    .replace(calls("missing|mi"), (_, inside: string) => {
      const tests = splitOutside(inside, /,/).map((name) => `is.na(${name})`);
      return tests.length > 1 ? `(${tests.join(" | ")})` : tests[0];
    })
    .replace(calls("inlist"), (_, inside: string) => {
      const [name, ...values] = splitOutside(inside, /,/);
      return `(${name} %in% c(${values.join(", ")}))`;
    })
    .replace(calls("inrange|between"), (whole, inside: string) => {
      const [name, low, high] = splitOutside(inside, /,/);
      return high ? `(${name} >= ${low} & ${name} <= ${high})` : whole;
    });
}

/** In `state == TX`, a shell may have taken the quotes. A word that is near a column's name is likelier a slip. */
function quoteWords(text: string, names: readonly string[]): string {
  const isWord = (word: string): boolean =>
    !/^(TRUE|FALSE|NA|[\d.].*|[\ue000-\uf8ff])$/.test(word) && !suggestion(word, names).endsWith("?");
  return text.replace(
    new RegExp(String.raw`([=!]=\s*)(${NAME})(?!${NAME_CHARACTER}|\()`, "g"),
    (whole, operator, word) => (isWord(word) ? `${operator}"${word}"` : whole),
  );
}
