// The built core has shorter property names than the source, which most tests run. Nothing that comes out may differ.
import { expect, test } from "vitest";
import * as source from "../../bindings/index.ts";
import { DESIGN_NAMES } from "../../bindings/simulate/designs.ts";
import * as built from "../../dist/index.js";
import { fromR, tables } from "../support/fixtures.js";

const { panel } = tables;
const { controls } = fromR("defaults").fits["one treatment"].model;
const derived = (value) => panel.y.map((_, row) => value(row));
const numbered = (ids) => ids.map((id) => [...new Set(ids)].indexOf(id));
const [firm, year] = [panel.firm, panel.year].map(numbered);
const table = {
  ...panel,
  time: year,
  place: derived((row) => firm.slice(0, row).filter((one) => one === firm[row]).length),
  count: derived((row) => Math.round(Math.exp(Math.tanh(panel.y[row])) + (row % 3))),
  chosen: derived((row) => Number(Math.sin(7 * row) + Math.tanh(panel.y[row]) > 0)),
  d2: derived((row) => Math.cos(3 * row) + panel.d[row] / 2),
  z1: derived((row) => panel.d[row] + Math.sin(row)),
  z2: derived((row) => panel.d[row] + Math.cos(5 * row)),
  times: derived((row) => 1 + (row % 2)),
  holes: derived((row) => (row % 5 ? Math.sin(row) : null)),
  kind: derived((row) => "abc"[row % 3]),
  from: derived((row) => `n${firm[row]}`),
  to: derived((row) => `n${(firm[row] + 1 + year[row]) % 23}`),
  lat: derived((row) => 2 * firm[row]),
  lon: derived((row) => 3 * year[row]),
};
const model = { y: "y", d: "d", controls, cluster: "firm,year" };
const x = Object.fromEntries(controls.map((name) => [name, panel[name]]));
const arrays = { y: panel.y, d: panel.d, x, clusters: { firm, year } };
const n = panel.y.length;
const sparse = { rows: n, cols: 2, columnStarts: [0, 2, 5], rowIndices: [0, 9, 1, 4, 7], data: [1, 2, 3, 4, 5] };

const OPTIONS = [
  ...["thorough", "auto", "plugin", "paper", "cv", "cv-1se", "none", 0.1, "thorugh"].map((penalty) => ({ penalty })),
  ...["paper", "cgm", "jackknife", "jackknife-adjusted"].map((variance) => ({ variance, influence: true })),
  ...["each", "none"].map((adjust) => ({ variance: "cgm", adjust })),
  { crossFit: 2, repeats: 2 },
  { bootstrap: 99 },
  { maxIterations: 1, standardize: false },
  { level: 95 },
  { clutser: "firm" },
];
const MODELS = [
  ...OPTIONS,
  ...[{ dyads: "from,to" }, { serial: "time" }, { spatial: "lat,lon", cutoff: 600 }].flatMap((link) => [
    { ...link, cluster: undefined, d: "d + d2" },
    { ...link, cluster: "kind", variance: "cgm", influence: true },
  ]),
  { y: "count", family: "poisson", absorb: "firm,year", offset: "log(times)", coefficients: true, save: true },
  { y: "chosen", family: "logit" },
  { y: "d", family: "poisson" },
  { y: ["y", "count"], d: "d + d2", test: ["d - d2", "d, d2"], coefficients: true, save: true },
  { d: "kind", weights: "times", keep: "holes" },
  { instruments: "z1 + z2" },
  { instruments: "z1 + z2", selectInstruments: true, absorb: "firm" },
  { absorb: "firm[time],year", frequencyWeights: "times" },
  { controls: `(${controls.slice(0, 4).join("+")} + kind)^2 + poly(z1, 2) + I(z2^2)`, subset: "time > 1" },
  { controls: "lag(z1) + factor(firm)", panel: "firm,place" },
  { controls: "z1 + (" },
  { d: "dd" },
];
const ARRAYS = [
  { absorb: { firm, year }, trends: { firm: year }, weights: table.times },
  { y: { y: panel.y, count: table.count }, d: { d: panel.d, d2: table.d2 }, frequencyWeights: table.times },
  { instruments: { z1: table.z1, z2: table.z2 }, keep: { d2: table.d2 } },
  { x: derived((row) => controls.map((name) => panel[name][row])) },
  { x: sparse },
  { d: table.holes },
];

const calls = (core) => [
  ...MODELS.map((more) => () => core.fit(table, { ...model, ...more })),
  ...OPTIONS.map((options) => () => core.doubleSelection(arrays, options)),
  ...ARRAYS.map((more) => () => core.doubleSelection({ ...arrays, ...more })),
  () => core.doubleSelection({ ...arrays, y: table.count }, { family: "poisson" }),
  () => core.lasso({ y: panel.y, x, clusters: [firm] }),
  () => core.lassoPath({ y: panel.y, x }, { count: 10, folds: 3 }),
  () => core.prepare(table, { controls, cluster: "firm", absorb: "year" }).fit({ y: "y", d: "d" }),
  () => core.prepareArrays({ x, serial: year }).fit({ y: panel.y, d: panel.d }, { save: true }),
  () => [core.columnsUsed(Object.keys(table), model), core.LIMITS, core.quoteName("a b")],
  ...DESIGN_NAMES.map((design) => () => core.simulate({ design, reps: 2 })),
];

async function outcomeOf(call) {
  try {
    return JSON.stringify(await call());
  } catch (error) {
    // A TypeError on both sides would prove nothing.
    expect(error).toBeInstanceOf(source.MultiwayLassoError);
    return `${error.name} ${error.code}: ${error.message}`;
  }
}

test("the built core and the source give the same results, warnings and errors", async () => {
  const [fromBuilt, fromSource] = [calls(built), calls(source)];
  const refused = [];
  for (const [at, call] of fromSource.entries()) {
    const expected = await outcomeOf(call);
    expect(await outcomeOf(fromBuilt[at])).toBe(expected);
    if (/^\w+Error/.test(expected)) refused.push(expected);
  }
  expect(refused.length, refused.join("\n")).toBe(10);
});
