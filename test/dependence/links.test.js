import { describe, expect, test } from "vitest";
import { fit, prepare, prepareArrays } from "../../bindings/index.ts";
import { runJob } from "../../bindings/threads/job.ts";
import { dot, regress, sum } from "../support/algebra.js";
import { expectClose } from "../support/close.js";
import { generator, range } from "../support/random.js";
import { form, jackknife, linkedTable, linkOf, refit, sandwich } from "./by-definition.js";

const table = linkedTable(3);
const BASE = { y: "y", d: "d", controls: "x", weights: "w", penalty: "none" };
const LINKS = {
  dyads: { dyads: "from,to" },
  serial: { serial: "year", lags: 3 },
  spatial: { spatial: "lat,lon", cutoff: 900 },
};
const MODELS = {
  "one treatment": [{}, { d: "d" }],
  "absorbed effects": [{ absorb: "unit,year" }, { d: "d", absorb: ["unit", "year"] }],
  "absorbed nodes": [{ absorb: "from,to" }, { d: "d", absorb: ["from", "to"] }],
  "unit trends": [{ absorb: "unit[year]" }, { d: "d", absorb: ["unit"], trend: true }],
  "two treatments": [
    { d: "d2 + d", absorb: "wave" },
    { d: "d2", others: ["d"], absorb: ["wave"] },
  ],
  instruments: [
    { instruments: "z + z2", absorb: "unit" },
    { d: "d", instruments: ["z", "z2"], absorb: ["unit"] },
  ],
};

describe.each(Object.entries(LINKS))("%s", (_, link) => {
  describe.each([undefined, "unit"])("clustered by %s", (cluster) => {
    const options = { ...link, cluster };

    test.each(Object.entries(MODELS))("the jackknife equals real refits: %s", (_, [terms, model]) => {
      const [effect] = fit(table, { ...BASE, ...options, ...terms, variance: "jackknife" }).effects;
      const df = Math.min(linkOf(table, link).G, cluster ? 12 : 1e9) - 1;
      expectClose(effect, { se: Math.sqrt(jackknife(table, model, options)), df }, 1e-7);
    });

    test.each(Object.entries(MODELS))("cgm sums over every two rows: %s", (_, [terms, model]) => {
      const { effects, warnings } = fit(table, { ...BASE, ...options, ...terms, variance: "cgm", adjust: "none" });
      const variance = sandwich(table, model, options);
      if (variance > 0) expectClose(effects[0].se ** 2, variance, 1e-8);
      else expect(warnings.map(({ code }) => code)).toContain("variance-replaced");
    });
  });

  test("two cluster dimensions join the link by inclusion and exclusion", () => {
    const { v, e } = refit(table, { d: "d" });
    const { k } = linkOf(table, link);
    const joined = (i, j) => (table.unit[i] === table.unit[j] || table.wave[i] === table.wave[j] ? 1 : k(i, j));
    const scores = range(v.length, (row) => (v[row] * e[row]) / dot(v, v));
    const { effects } = fit(table, { ...BASE, ...link, cluster: "unit,wave", variance: "cgm", adjust: "none" });
    expectClose(effects[0].se ** 2, form(range(v.length), scores, joined), 1e-9);
  });

  test("the plug-in loadings take the link's form of the centred scores", () => {
    const n = table.y.length;
    const ones = table.y.map(() => 1);
    const strong = { ...table, d: table.d.map((value, row) => value + 9 * table.x[row]) };
    const { lassos } = fit(strong, { ...BASE, ...link, weights: undefined, penalty: "plugin" });
    const { lassos: rows } = fit(strong, { ...BASE, weights: undefined, penalty: "plugin" });
    const { v, e } = regress(strong.d, table.x, [ones]);
    const scores = range(n, (row) => v[row] * e[row]);
    const { k, G } = linkOf(table, link);
    const ratio = Math.sqrt(Math.max(1, form(range(n), scores, k) / dot(scores, scores)));
    // With one candidate, q / 2C is the normal quantile with 0.05 / log G above it.
    const tail = (z) =>
      sum(range(20000, (at) => Math.exp(-((z + (at + 0.5) / 2000) ** 2) / 2))) / 2000 / Math.sqrt(2 * Math.PI);
    expectClose(tail(rows[1].penalties.x / (2.2 * Math.sqrt(dot(scores, scores)))), 0.05 / Math.log(n), 1e-5);
    expectClose(tail(lassos[1].penalties.x / (2.2 * ratio * Math.sqrt(dot(scores, scores)))), 0.05 / Math.log(G), 1e-5);
  });

  test("a joint test depends on no base, and the covariance is positive definite", () => {
    const mixed = { ...table, both: table.d.map((value, row) => 100 * (value + 3 * table.d2[row])) };
    for (const variance of ["cgm", "jackknife"]) {
      const [a, b] = ["d + d2", "both + d2"].map((d) => fit(mixed, { ...BASE, ...link, d, variance }));
      expectClose(a.jointTest.statistic, b.jointTest.statistic, 1e-8);
      expect(a.covariance[0][1] ** 2).toBeLessThan(a.covariance[0][0] * a.covariance[1][1]);
    }
  });

  test("the Anderson–Rubin set ends where the link's test of the instrument is on the edge", () => {
    const options = { ...BASE, ...link, variance: "cgm" };
    const [ends] = fit(table, { ...options, instruments: "z" }).instruments.andersonRubin;
    for (const end of ends) {
      const y = table.y.map((value, row) => value - end * table.d[row]);
      expectClose(fit({ ...table, y }, { ...options, d: "z" }).effects[0].pValue, 0.05, 1e-6);
    }
  });

  test("arrays and a prepared design give the table's answer", () => {
    const { effects } = fit(table, { ...BASE, ...link, penalty: undefined });
    const { y, d, x, w, from, to, year, lat, lon } = table;
    const sites = link.dyads ? { dyads: { from, to } } : link.serial ? { serial: year } : { spatial: [lat, lon] };
    const { lags, cutoff } = link;
    const { se, df } = effects[0];
    const design = { x: { x }, weights: w, ...sites };
    const asOnThreads = (...args) => runJob({ call: "doubleSelection", args, threads: 1 });
    expectClose(prepareArrays({ ...design, lags, cutoff }).fit({ y, d }).effects[0], { se, df }, 1e-12);
    expectClose(asOnThreads({ y, d, ...design, lags, cutoff }).effects[0], { se, df }, 1e-12);
    expectClose(asOnThreads({ y, d, ...design }, { lags, cutoff }).effects[0], { se }, 1e-12);
    expectClose(
      prepare(table, { controls: "x", weights: "w", ...link }).fit({ y: "y", d: "d" }).effects,
      effects,
      1e-12,
    );
  });
});

