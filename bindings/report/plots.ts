// One panel of each plot that shows how far to trust an estimate. Observable Plot is large, so this is loaded on demand.
import { areaY, dot, line, type PlotOptions, plot, ruleX, ruleY, text } from "@observablehq/plot";
import { printable } from "./columns.js";
import { withMinus } from "./html.js";
import { formatNumber } from "./numbers.js";
import type { ClusteringPoint, InfluencePoint, PenaltyPoint } from "./plot-data.js";
import { widthOf, wrap } from "./text-width.js";

export const WIDTH = 390;
const HEIGHT = 220;
const WAYS: Record<number, string> = { 2: "two", 3: "three", 4: "four" };
const ACCENT = "var(--accent)";
const MUTED = "var(--muted)";
/** Past this many clusters, the middle of the sorted curve is thinned. */
const MOST_STEMS = 200;

export const FONT_SIZE = 12;
/** Pixels to an em of `widthOf`, with room for faces wider than its own. */
const EM = 1.15 * FONT_SIZE;

export const linesOf = (text: string, pixels: number): string[] => wrap(printable(text), pixels / EM);
export const pixelsOf = (lines: readonly string[]): number => EM * Math.max(...lines.map(widthOf));

/** The name of the horizontal axis, broken to fit, and the room that its further lines need. */
function axisName(name: string, marginLeft: number): { label: string; extra: number } {
  const lines = linesOf(name, WIDTH - marginLeft - 10);
  return { label: lines.join("\n"), extra: FONT_SIZE * (lines.length - 1) };
}

function shortened(name: string, most: number): string {
  const letters = [...printable(name)];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : letters.join("");
}

/** Short, since labels that are long run into each other. */
export function tick(value: number): string {
  const rounded = Number(value.toPrecision(6));
  const size = Math.abs(rounded);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return withMinus(rounded.toExponential());
  return withMinus(size >= 1e6 ? `${rounded / 1e6}M` : size >= 1e4 ? `${rounded / 1e3}k` : String(rounded));
}

export function formatFactor(factor: number): string {
  return `${Number(factor.toPrecision(2))}×`;
}

export function draw(document: Document, options: PlotOptions): Element {
  const svg = plot({ document, width: WIDTH, height: HEIGHT, marginBottom: 40, className: "plot", ...options });
  // The report's own sheet styles the plots: a strict security policy forbids a sheet inside one.
  svg.querySelector("style")?.remove();
  svg.setAttribute("role", "img");
  return svg;
}

export function clusteringPanel(document: Document, points: readonly ClusteringPoint[]): Element {
  const rows = points.map((point, at) => ({ ...point, at, colour: at === points.length - 1 ? ACCENT : MUTED }));
  const names = points.map(({ dimensions }) =>
    linesOf(
      dimensions.length > 1 ? `${WAYS[dimensions.length] ?? "multi"}-way` : (dimensions[0] ?? "unclustered"),
      150,
    ),
  );
  const marginLeft = Math.max(96, 12 + pixelsOf(names.flat()));
  const { label, extra } = axisName(`Effect of ${points[0].term}`, marginLeft);
  const rowHeight = FONT_SIZE * Math.max(...names.map(({ length }) => length)) + 6;
  const coversZero = points.some(({ low, high }) => low <= 0 && high >= 0);
  return draw(document, {
    ariaLabel: "Intervals under each clustering",
    marginLeft,
    marginBottom: 40 + extra,
    height: Math.max(HEIGHT, 60 + rowHeight * points.length) + extra,
    x: {
      label,
      labelAnchor: "center",
      labelArrow: "none",
      grid: true,
      inset: 10,
      // Small numbers have long labels.
      ticks: points[0].se < 0.01 ? 3 : 4,
      tickFormat: tick,
    },
    y: { type: "point", label: null, tickSize: 0, padding: 0.6, tickFormat: (at: number) => names[at].join("\n") },
    color: { type: "identity" },
    marks: [
      coversZero ? ruleX([0], { strokeDasharray: "3 3" }) : null,
      ruleY(rows, { y: "at", x1: "low", x2: "high", stroke: "colour", strokeWidth: 3, strokeLinecap: "round" }),
      dot(rows, { y: "at", x: "estimate", fill: "colour", r: 5 }),
      text(rows, {
        y: "at",
        x: "estimate",
        dy: -13,
        fill: "currentColor",
        stroke: "var(--card)",
        text: ({ se }) => `s.e. ${formatNumber(se, 3)}`,
      }),
    ],
  });
}

