// One result in full, for the page and the HTML report alike.
import type { FitResult } from "../result.js";
import { resultFacts } from "./facts.js";
import { ratioCells } from "./family.js";
import { withMinus } from "./html.js";
import { breakable, html, type Markup } from "./markup.js";
import { coefficientCells, testCells, WHY_NO_ERRORS } from "./model-details.js";
import { eachOutcome } from "./outcomes.js";
import { reliabilityCells } from "./reliability.js";
import { describeEstimator, effectCells, selectionCells } from "./text.js";

/** A table that scrolls sideways must take the focus, or the keyboard could not scroll it. */
export function scrolling(label: string, content: Markup): Markup {
  return html`<div class="scroll" role="group" aria-label="${label}" tabindex="0">${content}</div>`;
}

function effectTable([[corner, ...head], ...rows]: string[][]): Markup {
  const cell = (figure: string, at: number): Markup => html`<td data-label="${head[at]}">${withMinus(figure)}</td>`;
  return html`<table class="effects">
<thead><tr><th scope="col">${corner || "Treatment"}</th>${head.map((label) => html`<th scope="col">${breakable(label)}</th>`)}</tr></thead>
<tbody>${rows.map(([name, ...figures]) => html`<tr><th scope="row">${breakable(name)}</th>${figures.map(cell)}</tr>`)}</tbody>
</table>`;
}

function warningList({ warnings }: FitResult): Markup | false {
  const items = warnings.map(({ message }) => html`<li>${message}</li>`);
  return items.length > 0 && html`<div class="warnings"><h3>Before you trust this</h3><ul>${items}</ul></div>`;
}

/** What is said of each of more treatments than this is folded away, since it would bury the rest. */
export const MOST_UNFOLDED = 3;

function reliabilityTable(result: FitResult): Markup | false {
  const cells = reliabilityCells(result);
  if (cells.length === 0) return false;
  const table = scrolling("Reliability", effectTable(cells));
  if (result.effects.length <= MOST_UNFOLDED) return table;
  return html`<details class="folded"><summary>How reliable each interval is</summary>${table}</details>`;
}

export function summarySection(result: FitResult, label?: string): Markup {
  if (result.outcomes) return html`${eachOutcome(result).map((one) => summarySection(one))}`;
  const [ratios, tests, coefficients] = [ratioCells(result), testCells(result), coefficientCells(result)];
  return html`<h2>${label && `${label} `}${describeEstimator(result)}: ${breakable(result.outcome)}</h2>
${scrolling("Estimates", effectTable(effectCells(result)))}
${ratios.length > 0 && scrolling("Ratios", effectTable(ratios))}${tests.length > 0 && scrolling("Tests", effectTable(tests))}${warningList(result)}
<dl class="facts">${resultFacts(result).map(([name, text]) => html`<dt>${name}</dt><dd>${breakable(text)}</dd>`)}</dl>
${reliabilityTable(result)}${coefficients.length > 0 && html`${scrolling("Coefficients", effectTable(coefficients))}<p class="absent">${WHY_NO_ERRORS}</p>`}`;
}

export function controlsSection(result: FitResult, heading = "Chosen controls"): Markup {
  if (result.outcomes) return html`${result.outcomes.map((one) => controlsSection(one, `${heading}: ${one.outcome}`))}`;
  const [head, ...rows] = selectionCells(result, Number.POSITIVE_INFINITY);
  const title = html`<h3>${heading}</h3>`;
  if (rows.length === 0) {
    const why = result.selected.length > 0 ? "With no penalty, every control is in." : "No control was selected.";
    return html`${title}<p class="absent">${why}</p>`;
  }
  const table = html`<table class="controls">
<thead><tr>${head.map((label) => html`<th scope="col">${label}</th>`)}</tr></thead>
<tbody>${rows.map(([name, choosers]) => html`<tr><th scope="row">${breakable(name)}</th><td>${choosers}</td></tr>`)}</tbody>
</table>`;
  return html`${title}${scrolling("Chosen controls", table)}`;
}
