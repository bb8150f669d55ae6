import { expect, test } from "vitest";
import { doubleSelection, fit, prepareArrays } from "../../bindings/index.ts";
import { formatMarkdown, formatText, parseResult, tidy } from "../../bindings/report/index.ts";
import { expectClose } from "../support/close.js";
import { linkedTable } from "./by-definition.js";

const table = linkedTable(3);
const run = (options, columns) => fit({ ...table, ...columns }, { y: "y", d: "d", controls: "x", ...options });
const withCell = (name, value) => ({ [name]: table[name].with(4, value) });
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const [DYADS, SERIAL, SPATIAL] = [{ dyads: "from,to" }, { serial: "year" }, { spatial: "lat,lon", cutoff: 500 }];
const asDates = table.year.map((year) => `2020-${year - 1989}-1`);

test.each([
  [{ ...DYADS, ...SERIAL }, {}, /not both dyads and serial/],
  [{ lags: 2 }, {}, /lags belongs to the option serial/],
  [{ ...SERIAL, cutoff: 2 }, {}, /cutoff belongs to the option spatial/],
  [{ spatial: "lat,lon" }, {}, /needs a cutoff/],
  [{ ...SPATIAL, cutoff: 0 }, {}, /positive number of kilometres/],
  [{ ...SERIAL, lags: 1.5 }, {}, /whole number/],
  [{ ...SERIAL, lags: 10 }, {}, /10 lags are too many.*11 periods.*at most 9/],
  [{ dyads: "from" }, {}, /two different columns/],
  [{ dyads: ["from", "from"] }, {}, /two different columns/],
  [{ dyads: "from:to" }, {}, /dyads takes plain columns/],
  [{ ...SERIAL, variance: "paper" }, {}, /paper with serial/],
  [{ ...DYADS, variance: "cgm", adjust: "each" }, {}, /each with dyads/],
  [{ ...SPATIAL, crossFit: 2 }, {}, /Cross-fitting with spatial/],
  [{ ...SPATIAL, cutoff: 9000 }, {}, /9000 km joins 100% of all pairs/],
  [{ ...SPATIAL, spatial: "lon,lat" }, {}, /latitude "lon".*look swapped/],
  [SPATIAL, withCell("lon", 999), /longitude "lon" is 999 at row 5.*360\.$/],
  [SPATIAL, withCell("lat", "12°N"), /"12°N" at row 5/],
  [SPATIAL, { lat: table.lat.map(() => 1), lon: table.lat.map(() => 2) }, /too few places/],
  [{ serial: "from" }, {}, /numbers, or dates.*row 1 has "n\d"/],
  [SERIAL, { year: asDates.with(4, "2020-02-30") }, /row 5 has "2020-02-30"/],
  [SERIAL, withCell("year", Number.POSITIVE_INFINITY), /row 5 has "Infinity"/],
  [SERIAL, { year: table.year.map(() => 1) }, /too few periods/],
  [DYADS, { d: table.from.map((node, row) => +(node === "n2" || table.to[row] === "n2")) }, /only through.*node = n2/],
  [{ ...SERIAL, lags: 2 }, { d: table.year.map((year) => +(year > 1998)) }, /only through.*1998 to 2000/],
])("%j is refused, naming the cause", (options, columns, message) => {
  expect(() => run(options, columns)).toThrow(message);
});

test.each([
  [DYADS, "to"],
  [SERIAL, "year"],
  [SPATIAL, "lon"],
])("a row with a missing site is dropped and counted: %j", (link, name) => {
  const rest = Object.fromEntries(Object.entries(table).map(([key, column]) => [key, column.toSpliced(4, 1)]));
  const result = run(link, withCell(name, null));
  expect(result.dropped.rows.missing).toBe(1);
  expectClose(result.effects, run(link, rest).effects, 1e-12);
});

