import { total } from "../arrays.js";
import { type AlignedCell, alignFigures, isAligned } from "./alignment.js";
import { printable } from "./columns.js";
import { cellText, outcomeSpans, resultGrid } from "./grid.js";
import type { Results } from "./models.js";
import type { TableOptions } from "./table-options.js";

const GAP = "  ";
/** Under a narrow table the note's lines are this long. */
const NARROWEST_NOTE = 72;

function centred(text: string, width: number): string {
  return text.padStart(Math.floor((width + text.length) / 2)).padEnd(width);
}

/** Numbers get equal room on each side, so that centring them lines up their points. */
function columnTexts(cells: readonly AlignedCell[]): string[] {
  const room = Math.max(1, ...cells.filter(isAligned).map(({ after }) => after.length));
  return cells.map((cell) => {
    if (!isAligned(cell)) return printable(cellText(cell));
    const { padLeft, before, number, after, padRight } = cell;
    return before.padStart(room + padLeft.length) + number + after.padEnd(room + padRight.length);
  });
}

/** The side-by-side table in aligned plain text. */
export function formatPlain(results: Results, options?: TableOptions): string {
  const grid = resultGrid(results, options);
  const { caption, labels, blocks, note } = grid;
  const rows = [...(labels ? [["", ...labels]] : []), ...alignFigures(blocks).flat()];
  const columns = rows[0].map((_, at) => columnTexts(rows.map((row) => row[at])));
  const widths = columns.map((texts) => Math.max(...texts.map(({ length }) => length)));
  const spans = outcomeSpans(grid).map(({ text, first, count }) => {
    const width = total(widths.slice(first + 1, first + 1 + count)) + GAP.length * (count - 1);
    widths[first + count] += Math.max(0, text.length - width);
    return centred(printable(text), width);
  });
  const line = (label: string, cells: string[]): string => [label.padEnd(widths[0]), ...cells].join(GAP).trimEnd();
  const lines = columns[0].map((label, row) =>
    line(
      label,
      columns.slice(1).map((texts, at) => centred(texts[row], widths[at + 1])),
    ),
  );
  const underlines = spans.map(({ length }) => "-".repeat(length));
  const head = [line("", spans), ...(labels ? [line("", underlines), ...lines.splice(0, 1)] : [])];
  const rule = "-".repeat(line("", underlines).length);
  const body = blocks.flatMap(({ length }) => [...lines.splice(0, length), rule]);
  const noteLine = new RegExp(`\\S.{0,${Math.max(NARROWEST_NOTE, rule.length) - 1}}(?<![<*])(?= [^<]|$)|\\S+`, "g");
  const title = caption ? [printable(caption), ""] : [];
  return `${[...title, ...head, rule, ...body, ...(printable(note).match(noteLine) ?? [])].join("\n")}\n`;
}
