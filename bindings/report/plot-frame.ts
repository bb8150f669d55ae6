// What stands around a plot of effects: its title, the names of its axes and its legend. Long texts are broken to fit.
import { dot, type PlotOptions, type SymbolName } from "@observablehq/plot";
import { listed } from "../errors.js";
import type { EffectSeries } from "./effect-series.js";
import { html, Markup } from "./markup.js";
import { draw, FONT_SIZE, linesOf, pixelsOf } from "./plots.js";

export interface Look {
  width: number;
  /** Of the first series. */
  accent: string;
  background: string;
  title?: string;
}

const LINE = 15;
/** Okabe and Ito's colours, which the colour-blind tell apart. The symbols do the same in print. */
const COLOURS = ["#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#808080"];
const SYMBOLS: SymbolName[] = ["circle", "square", "triangle", "diamond", "star"];

export interface Drawing {
  width: number;
  height: number;
  fontSize: number;
  description: string;
  content: Markup;
}

export const colourOf = (series: number, { accent }: Look): string =>
  [accent, ...COLOURS][series % (COLOURS.length + 1)];
export const symbolOf = (series: number): SymbolName => SYMBOLS[series % SYMBOLS.length];
export const signed = (level: string): string => level.replace(/^-/, "−");

function textLines(lines: readonly string[], x: number, top: number, anchor = "middle"): Markup[] {
  return lines.map(
    (line, at) => html`<text x="${x}" y="${top + LINE * at + 11}" text-anchor="${anchor}">${line}</text>`,
  );
}

/** Entries flow into rows from `top`. */
function legend(
  document: Document,
  data: EffectSeries,
  top: number,
  look: Look,
): { content: Markup[]; bottom: number } {
  const { names, points, level, bases } = data;
  const ink = names.length > 1 ? "currentColor" : look.accent;
  const bar = (width: number, opacity: number): Markup =>
    html`<line x1="0" x2="20" y1="7" y2="7" stroke="${ink}" stroke-width="${width}" stroke-opacity="${opacity}"/>`;
  const symbol = (series: number, stroke: string, fill: string): Markup => {
    const marks = [dot([0], { frameAnchor: "middle", symbol: symbolOf(series), r: 3.6, stroke, fill })];
    return new Markup(draw(document, { width: 20, height: 14, margin: 0, marginBottom: 0, marks }).innerHTML);
  };
  const isJoint = points.some(({ simultaneous }) => simultaneous);
  const entries: [Markup, string][] = [[bar(6, 0.45), `${level} ${isJoint ? "pointwise" : "interval"}`.trim()]];
  if (isJoint) entries.push([bar(1.2, 1), `${level} simultaneous`.trim()]);
  if (bases.length > 0) entries.push([symbol(0, ink, look.background), `Base: ${listed(bases.map(signed))}`]);
  const firstName = entries.length;
  if (names.length > 1)
    for (const [at, name] of names.entries()) entries.push([symbol(at, colourOf(at, look), colourOf(at, look)), name]);
  let [x, y, bottom] = [4, top, top];
  const content = entries.map(([key, text], at) => {
    const lines = linesOf(text, look.width - 34);
    const width = 26 + pixelsOf(lines);
    if (x > 4 && (x + width > look.width || at === firstName)) [x, y] = [4, bottom];
    const entry = html`<g transform="translate(${Math.round(x)},${y})">${key}${textLines(lines, 26, 0, "start")}</g>`;
    x += width + 10;
    bottom = Math.max(bottom, y + LINE * lines.length + 3);
    return entry;
  });
  return { content, bottom };
}

/** A title, the plot, the name of its horizontal axis and the legend, one under another. */
export function assemble(
  document: Document,
  data: EffectSeries,
  look: Look,
  parts: {
    description: string;
    above: string[];
    axis: string;
    plot: PlotOptions & { height: number; marginLeft: number };
  },
): Drawing {
  const { width } = look;
  const { description, above, axis, plot } = parts;
  const title = look.title ? linesOf(look.title, width / 1.1 - 8) : [];
  const top = LINE * (title.length + above.length) + (title.length > 0 ? 8 : 0) + 4;
  const identity = { type: "identity" } as const;
  const svg = draw(document, { width, marginTop: 8, marginBottom: 24, color: identity, symbol: identity, ...plot });
  const middle = (plot.marginLeft + width - (plot.marginRight ?? 0)) / 2;
  const axisLines = linesOf(axis, 2 * (width - middle) - 8);
  const { content, bottom } = legend(document, data, top + plot.height + LINE * axisLines.length + 10, look);
  return {
    width,
    height: bottom,
    fontSize: FONT_SIZE,
    description,
    content: html`<g font-weight="bold">${textLines(title, width / 2, 2)}</g>${textLines(above, 4, top - LINE * above.length - 2, "start")}
<g transform="translate(0,${top})">${new Markup(svg.innerHTML)}</g>
${textLines(axisLines, middle, top + plot.height)}${content}`,
  };
}
