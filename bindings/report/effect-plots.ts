// Draws the coefficient plot and the event-study plot. Each is whole, with its legend, and needs no style sheet.
import { dot, type Markish, ruleX, ruleY } from "@observablehq/plot";
import type { EffectPoint, EffectSeries } from "./effect-series.js";
import { assemble, colourOf, type Drawing, type Look, signed, symbolOf } from "./plot-frame.js";
import { linesOf, pixelsOf, tick } from "./plots.js";

/** The intervals and the estimates, along x or y. The series stand side by side within `spread` of their place. */
function effectMarks(
  { points, names }: EffectSeries,
  axis: "x" | "y",
  spread: number,
  bar: number,
  look: Look,
): Markish[] {
  const [rule, across] = axis === "x" ? [ruleY, "y"] : [ruleX, "x"];
  const place = ({ at, series }: EffectPoint): number => at + spread * ((series + 0.5) / names.length - 0.5);
  const stroke = ({ series }: EffectPoint): string => colourOf(series, look);
  const band = (kind: "pointwise" | "simultaneous", style: object): Markish =>
    rule(
      points.filter((point) => point[kind]),
      {
        [across]: place,
        [`${axis}1`]: (point: EffectPoint) => point[kind]?.[0],
        [`${axis}2`]: (point: EffectPoint) => point[kind]?.[1],
        stroke,
        ariaDescription: `${kind} intervals`,
        ...style,
      },
    );
  return [
    (axis === "x" ? ruleX : ruleY)([0], { strokeDasharray: "3 3", strokeOpacity: 0.7 }),
    band("simultaneous", { strokeWidth: 1.2 }),
    band("pointwise", { strokeWidth: bar, strokeOpacity: 0.45 }),
    dot(points, {
      [across]: place,
      [axis]: "estimate",
      r: Math.max(2, 0.6 * bar),
      symbol: ({ series }: EffectPoint) => symbolOf(series),
      stroke,
      strokeWidth: 1.2,
      fill: (point) => (point.pointwise ? stroke(point) : look.background),
    }),
  ];
}

export function drawCoefficients(document: Document, data: EffectSeries, look: Look): Drawing {
  const labels = data.ticks.map(({ text }) => linesOf(text, 0.42 * look.width));
  const marginLeft = Math.ceil(14 + pixelsOf(labels.flat()));
  const tallest = Math.max(...labels.map(({ length }) => length));
  const row = Math.max(labels.length > 3 ? 22 : 40, 13 * tallest + 8, 12 * data.names.length + 10);
  return assemble(document, data, look, {
    description: "Coefficient plot",
    above: [],
    axis: data.effectAxis,
    plot: {
      height: row * labels.length + 32,
      marginLeft,
      marginRight: 24,
      x: { label: null, grid: true, inset: 8, ticks: (look.width - marginLeft) / 80, tickFormat: tick },
      y: {
        label: null,
        domain: [labels.length - 0.5, -0.5],
        ticks: data.ticks.map(({ at }) => at),
        tickSize: 0,
        tickFormat: (at: number) => labels[at].join("\n"),
      },
      marks: effectMarks(data, "x", Math.min(0.8, (12 * data.names.length) / row), 6, look),
    },
  });
}

export function drawEventStudy(document: Document, data: EffectSeries, look: Look): Drawing {
  const { ticks, names, points } = data;
  const places = ticks.map(({ at }) => at);
  const step = places.length > 1 ? Math.min(...places.slice(1).map((at, index) => at - places[index])) : 1;
  const domain = [places[0] - step / 2, places[places.length - 1] + step / 2];
  const texts = new Map(ticks.map(({ at, text }) => [at, linesOf(signed(text), 110)]));
  const widest = pixelsOf([...texts.values()].flat());
  const [marginLeft, marginRight] = [60, Math.max(8, widest / 2)];
  const pixels = (look.width - marginLeft - marginRight) / (domain[1] - domain[0]);
  // Labels are thinned outwards from the period 0, or else from a base, until they do not touch.
  const anchor = (ticks.find(({ text }) => text === "0") ?? points.find(({ pointwise }) => !pointwise) ?? ticks[0]).at;
  const shown = [anchor];
  for (const at of [...places].sort((a, b) => Math.abs(a - anchor) - Math.abs(b - anchor)))
    if (shown.every((other) => Math.abs(at - other) * pixels >= widest + 6)) shown.push(at);
  const spread = Math.min(0.7 * step, (10 * names.length) / pixels);
  const bar = Math.max(1.8, Math.min(6, (0.7 * step * pixels) / names.length - 1));
  const marginBottom = 12 + 12 * Math.max(...[...texts.values()].map(({ length }) => length));
  return assemble(document, data, look, {
    description: "Event-study plot",
    above: linesOf(data.effectAxis, look.width - 8),
    axis: data.periodAxis ?? "",
    plot: {
      height: Math.round(0.55 * look.width) + marginBottom,
      marginLeft,
      marginRight,
      marginBottom,
      x: { label: null, domain, ticks: shown, tickFormat: (at: number) => texts.get(at)?.join("\n") },
      y: { label: null, grid: true, nice: true, ticks: 5, tickSize: 0, tickFormat: tick },
      marks: effectMarks(data, "y", spread, bar, look),
    },
  });
}
