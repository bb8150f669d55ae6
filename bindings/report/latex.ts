import { indices, total } from "../arrays.js";
import type { AlignedRow } from "./alignment.js";
import { resultGrid } from "./grid.js";
import { escapeText, writeLines } from "./latex-cells.js";
import type { Results } from "./models.js";
import { columnsWidth, fitToWidth, LABEL_GAP, type Panel, panelWidth } from "./table-layout.js";
import type { TableOptions } from "./table-options.js";
import { widthOf } from "./text-width.js";

const ARTICLE_WIDTH = 345;
/** How many ems an article's text is wide in each size: the least over the class's 10, 11 and 12 points.
 * `lines` are how many rows of a table its page holds, beside a caption and a note. */
const SIZES = [
  { commands: [], ems: 32.7, lines: 32 },
  { commands: ["\\small"], ems: 35.4, lines: 36 },
  { commands: ["\\footnotesize"], ems: 38.7, lines: 42 },
];
/** In ems. Under a narrow table the note is wider than the table. */
const NARROWEST_NOTE = 22;
/** In ems, before the further lines of a label. */
const INDENT = 0.5;

/** Cells of several lines as rows of one line each, from the top, or in a heading from the bottom. */
function rowsOfLines(cells: readonly string[][], isHeading = false): string[][] {
  const count = Math.max(...cells.map(({ length }) => length));
  return indices(count).map((line) =>
    cells.map((lines) => lines[isHeading ? line - count + lines.length : line] ?? ""),
  );
}

function writeLabel(label: string, width: number): string[] {
  const lines = writeLines(label, widthOf(label) > width ? width - INDENT : width);
  return lines.map((line, at) => (at === 0 ? line : `\\enspace ${line}`));
}

/** The lines under each label. A long label runs on beside the errors under its estimate, and does not push them down. */
function writeBlock(rows: readonly AlignedRow[], { labelWidth, columns }: Panel): string[][] {
  const groups: { label: string; lines: string[][] }[] = [];
  for (const [label, ...cells] of rows) {
    if (label !== "" || groups.length === 0) groups.push({ label, lines: [] });
    groups.at(-1)?.lines.push(...rowsOfLines(cells.map((cell, at) => writeLines(cell, columns[at].width))));
  }
  return groups.map(({ label, lines }) =>
    rowsOfLines([writeLabel(label, labelWidth), ...columns.map((_, at) => lines.map((line) => line[at]))]).map(
      writeRow,
    ),
  );
}

function writeRow(cells: readonly string[]): string {
  return `${cells.join(" & ")} \\\\`;
}

/** Rounded down, so that the spaces never add up to more than was allowed. */
const em = (width: number): string => `${Math.floor(100 * width) / 100}em`;
const space = (gap: number): string => `@{\\hspace{${em(gap)}}}`;

function writeHead({ spans, labels, columns }: Panel): string[] {
  const gaps = spans.map(({ first, count }) => columns[first + count - 1].gap);
  const names = spans.map(({ text, first, count }, at) =>
    writeLines(text, columnsWidth(columns.slice(first, first + count)) - gaps[at]),
  );
  const spanned = (line: string, at: number): string =>
    spans[at].count === 1 ? line : `\\multicolumn{${spans[at].count}}{c${space(gaps[at])}}{${line}}`;
  const outcomes = rowsOfLines(names, true).map((lines) => writeRow(["", ...lines.map(spanned)]));
  if (!labels) return outcomes;
  const rules = spans.map(
    ({ first, count }, at) => `\\cmidrule(r{${em(gaps[at])}}){${first + 2}-${first + count + 1}}`,
  );
  const headings = labels.map((label, at) => writeLines(label, columns[at].width));
  return [...outcomes, rules.join(" "), ...rowsOfLines([[""], ...headings], true).map(writeRow)];
}

/** The tabulars on each page. A float cannot break, so rows past the end of its page would be lost. */
function paginate(panels: readonly Panel[], mostLines: number): string[][] {
  const pages: string[][] = [[]];
  let used = 0;
  for (const panel of panels) {
    const head = writeHead(panel);
    const columns = panel.columns.map(({ gap }) => `c${space(gap)}`).join("");
    const top = [`\\begin{tabular}{@{}l${space(LABEL_GAP)}${columns}}`, "\\toprule", ...head];
    const blocks = panel.blocks.map((rows) => writeBlock(rows, panel));
    let body: string[] = [];
    const turnPage = (): void => {
      pages.push([]);
      used = 0;
    };
    const close = (): void => {
      pages.at(-1)?.push([...top, ...body, "\\bottomrule", "\\end{tabular}"].join("\n"));
      body = [];
    };
    if (used > 0 && used + head.length + total(blocks.flat().map(({ length }) => length)) > mostLines) turnPage();
    for (const block of blocks)
      for (const [at, lines] of block.entries()) {
        if (body.length > 0 && used + lines.length > mostLines) {
          close();
          turnPage();
        }
        used += lines.length + (body.length === 0 ? head.length : 0);
        body.push(...(at === 0 || body.length === 0 ? ["\\midrule"] : []), ...lines);
      }
    close();
  }
  return pages;
}

/**
 * A `table` float that fits the text's width, or several if it is longer than a page. The preamble needs
 * `\usepackage{booktabs}` and nothing else.
 */
export function formatLatex(results: Results, options: TableOptions = {}): string {
  const grid = resultGrid(results, options);
  const widths = SIZES.map(({ ems }) => (ems * (options.textWidth ?? ARTICLE_WIDTH)) / ARTICLE_WIDTH);
  const { size, panels } = fitToWidth(grid, widths, (tried, at) => paginate(tried, SIZES[at].lines).length === 1);
  const noteWidth = Math.min(widths[size], Math.max(NARROWEST_NOTE, ...panels.map(panelWidth)));
  const caption = grid.caption ? [`\\caption{${escapeText(grid.caption)}}\\smallskip`] : [];
  const floats = paginate(panels, SIZES[size].lines).map((tabulars, page, { length }) => [
    "\\begin{table}[htbp]",
    "\\centering",
    ...(page === 0 ? caption : ["(continued)\\par\\smallskip"]),
    ...SIZES[size].commands,
    tabulars.join("\n\\par\\medskip\n"),
    ...(page === length - 1
      ? [`\\par\\smallskip\\parbox{${em(noteWidth)}}{\\footnotesize\\raggedright ${escapeText(grid.note)}}`]
      : []),
    "\\end{table}\n",
  ]);
  return floats.flat().join("\n");
}
