// Numbers as people write them: either decimal mark, with or without thousands separators.
import type { DecimalMark } from "../options.js";

const SPACERS = " '\u2019\u00a0\u2009\u202f";

function pattern(mark: string, separator: string): RegExp {
  const western = `[1-9]\\d{0,2}([${separator}${SPACERS}])\\d{3}(?:\\1\\d{3})*`;
  const indian = mark === "." ? "|[1-9]\\d?(?:,\\d\\d)+,\\d{3}" : "";
  const bare = `(?:\\d+(?:[${mark}]\\d*)?|[${mark}]\\d+)(?:[eE][+-]?\\d+)?`;
  return new RegExp(`^[+\u2212-]?(?:${bare}|(?:${western}${indian})(?:[${mark}]\\d+)?)$`);
}

const NUMERAL = { ".": pattern(".", ","), ",": pattern(",", ".") };
const SEPARATORS = { ".": new RegExp(`[,${SPACERS}]`, "g"), ",": new RegExp(`[.${SPACERS}]`, "g") };

/** The numeral as `Number` takes it, or nothing if the text is no numeral under this mark. */
export function standardNumeral(text: string, mark: DecimalMark): string | undefined {
  if (!NUMERAL[mark].test(text)) return undefined;
  return text.replace(SEPARATORS[mark], "").replace(",", ".").replace("\u2212", "-");
}

/** What a text says of the decimal mark. `either` is a number under both, and not the same one, as 1,234 is. */
export function markOf(text: string): DecimalMark | "either" | "neither" | "word" {
  const point = NUMERAL["."].test(text);
  const comma = NUMERAL[","].test(text);
  if (point && comma) return /[.,]/.test(text) ? "either" : "neither";
  if (point) return ".";
  return comma ? "," : "word";
}

/** Whether a standard numeral says more than its value: 007, a code such as 12E3, or more digits than a double holds. */
export function isIdSpelling(numeral: string): boolean {
  if (/^[+-]?0\d+$|^\d+[eE]\d+$/.test(numeral)) return true;
  return /^[+-]?\d{16,}(\.0*)?$/.test(numeral) && !Number.isSafeInteger(Number(numeral));
}

/** The decimal mark of a file as a whole. */
export interface FileMark {
  usual: DecimalMark;
  /** Whether it settles a numeral that could be read either way. */
  certain: boolean;
  /** Whether 1.234 is read as a decimal when no other cell settles the mark. */
  pointByDefault: boolean;
}

export function guessMark(cells: Iterable<string>, given: DecimalMark | undefined, semicolons = false): FileMark {
  if (given) return { usual: given, certain: true, pointByDefault: false };
  let points = 0;
  let commas = 0;
  for (const cell of new Set(cells)) {
    const mark = markOf(cell);
    if (mark === ".") points++;
    // 10.128.100.200 is likelier an address or a code than a sign of decimal commas.
    if (mark === "," && cell.includes(",")) commas++;
  }
  const usual = commas > points ? "," : ".";
  return { usual, certain: points > 0 !== commas > 0, pointByDefault: usual === "." && !semicolons };
}
