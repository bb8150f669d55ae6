import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { comparedId, TABLE_1 } from "./rows.mjs";

const SERIES = { Defaults: "#0072b2", "Paper's procedure, here": "#d55e00", "Paper, as published": "#555555" };

/** Two-way coverage on Table 1's rows, as SVG. @param {Record<string, import("./results.mjs").Figures>} results */
export function coveragePlot(results) {
  const [defaults, procedure, paper] = Object.keys(SERIES);
  const points = TABLE_1.flatMap(({ size, design: { n, dim }, published }) => {
    const place = { panel: `${n} × ${n} clusters`, dim };
    const measured = [
      [defaults, comparedId("defaults", size, 0.5)],
      [procedure, `paper/${size}`],
    ].map(([series, id]) => {
      const { coverage, simulationError } = results[id];
      return { ...place, series, coverage: coverage.twoWay, margin: 2 * simulationError.coverage.twoWay };
    });
    return [{ ...place, series: paper, coverage: published.coverage.twoWay, margin: 0 }, ...measured];
  });
  const at = { fx: "panel", x: "dim", y: "coverage" };
  const lastPanel = points[points.length - 1].panel;
  const legend = Object.keys(SERIES).map((series, row) => ({
    series,
    panel: lastPanel,
    dim: 130,
    coverage: 0.78 - 0.025 * row,
  }));
  const plot = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: 820,
    height: 380,
    marginTop: 50,
    marginBottom: 44,
    marginLeft: 48,
    style: { fontSize: "13px", background: "white", color: "#222222" },
    ariaLabel: "Coverage of two-way 95% intervals by the number of clusters and of columns",
    fx: { label: null, padding: 0.08 },
    x: {
      type: "log",
      ticks: [100, 200, 400, 800, 1600],
      tickFormat: "d",
      inset: 14,
      label: "dim",
      labelAnchor: "center",
      labelArrow: false,
    },
    y: { domain: [0.68, 1], grid: true, label: "Coverage of two-way 95% intervals", labelArrow: false },
    color: { domain: Object.keys(SERIES), range: Object.values(SERIES) },
    marks: [
      Plot.ruleY([0.95], { strokeDasharray: "4 3" }),
      Plot.ruleX(points, {
        fx: "panel",
        x: "dim",
        y1: (p) => p.coverage - p.margin,
        y2: (p) => p.coverage + p.margin,
        stroke: "series",
      }),
      Plot.line(points, { ...at, stroke: "series" }),
      Plot.dot([...points, ...legend], { ...at, fill: "series", r: 3.5 }),
      Plot.text(legend, { ...at, text: "series", fill: "series", textAnchor: "start", dx: 9 }),
    ],
  });
  plot.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  return `${plot.outerHTML}\n`;
}
