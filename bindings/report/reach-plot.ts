// The standard error against a link's lags or cutoff.
import { dot, line, ruleY, text } from "@observablehq/plot";
import type { LinkSummary } from "../result.js";
import { formatNumber } from "./numbers.js";
import type { PlotData, ReachPoint } from "./plot-data.js";
import { draw, tick } from "./plots.js";

const ACCENT = "var(--accent)";

export function reachTitle({ lags }: LinkSummary): string {
  return `The standard error as the ${lags === undefined ? "cutoff varies" : "lags vary"}`;
}

export function reachCaption({ lags, cutoff }: LinkSummary, { reach }: PlotData): string {
  const failures = reach?.failures ?? [];
  const failed = failures.map((failure) => tick(failure.reach)).join(", ");
  return (
    `Each is a fit of its own, and the large dot is the one reported. An error that is still rising there calls for ${lags === undefined ? `more than ${cutoff} km` : "more lags"}. ` +
    `Far out it can fall, as few independent clusters are left.${failed && ` No fit at ${failed}: ${failures[0].message}`}`
  );
}

export function reachPanel(document: Document, points: readonly ReachPoint[], { lags, cutoff }: LinkSummary): Element {
  const place = { x: "reach", y: "se" };
  const own = points.filter(({ reach }) => reach === (lags ?? cutoff));
  return draw(document, {
    ariaLabel: `The standard error at each ${lags === undefined ? "cutoff" : "number of lags"}`,
    marginLeft: 54,
    marginTop: 26,
    x: {
      label: lags === undefined ? "Cutoff in km" : "Lags",
      labelAnchor: "center",
      labelArrow: "none",
      inset: 16,
      zero: true,
      ticks: 5,
      tickFormat: (value: number) => (lags === undefined || Number.isInteger(value) ? tick(value) : ""),
    },
    y: { label: null, grid: true, nice: true, ticks: 4, tickSize: 0, tickFormat: tick },
    marks: [
      ruleY([0], { stroke: "var(--muted)" }),
      line(points, { ...place, stroke: ACCENT, strokeWidth: 2 }),
      dot(points, { ...place, fill: ACCENT, r: 2.5 }),
      dot(own, { ...place, fill: ACCENT, r: 5 }),
      text(own, {
        ...place,
        dy: -14,
        fill: "currentColor",
        stroke: "var(--card)",
        text: ({ se }) => formatNumber(se, 3),
      }),
    ],
  });
}
