import { expect, test } from "vitest";
import { doubleSelection, fit, prepare, prepareArrays } from "../../dist/index.js";
import { formatHtml, formatLatex, formatMarkdown, formatText, parseResult, tidy } from "../../dist/report.js";
import { fitAsync } from "../../dist/threads.js";
import { expectClose } from "../support/close.js";
import { range } from "../support/random.js";
import { codesOf, inference, PLAIN, pick, table } from "./fixture.js";

// The first two firms have no counts, so their rows are separated.
const MODEL = { family: "poisson", y: "count", d: "d", controls: "(x1 + x2)^2 + factor(place)", absorb: "firm" };
const ALL = range(table.firm.length);
const PLACED = {
  ...table,
  partner: table.firm.map((firm, row) => 1 + ((firm + table.year[row]) % 40)),
  period: table.firm.map((firm, row) => table.year[row] + 6 * (firm < 3 ? 4 : firm % 4)),
  lat: table.firm.map((firm) => firm / 2),
  lon: table.firm.map((firm) => firm % 3),
};

test.each([
  [{ cluster: "firm,place" }],
  [{ dyads: "firm,partner" }],
  [{ serial: "period", cluster: "firm" }],
  [{ spatial: "lat,lon", cutoff: 200, variance: "cgm" }],
  [{ absorb: "firm,place[year]", weights: "w", cluster: "firm" }],
])("with %j, dropping the separated rows is as if they had never been there", (more) => {
  const [dropped, absent] = [PLACED, pick(PLACED, ALL.slice(12))].map((rows) => fit(rows, { ...MODEL, ...more }));
  expect(dropped.dropped.rows.separated).toBe(12);
  const { clusters, selected, link } = absent;
  expectClose(dropped, { ...inference(absent), clusters, selected, link }, 1e-8);
});

test("frequency weights repeat rows, and a subset and a lag come first", () => {
  const times = ALL.map((row) => row % 3);
  const model = { ...MODEL, cluster: "firm" };
  const repeated = pick(
    table,
    ALL.flatMap((row) => range(times[row], () => row)),
  );
  expectClose(
    inference(fit({ ...table, times }, { ...model, frequencyWeights: "times" })),
    inference(fit(repeated, model)),
    1e-9,
  );
  const lagged = pick(
    { ...table, before: ALL.map((row) => table.d[row - 1]) },
    ALL.filter((row) => table.year[row] > 2),
  );
  const typed = fit(table, { ...model, d: "lag(d)", panel: "firm,year", subset: "year > 2" });
  expectClose(inference(typed), inference(fit(lagged, { ...model, d: "before" })), 1e-9);
});

test("a test of a difference equals the effect in the model rewritten for it", () => {
  const model = { ...MODEL, cluster: "firm", ...PLAIN };
  const [{ estimate, se }] = fit(table, { ...model, d: "d + I(d + d2)" }).effects;
  expectClose(fit(table, { ...model, d: "d + d2", test: "d - d2" }).tests, [{ estimate, se }], 1e-8);
});

test("each of several outcomes loses only its own separated rows", () => {
  const result = fit(table, { ...MODEL, y: ["count", "share"] });
  expect(result.outcomes).toEqual(["count", "share"].map((y) => fit(table, { ...MODEL, y })));
  expect(result.outcomes.map(({ n }) => n)).toEqual([228, 240]);
  expect(codesOf(result)).toContain("outcomes-differ-in-rows");
  expect(result).not.toHaveProperty("deviance");
});

test("a prepared table gives the same, and is left as it was", () => {
  const { controls, absorb, ...question } = MODEL;
  const design = prepare(table, { controls, absorb, cluster: "firm" });
  const linear = design.fit({ y: "count", d: "d" });
  const asked = { ...question, offset: "log(exposure)" };
  expect(design.fit(asked)).toEqual(fit(table, { ...MODEL, ...asked, cluster: "firm" }));
  expect(design.fit({ y: "count", d: "d" })).toEqual(linear);
});

test("prepared arrays no longer read the caller's", () => {
  const [x1, x2] = [table.x1, table.x2].map((column) => Float64Array.from(column));
  const arrays = { x: { x1 }, keep: { x2 }, absorb: [table.firm] };
  const question = { y: table.count, d: table.d, offset: table.exposure.map(Math.log) };
  const expected = doubleSelection({ ...arrays, ...question }, { family: "poisson" });
  const design = prepareArrays(arrays);
  for (const column of [x1, x2]) column.reverse();
  expect(design.fit(question, { family: "poisson" })).toEqual(expected);
});

test("threads change nothing", async () => {
  const long = pick(
    table,
    range(2400, (row) => row % 240),
  );
  const model = { ...MODEL, absorb: "firm,year", cluster: "firm" };
  expect(await fitAsync(long, model, { threads: 2 })).toEqual(fit(long, model));
});

test("every format shows the ratio, also from a saved result", () => {
  const result = parseResult(JSON.stringify(fit(table, { ...MODEL, cluster: "firm" })));
  const ratio = Math.exp(result.effects[0].estimate);
  for (const format of [formatText, formatMarkdown, formatLatex, formatHtml]) {
    const text = format(result);
    expect(text, format.name).toMatch(/ratio of means/i);
    expect(text, format.name).toContain(ratio.toFixed(3));
    expect(text, format.name).toMatch(/separated/i);
  }
  expect(tidy(result)[0]).toMatchObject({
    family: "poisson",
    ratio,
    "ratio.low": Math.exp(result.effects[0].ci[0]),
  });
});
