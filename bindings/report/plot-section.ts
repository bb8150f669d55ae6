// The plots with their titles and captions, for the page and the HTML report alike.
import { counted, listed } from "../errors.js";
import type { FitResult } from "../result.js";
import { drawCoefficients, drawEventStudy } from "./effect-plots.js";
import { coefficientSeries, eventSeries, periodFactors } from "./effect-series.js";
import { withMinus } from "./html.js";
import { breakable, html, Markup } from "./markup.js";
import { type LabelledResult, labelled } from "./models.js";
import { formatLevel, formatNumber } from "./numbers.js";
import { type InfluencePoint, type PlotData, type PlotName, resultPlotData } from "./plot-data.js";
import { clusteringPanel, formatFactor, influencePanel, penaltyPanel, WIDTH } from "./plots.js";
import { reachCaption, reachPanel, reachTitle } from "./reach-plot.js";
import { MOST_UNFOLDED } from "./result-section.js";

const MOST_TREATMENTS = 12;

const TITLES: Record<PlotName, string> = {
  clustering: "The interval under each clustering",
  penalty: "The estimate as the penalty varies",
  influence: "Each cluster's influence on the estimate",
};

interface Figure {
  panels: { term: string; svg: Element }[];
  caption: string;
}

function groupBy<Item>(items: readonly Item[], key: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const group = groups.get(key(item));
    if (group) group.push(item);
    else groups.set(key(item), [item]);
  }
  return [...groups.values()];
}

function byTerm<Point extends { term: string }>(points: readonly Point[]): Point[][] {
  return groupBy(points, ({ term }) => term).slice(0, MOST_TREATMENTS);
}

function describeIntervals({ settings, effects, instruments }: FitResult): string {
  const intervals = `${formatLevel(settings.level)} intervals`;
  if (instruments) return `${intervals} of two-stage least squares, not Anderson–Rubin sets`;
  return effects.length > 1 ? `${intervals} for one treatment at a time, not simultaneous ones` : intervals;
}

