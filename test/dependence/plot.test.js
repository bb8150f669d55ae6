import { parseHTML } from "linkedom";
import { expect, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import { htmlReport, plotData } from "../../bindings/report/index.ts";
import { expectClose } from "../support/close.js";
import { jackknife, linkedTable } from "./by-definition.js";

const table = linkedTable(3);
const BASE = { y: "y", d: "d", controls: "x", weights: "w", penalty: "none" };

async function figureOf(model, withData = true) {
  const report = await htmlReport(fit(table, model), withData ? { plots: plotData(table, model) } : {});
  return parseHTML(report).document.querySelector("[data-plot=reach]");
}

test("each point is the error at its lags", () => {
  const { points } = plotData(table, { ...BASE, serial: "year" }).reach;
  expect(points.map(({ reach }) => reach)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
  for (const { reach: lags, se } of points)
    expectClose(se ** 2, jackknife(table, { d: "d" }, { serial: "year", lags }), 1e-8);
});

test("each outcome has its own points", () => {
  const model = { ...BASE, serial: "year" };
  const { outcomes } = plotData(table, { ...model, y: ["y", "d2"] });
  expectClose(outcomes[1].reach, plotData(table, { ...model, y: "d2" }).reach, 1e-10);
});

test("the report draws the cutoffs, and names those that have no fit", async () => {
  const figure = await figureOf({ ...BASE, spatial: "lat,lon", cutoff: 1200 });
  expect(figure.querySelector("svg").textContent).toContain("Cutoff in km");
  expect(figure.querySelector("figcaption").textContent).toMatch(/No fit at .*3600: A cutoff of/);
});

test("dyads have no such plot, and a result alone says what is missing", async () => {
  expect(await figureOf({ ...BASE, dyads: "from,to" })).toBeNull();
  expect((await figureOf({ ...BASE, serial: "year" }, false)).textContent).toContain("needs the data");
});
