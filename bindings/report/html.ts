import { type AlignedCell, type AlignedRow, alignFigures, isAligned } from "./alignment.js";
import { outcomeSpans, resultGrid } from "./grid.js";
import { breakable, html, type Markup } from "./markup.js";
import type { Results } from "./models.js";
import type { TableOptions } from "./table-options.js";

/** A true minus sign, which is as wide as a digit and never ends a line. */
export function withMinus(figure: string): string {
  return figure.replaceAll("-", "−");
}

/**
 * A sheet that sets `data-left` and `data-right` unseen beside a number makes all numbers equally wide, which lines up
 * their points. `mostStars` are those of the table.
 */
function bodyCell(cell: AlignedCell, mostStars: number): Markup {
  if (typeof cell === "string") return html`<td>${breakable(cell)}</td>`;
  if (!isAligned(cell)) return html`<td class="figure">${withMinus(cell.figure)}</td>`;
  const { padLeft, before, number, after, padRight } = cell;
  const right = padRight + "*".repeat(mostStars - starsOf(cell));
  const padding = [padLeft && html` data-left="${withMinus(padLeft)}"`, right && html` data-right="${right}"`];
  return html`<td${padding}>${before}${withMinus(number)}${after}</td>`;
}

function starsOf(cell: AlignedCell): number {
  return isAligned(cell) && cell.after.startsWith("*") ? cell.after.length : 0;
}

function bodies(blocks: readonly AlignedRow[][]): Markup[] {
  const mostStars = Math.max(...blocks.flat().map((row) => Math.max(...row.map(starsOf))));
  const row = ([label, ...cells]: AlignedRow): Markup => {
    const head = label === "" ? html`<td></td>` : html`<th scope="row">${breakable(label)}</th>`;
    return html`<tr>${head}${cells.map((cell) => bodyCell(cell, mostStars))}</tr>\n`;
  };
  return blocks.map((rows) => html`<tbody>\n${rows.map(row)}</tbody>\n`);
}

export function tableMarkup(results: Results, options?: TableOptions): Markup {
  const grid = resultGrid(results, options);
  const { caption, outcomes, labels, blocks, note } = grid;
  const spans = outcomeSpans(grid).map(
    ({ text, count }) => html`<th scope="col"${count > 1 && html` colspan="${count}"`}>${breakable(text)}</th>`,
  );
  const head = [spans, ...(labels ? [labels.map((label) => html`<th scope="col">${label}</th>`)] : [])];
  return html`<table class="multiway-lasso">
${caption && html`<caption>${caption}</caption>\n`}<thead>
${head.map((cells) => html`<tr><td></td>${cells}</tr>\n`)}</thead>
${bodies(alignFigures(blocks))}<tfoot>
<tr><td colspan="${outcomes.length + 1}">${note}</td></tr>
</tfoot>
</table>\n`;
}

/** A `<table>` with no style of its own, to go inside a page. */
export function formatHtml(results: Results, options?: TableOptions): string {
  return tableMarkup(results, options).source;
}