function describeInfluence({ effects }: FitResult, points: readonly InfluencePoint[]): string {
  const name = ({ dimension, cluster }: InfluencePoint): string => `${dimension} ${cluster}`;
  const errors = new Map(effects.map(({ name, se }) => [name, se]));
  const size = ({ change, term }: InfluencePoint): number => Math.abs(change ?? 0) / (errors.get(term) ?? 1);
  const most = points.reduce((largest, point) => (size(point) > size(largest) ? point : largest));
  const essential = [...new Set(points.filter(({ change }) => change === null).map(name))];
  const sentences = [
    "How the estimate changes when one cluster is left out, with the selection held fixed.",
    most.change !== null &&
      `Leaving out ${name(most)} moves ${effects.length > 1 ? `that of ${most.term}` : "it"} most: by ${withMinus(formatNumber(most.change, 3))}, or ${size(most).toFixed(2)} standard errors.`,
    essential.length > 0 && `Not drawn, because there is no estimate without them: ${listed(essential)}.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

function describeFailures({ failures }: PlotData): string {
  return groupBy(failures, ({ code }) => code)
    .map((same) => ` No fit at ${same.map(({ factor }) => formatFactor(factor)).join(", ")}: ${same[0].message}`)
    .join("");
}

const FIGURES: Record<PlotName, (document: Document, result: FitResult, data: PlotData) => Figure> = {
  clustering: (document, result, { clustering }) => ({
    panels: byTerm(clustering).map((points) => ({ term: points[0].term, svg: clusteringPanel(document, points) })),
    caption: `${describeIntervals(result)}. The last is the one reported.`,
  }),
  penalty: (document, result, data) => {
    const failed = data.failures.map(({ factor }) => factor);
    return {
      panels: byTerm(data.penalty).map((points) => ({
        term: points[0].term,
        svg: penaltyPanel(document, points, failed),
      })),
      caption: `${describeIntervals(result)}. Each selects anew, and 1× is reported.${describeFailures(data)}`,
    };
  },
  influence: (document, result, { influence }) => ({
    panels: byTerm(influence).flatMap((all) =>
      groupBy(all, ({ dimension }) => dimension).map((points) => ({
        term: points[0].term,
        svg: influencePanel(document, points, all),
      })),
    ),
    caption: describeInfluence(result, influence),
  }),
};

function figure(document: Document, name: PlotName, result: FitResult, data: PlotData): Markup {
  const content = data[name].length > 0 ? FIGURES[name](document, result, data) : data.unavailable[name];
  return framed(name, TITLES[name], result, content);
}

function reachFigure(document: Document, result: FitResult, data: PlotData): Markup | undefined {
  const { link } = result;
  if (!link || (link.lags ?? link.cutoff) === undefined) return undefined;
  const content = data.reach && {
    panels: byTerm(data.reach.points).map((points) => ({
      term: points[0].term,
      svg: reachPanel(document, points, link),
    })),
    caption: reachCaption(link, data),
  };
  return framed("reach", reachTitle(link), result, content ?? data.unavailable.reach);
}

/** Text in place of a figure says why there is none. */
function framed(name: string, heading: string, result: FitResult, content: Figure | string | undefined): Markup {
  const title = html`<h3>${heading}</h3>`;
  if (typeof content !== "object")
    return html`<figure data-plot="${name}">${title}<p class="absent">${content}</p></figure>`;
  const { panels, caption } = content;
  const count = result.effects.length;
  const cut = count > MOST_TREATMENTS && ` The first ${MOST_TREATMENTS} of ${counted(count, "treatment")} are drawn.`;
  const drawn = panels.map(
    ({ term, svg }) => html`<div>${count > 1 && html`<h4>${breakable(term)}</h4>`}${new Markup(svg.outerHTML)}</div>`,
  );
  const grid = html`<div class="panels">${drawn}</div>`;
  const body = count > MOST_UNFOLDED ? html`<details><summary>Show each treatment</summary>${grid}</details>` : grid;
  return html`<figure data-plot="${name}" class="${panels.length > 1 && "wide"}">
${title}${body}
<figcaption>${caption}${cut}</figcaption>
</figure>`;
}

type NameOf = (name: string) => string;

/** The event-study plot, if every model has periods, and the coefficient plot. */
function effectFigures(document: Document, models: readonly LabelledResult[], nameOf: NameOf): Markup[] {
  const look = { width: WIDTH, accent: "var(--accent)", background: "var(--card)" };
  const hasPeriods = models.every(({ result }) => periodFactors(result).length > 0);
  const drawings = {
    ...(hasPeriods && { "event-study": drawEventStudy(document, eventSeries(models, nameOf), look) }),
    coefficients: drawCoefficients(document, coefficientSeries(models, nameOf), look),
  };
  const caption =
    models.some(({ result }) => result.effects.length > 1) &&
    html`<figcaption>A pointwise interval covers its own effect. The simultaneous ones cover all the effects of a model at once.</figcaption>`;
  return Object.entries(drawings).map(
    ([name, { width, height, description, content }]) => html`<figure data-plot="${name}"><h3>${description}</h3>
<svg class="plot" viewBox="0 0 ${width} ${height}" role="img" aria-label="${description}" fill="currentColor" text-anchor="middle">${content}</svg>
${caption}</figure>`,
  );
}

/** Several models in the same plots. */
export function comparisonSection(document: Document, models: readonly LabelledResult[], nameOf: NameOf): Markup {
  return html`<div class="plots">${effectFigures(document, models, nameOf)}</div>`;
}

/** A lone effect needs no coefficient plot, since that of the clusterings shows it. */
export function plotSection(document: Document, result: FitResult, data: PlotData, nameOf: NameOf = String): Markup {
  const each = result.outcomes?.map(
    (one, at) =>
      html`<h2>${nameOf(one.outcome)}</h2>${plotSection(document, one, data.outcomes?.[at] ?? resultPlotData(one), nameOf)}`,
  );
  if (each) return html`${comparisonSection(document, labelled(result), nameOf)}${each}`;
  const effects = result.effects.length > 1 && effectFigures(document, [{ label: "", result }], nameOf);
  const names = Object.keys(TITLES) as PlotName[];
  return html`<div class="plots">${effects}${names.map((name) => figure(document, name, result, data))}${reachFigure(document, result, data)}</div>`;
}