/** `failed` are the factors without a fit, at which the line breaks. */
export function penaltyPanel(document: Document, points: readonly PenaltyPoint[], failed: readonly number[]): Element {
  const rows = [...points, ...failed.map((factor) => ({ factor }))].sort((a, b) => a.factor - b.factor);
  const factors = rows.map(({ factor }) => factor);
  const every = Math.ceil(factors.length / 5);
  const own = points.filter(({ factor }) => factor === 1);
  const counts = points.filter((_, at) => at % Math.ceil(points.length / 10) === 0);
  const coversZero = points.some(({ low, high }) => low <= 0 && high >= 0);
  return draw(document, {
    ariaLabel: "The estimate at each penalty",
    marginLeft: 54,
    marginTop: 42,
    x: {
      type: "log",
      label: "Penalty, relative to the model's",
      labelAnchor: "center",
      labelArrow: "none",
      inset: 12,
      ticks: factors.filter((_, at) => at % every === 0),
      tickFormat: formatFactor,
    },
    y: { label: null, grid: true, nice: true, ticks: 4, tickSize: 0, tickFormat: tick },
    marks: [
      coversZero ? ruleY([0], { strokeDasharray: "3 3" }) : null,
      areaY(rows, { x: "factor", y1: "low", y2: "high", fill: ACCENT, fillOpacity: 0.15 }),
      ruleX(points, { x: "factor", y1: "low", y2: "high", stroke: ACCENT, strokeOpacity: 0.3 }),
      line(rows, { x: "factor", y: "estimate", stroke: ACCENT, strokeWidth: 2 }),
      dot(points, { x: "factor", y: "estimate", fill: ACCENT, r: 2.5 }),
      dot(own, { x: "factor", y: "estimate", fill: ACCENT, r: 5 }),
      text(["Controls selected"], { frameAnchor: "top", dy: -36, fill: MUTED }),
      text(counts, { x: "factor", frameAnchor: "top", dy: -19, text: ({ selected }) => String(selected) }),
      text(failed, { x: (factor) => factor, text: () => "×", fill: MUTED }),
    ],
  });
}

/** The clusters of one dimension, sorted by what leaving each out does. The scale spans `all`, so panels compare. */
export function influencePanel(
  document: Document,
  points: readonly InfluencePoint[],
  all: readonly InfluencePoint[],
): Element {
  const reach = all.reduce((most, { change }) => Math.max(most, Math.abs(change ?? 0)), 0);
  const sorted = points
    .flatMap(({ cluster, change }) => (change === null ? [] : [{ cluster, change }]))
    .sort((a, b) => a.change - b.change)
    .map((point, rank) => ({ ...point, rank }));
  const step = Math.ceil(sorted.length / MOST_STEMS);
  const isExtreme = (rank: number): boolean => Math.min(rank, sorted.length - 1 - rank) < MOST_STEMS / 4;
  const shown = sorted.filter(({ rank }) => rank % step === 0 || isExtreme(rank));
  const place = { x: "rank", y: "change" };
  const axis = axisName(`Clusters of ${points[0].dimension}, sorted`, 54);
  const label = { ...place, text: ({ cluster }: InfluencePoint) => shortened(cluster, 36) };
  return draw(document, {
    ariaLabel: "The change in the estimate without each cluster",
    marginLeft: 54,
    marginBottom: 30 + axis.extra,
    height: HEIGHT + axis.extra,
    x: {
      label: axis.label,
      labelAnchor: "center",
      labelArrow: "none",
      inset: 8,
      ticks: [],
    },
    y: { label: null, grid: true, ticks: 5, tickSize: 0, inset: 12, domain: [-reach, reach], tickFormat: tick },
    marks: [
      ruleY([0], { stroke: MUTED }),
      ruleX(shown, { ...place, stroke: ACCENT, strokeOpacity: 0.45 }),
      dot(shown, { ...place, fill: ACCENT, r: shown.length > 60 ? 1.6 : 2.8 }),
      text(sorted.slice(0, 1), { ...label, textAnchor: "start", dx: 4, dy: 10 }),
      text(sorted.slice(1).slice(-1), { ...label, textAnchor: "end", dx: -4, dy: -10 }),
    ],
  });
}