test.each([[[]], [["unit"]], [["year"]]])(
  "windows of periods with many rows equal real refits, absorbing %j",
  (absorb) => {
    const long = linkedTable(4, 1600);
    const [effect] = fit(long, { ...BASE, ...LINKS.serial, absorb }).effects;
    expectClose(effect.se ** 2, jackknife(long, { d: "d", absorb }, LINKS.serial), 1e-8);
  },
);

test.each([
  ["the globe", 1500, (u, v) => [180 * u - 90, 540 * v - 180]],
  ["a pole", 300, (u, v) => [90 - 8 * u, 360 * v - 180]],
  ["a grid on the date line", 120, (u, v) => [Math.floor(24 * u) / 2, 174 + Math.floor(24 * v) / 2]],
  ["a fifth of all places", 6000, (u, v) => [180 * u - 90, 360 * v]],
])("the tree finds the neighbours that all pairs give: %s", (_, cutoff, place) => {
  const random = generator(5);
  const places = range(700, () => place(random.uniform(), random.uniform()));
  const [lat, lon] = [0, 1].map((at) => places.map((both) => both[at]));
  const [x, d, y] = [0, 1, 2].map(() => lat.map((one) => random.normal() + Math.sin(one)));
  const data = { lat, lon, x, d, y, w: x.map(() => 1) };
  const result = fit(data, { ...BASE, spatial: "lat,lon", cutoff, variance: "cgm", adjust: "none" });
  expectClose(result.link.clusters, linkOf(data, { cutoff }).G, 1e-12);
  expectClose(result.effects[0].se ** 2, sandwich(data, { d: "d" }, { cutoff }), 1e-9);
});
