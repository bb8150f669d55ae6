import { DOMParser, parseHTML } from "linkedom";
import { Parser } from "saxen";
import { expect, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import { coefficientPlot, eventStudyPlot, htmlReport } from "../../bindings/report/index.ts";
import { expectClose } from "../support/close.js";
import { generator, range } from "../support/random.js";
import { madeUp, namedAll, ODD_NAMES, several } from "./results.js";

const opened = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml");
const texts = (svg) => [...opened(svg).querySelectorAll("text")].map(({ textContent }) => textContent);

/** Reads the drawing as a reader does: against the labelled ticks of the axis `x` or `y`. */
function scaleOf(document, axis) {
  const ticks = [...document.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`)].map((text) => ({
    value: Number(text.textContent.replace("−", "-")),
    pixel: Number(text.getAttribute("transform").match(/[-\d.]+/g)["xy".indexOf(axis)]),
  }));
  const [a, b] = ticks;
  return (pixel) => a.value + ((Number(pixel) - a.pixel) * (b.value - a.value)) / (b.pixel - a.pixel);
}

function bands(svg, kind, axis, ends = [`${axis}1`, `${axis}2`]) {
  const document = opened(svg);
  const lines = [...document.querySelectorAll(`[aria-description="${kind} intervals"] line`)];
  return lines.map((line) => ends.map((end) => scaleOf(document, axis)(line.getAttribute(end))));
}

const random = generator(3);
const rows = range(60 * 8, (row) => ({
  unit: row >> 3,
  year: 2001 + (row % 8),
  start: [0, 2004, 2006][(row >> 3) % 3],
}));
const panel = {
  unit: rows.map(({ unit }) => unit),
  year: rows.map(({ year }) => year),
  treat: rows.map(({ start }) => Number(start > 0)),
  rel: rows.map(({ year, start }) => (start ? year - start : -1000)),
  y: rows.map(({ year, start }) => Number(start > 0 && year >= start) + random.normal()),
};
const model = { y: "y", d: "factor(rel)", base: ["rel=-1", "rel=-1000"], absorb: "unit,year", cluster: "unit" };
const study = fit(panel, model);

test("the coefficient plot draws each pointwise and simultaneous interval", async () => {
  const svg = await coefficientPlot([several, madeUp()], { labels: ["Both", "Alone"], rename: { price: "Price" } });
  expectClose(bands(svg, "pointwise", "x"), Array(3).fill([-2.25, -0.25]), 1e-9);
  expectClose(bands(svg, "simultaneous", "x").flat(), [-2.5, 0.125, -3, 0.5], 1e-9);
  expect(texts(svg)).toEqual(expect.arrayContaining(["Price", "region=south", "Effect on sales", "Both", "Alone"]));
});

test("the event-study plot puts each effect at its period, and keeps the never treated off the axis", async () => {
  const svg = await eventStudyPlot(study);
  const { effects } = study;
  expectClose(
    bands(svg, "pointwise", "y"),
    effects.map(({ ci }) => ci),
    1e-9,
  );
  expectClose(
    bands(svg, "simultaneous", "y"),
    effects.map(({ simultaneousCi }) => simultaneousCi),
    1e-9,
  );
  expectClose(bands(svg, "pointwise", "x", ["x1"]).flat(), [-5, -4, -3, -2, 0, 1, 2, 3, 4], 1e-9);
  expect(texts(svg)).toContain("Base: −1000, −1");
  // One hollow mark in the plot, and one in the legend.
  expect(opened(svg).querySelectorAll('[aria-label=dot][fill="#fff"], [aria-label=dot] [fill="#fff"]')).toHaveLength(2);
});

test("the report has both plots for an event study, by calendar year too", async () => {
  const byYear = fit(panel, { ...model, d: "factor(year):treat", base: "2003" });
  const { document } = parseHTML(await htmlReport(byYear));
  expect(document.querySelector("[data-plot=event-study]").textContent).toContain("Base: 2003");
  expect(document.querySelector("[data-plot=coefficients]").textContent).toContain("year=2008:treat");
});

test.each([...ODD_NAMES, "a\u00a0b"])("%s stays text in a file that is well formed and stands alone", async (name) => {
  const svg = await coefficientPlot(namedAll(name), { caption: name, width: 1200 });
  const parser = new Parser();
  parser.on("error", (error) => expect.unreachable(error.message));
  parser.parse(svg);
  expect(texts(svg)[0]).toBe(name);
  expect(svg).not.toMatch(/var\(|<style|<script|<img|NaN|&nbsp;/);
});

test("refuses what it cannot draw", async () => {
  await expect(eventStudyPlot(madeUp())).rejects.toThrow(/factor\(rel\)/);
  await expect(eventStudyPlot(several)).rejects.toThrow(/Fit it again/);
  await expect(coefficientPlot(several, { width: 10 })).rejects.toThrow(/300 pixels/);
  await expect(coefficientPlot(several, { stars: true })).rejects.toThrow(/stars/);
});
