import { printable } from "./columns.js";
import { resultGrid, type TableOptions } from "./grid.js";
import type { Cell, Row } from "./grid-rows.js";
import type { Results } from "./models.js";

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

function escapeText(text: string): string {
  // A doubled hyphen or comma would become a ligature.
  return printable(text).replace(/[\\^~<>|`'"[\]*–{}$&#_%]|([-,])(?=\1)/g, (mark) => SPELLINGS[mark] ?? `\\${mark}`);
}

function writeCell(cell: Cell): string {
  if (typeof cell === "string") return escapeText(cell);
  const math = cell.figure
    .replace(/e\+?(-?\d+)/g, " \\times 10^{$1}")
    .replace(/[∞∪,]/g, (symbol) => SYMBOLS[symbol])
    .replace(/\*+$/, "^{$&}")
    .replace("}^", "}{}^");
  return `$${math}$`;
}

function writeRows(rows: readonly Row[]): string {
  return rows.map((row) => `${row.map(writeCell).join(" & ")} \\\\`).join("\n");
}

/** A `table` float. The preamble needs `\usepackage{booktabs}` and nothing else. */
export function formatLatex(results: Results, options?: TableOptions): string {
  const { caption, head, blocks, note } = resultGrid(results, options);
  return [
    "\\begin{table}[htbp]",
    "\\centering",
    ...(caption ? [`\\caption{${escapeText(caption)}}`] : []),
    `\\begin{tabular}{l${"c".repeat(head[0].length - 1)}}`,
    "\\toprule",
    [head, ...blocks].map(writeRows).join("\n\\midrule\n"),
    "\\bottomrule",
    "\\end{tabular}",
    `\\par\\smallskip{\\footnotesize ${escapeText(note)}\\par}`,
    "\\end{table}\n",
  ].join("\n");
}
