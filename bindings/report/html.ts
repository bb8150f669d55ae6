import { resultGrid, type TableOptions } from "./grid.js";
import type { Cell, Row } from "./grid-rows.js";
import { html, type Markup } from "./markup.js";
import type { Results } from "./models.js";

/** A true minus sign, which is as wide as a digit and never ends a line. */
export function withMinus(figure: string): string {
  return figure.replaceAll("-", "−");
}

function cellContent(cell: Cell): string {
  return typeof cell === "string" ? cell : withMinus(cell.figure);
}

function headRow([, ...cells]: Row): Markup {
  return html`<tr><td></td>${cells.map((cell) => html`<th scope="col">${cellContent(cell)}</th>`)}</tr>\n`;
}

function bodyRow([label, ...cells]: Row): Markup {
  const head = label === "" ? html`<td></td>` : html`<th scope="row">${label}</th>`;
  return html`<tr>${head}${cells.map((cell) => html`<td>${cellContent(cell)}</td>`)}</tr>\n`;
}

export function tableMarkup(results: Results, options?: TableOptions): Markup {
  const { caption, head, blocks, note } = resultGrid(results, options);
  return html`<table class="multiway-lasso">
${caption && html`<caption>${caption}</caption>\n`}<thead>
${head.map(headRow)}</thead>
${blocks.map((rows) => html`<tbody>\n${rows.map(bodyRow)}</tbody>\n`)}<tfoot>
<tr><td colspan="${head[0].length}">${note}</td></tr>
</tfoot>
</table>\n`;
}

/** A `<table>` with no style of its own, to go inside a page. */
export function formatHtml(results: Results, options?: TableOptions): string {
  return tableMarkup(results, options).source;
}
