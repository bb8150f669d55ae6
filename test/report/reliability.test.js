import { expect, test } from "vitest";
import {
  formatCsv,
  formatHtml,
  formatLatex,
  formatMarkdown,
  formatPlain,
  formatText,
  htmlReport,
  parseResult,
  tidy,
} from "../../bindings/report/index.ts";
import { effect, madeUp } from "./results.js";

const DEFAULTS = { penalty: "thorough", variance: "jackknife-adjusted" };
const price = effect("price", { df: 17.349, effectiveClusters: { store: 31.26, year: 12.04 } });
const tax = effect("tax", { df: 4.51, effectiveClusters: { store: 3.77, year: 28.9 } });
const [allPrice, allTax] = [
  { name: "price", estimate: -1.375, se: 0.625 },
  { name: "tax", estimate: 0.875, se: 0.125 },
];
const allControls = (effects, used = false) => ({ estimate: -1.375, se: 0.625, used, effects });
const one = madeUp({ effects: [price], allControls: allControls([allPrice]) }, DEFAULTS);
const two = madeUp({ effects: [price, tax], allControls: allControls([allPrice, allTax]) }, DEFAULTS);

test("the summary gives the degrees of freedom, the effective clusters and the estimate with all controls", () => {
  expect(formatText(one)).toContain(`Penalty             thorough (C = 1.1)
Variance            jackknife-adjusted, t with 17.3 degrees of freedom
Effective clusters  store (31.3), year (12.0)
All controls        estimate -1.375, cgm error 0.6250
`);
});

test("each of several treatments has its own", async () => {
  expect(formatText(two)).toContain("t with 4.5 to 17.3 degrees of freedom");
  expect(formatText(two)).toMatch(/\ntax +4\.5 +3\.8 +28\.9 +0\.8750 +0\.1250\n/);
  expect(formatPlain(two)).toMatch(/Effective clusters: store +3\.8 to 31\.3\n/);
  expect(await htmlReport(two)).toContain('data-label="Effective clusters: year">28.9<');
});

test.each(Object.entries({ formatPlain, formatMarkdown, formatLatex, formatHtml, htmlReport }))(
  "%s shows them, also beside a result that has none",
  async (_, format) => {
    const rows = /Degrees of freedom.*17\.3.*24.*clusters: store.*31\.3.*price, all controls.*1\.375.*\(0\.625\)/s;
    expect(await format([one, madeUp()])).toMatch(rows);
  },
);

test("tidy rows keep every digit", () => {
  expect(tidy(two)[1]).toMatchObject({
    df: 4.51,
    "effective.clusters.store": 3.77,
    "effective.clusters.year": 28.9,
    "all.controls.estimate": 0.875,
    "all.controls.std.error": 0.125,
    "all.controls.used": false,
  });
  const comma = madeUp({ effects: [effect("price", { effectiveClusters: { "a,b": 3 } })] });
  expect(formatCsv(comma)).toContain(',"effective.clusters.a,b"\n');
});

test("without clusters the count is of rows", () => {
  const effects = [effect("price", { byDimension: {}, effectiveClusters: { rows: 1012.34 } })];
  for (const format of [formatText, formatPlain])
    expect(format(madeUp({ clusters: {}, effects }))).toMatch(/Effective rows +1,012\.3\n/);
});

test("a report says when all controls entered", () => {
  const entered = { ...one, selected: ["age", "rent"], allControls: allControls([allPrice], true) };
  expect(formatText(entered)).toMatch(/so all 50 entered.*rent +none: all controls entered/s);
  expect(formatPlain(entered)).toMatch(/All controls entered +yes/);
});

test("a saved result with these damaged is refused by name", () => {
  expect(() => parseResult(JSON.stringify(one).replace("31.26", "null"))).toThrow(/effectiveClusters\.store/);
  expect(() => parseResult(JSON.stringify({ ...one, allControls: {} }))).toThrow(/allControls\.estimate/);
});