test("arrays refuse a missing site", () => {
  const serial = withCell("year", Number.NaN).year;
  expect(() => prepareArrays({ x: { x: table.x }, serial })).toThrow(/serial\[4\] is missing/);
});

test("doubleSelection refuses by name what it leaves to fit", () => {
  const { y, d, from, to, year, lat, lon } = table;
  const refusal = (name) => `doubleSelection does not take ${name}. Use fit()`;
  for (const [name, sites] of Object.entries({ dyads: [from, to], serial: year, spatial: [lat, lon] }))
    expect(() => doubleSelection({ y, d, [name]: sites })).toThrow(refusal(name));
  for (const [name, value] of Object.entries({ lags: 0, cutoff: 100, coefficients: true, save: true }))
    expect(() => doubleSelection({ y, d }, { [name]: value })).toThrow(refusal(name));
  expect(doubleSelection({ y, d }, { save: false })).toEqual(doubleSelection({ y, d }));
});

test("dates are ordered by time and not as text, and months are evenly spaced", () => {
  for (const year of [asDates, table.year.map((one) => new Date(Date.UTC(one, 0, 1))), table.year.map(String)]) {
    const result = run(SERIAL, { year });
    expectClose(result.effects, run(SERIAL).effects, 1e-12);
    expect(codes(result)).not.toContain("uneven-periods");
  }
});

test("what is doubtful gets a warning", () => {
  expect(codes(run(SERIAL, withCell("year", 2010)))).toContain("uneven-periods");
  expect(codes(run(DYADS, { to: table.to.map((node) => node.toUpperCase()) }))).toContain("unmatched-nodes");
  expect(codes(run(DYADS, withCell("to", "N1 ")))).toContain("unmatched-nodes");
  expect(codes(run(DYADS))).not.toContain("unmatched-nodes");
  expect(codes(run({ ...SPATIAL, cutoff: 0.5 }))).toContain("no-neighbours");
  expect(codes(run({ ...SPATIAL, cutoff: 1500, variance: "cgm" }))).toContain("few-clusters");
  const d = table.from.map((node, row) => +(node === "n2" || table.to[row] === "n2"));
  expect(codes(run({ ...DYADS, variance: "cgm" }, { d }))).toContain("unidentified-without-cluster");
  expect(run({ cluster: "from,to" }).warnings[0].message).toContain("--dyads from,to");
});

test.each([
  [SERIAL, "year", "year"],
  [DYADS, "to", "to"],
  [SPATIAL, "lat", "each place"],
])("the dummies of what %j links are better absorbed than selected", (link, column, name) => {
  const model = { ...link, controls: `x + factor(${column})`, penalty: "auto" };
  const warned = (change) => run({ ...model, ...change }).warnings.filter(({ code }) => code === "cluster-dummies");
  expect(warned({})).toEqual([{ code: "cluster-dummies", message: expect.stringContaining(`absorb ${name} instead`) }]);
  expect(warned({ absorb: column })).toEqual([]);
  expect(warned({ controls: "x + factor(wave)" })).toEqual([]);
});

test("a cluster dimension within the sites is dropped, with a note", () => {
  const result = run({ ...SERIAL, cluster: "year,unit" });
  expect(result.dropped.clusters).toEqual([{ name: "year", nestedIn: "serial(year)" }]);
  expect(codes(result)).toContain("nested-clusters");
  expectClose(result.effects, run({ ...SERIAL, cluster: "unit" }).effects, 1e-12);
});

test.each([
  [DYADS, "dyads(from, to)"],
  [SERIAL, "serial(year), 2 lags"],
  [{ ...SERIAL, variance: "cgm" }, "serial(year), 1 lag"],
  [SPATIAL, "spatial(lat, lon), within 500 km"],
])("output names %j", (link, words) => {
  const result = parseResult(JSON.stringify(run(link)));
  expect(formatText(result)).toContain(words);
  expect(formatMarkdown(result).replaceAll("\\", "")).toContain(words);
  expect(tidy(result)[0].dependence).toBe(words);
});
