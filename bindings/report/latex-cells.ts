// Texts and figures as LaTeX spells them.
import { type AlignedCell, type AlignedFigure, isAligned, isBalanced } from "./alignment.js";
import { printable } from "./columns.js";
import { wrap } from "./text-width.js";

/** Each of these prints as itself in any font encoding. `[` and `*` would join the `\\` that ends the row above. */
const SPELLINGS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "^": "\\textasciicircum{}",
  "~": "\\textasciitilde{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  "`": "\\textasciigrave{}",
  "'": "\\textquotesingle{}",
  '"': "\\texttt{\\char34}",
  "[": "{[}",
  "]": "{]}",
  "*": "{*}",
  "-": "-{}",
  ",": ",{}",
  "–": "--",
};

const SYMBOLS: Record<string, string> = { "∞": "\\infty", "∪": "\\cup", ",": ",\\," };

export function escapeText(text: string): string {
  // A doubled hyphen or comma would become a ligature. An apostrophe after a letter is left to curl.
  return printable(text).replace(
    /[\\^~<>|`"[\]*–{}$&#_%]|(?<![a-z])'|([-,])(?=\1)/g,
    (mark) => SPELLINGS[mark] ?? `\\${mark}`,
  );
}

function writeMath(figure: string): string {
  const math = figure
    .replace(/e\+?(-?\d+)/g, " \\times 10^{$1}")
    .replace(/[∞∪,]/g, (symbol) => SYMBOLS[symbol])
    .replace(/\*+$/, "^{$&}")
    .replace("}^", "}{}^");
  return `$${math}$`;
}

/** Every number of a column is made equally wide, so centring them lines up their points in any font. */
function writeAligned(figure: AlignedFigure): string {
  const { padLeft, before, number, after, padRight } = figure;
  const command = (name: string, content: string): string => content && `\\${name}{${content}}`;
  const inner = isBalanced(figure)
    ? writeMath(before + number + after)
    : command("llap", before) + writeMath(number) + command("rlap", after.startsWith("*") ? writeMath(after) : after);
  return command("phantom", padLeft && writeMath(padLeft)) + inner + command("phantom", padRight);
}

/** A text is broken to fit `width`, in ems. */
export function writeLines(cell: AlignedCell, width: number): string[] {
  if (typeof cell === "string") return wrap(printable(cell), width).map(escapeText);
  return [isAligned(cell) ? writeAligned(cell) : writeMath(cell.figure)];
}
