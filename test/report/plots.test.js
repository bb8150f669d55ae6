import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import { htmlReport, plotData } from "../../bindings/report/index.ts";
import { regress } from "../support/algebra.js";
import { expectClose } from "../support/close.js";
import { generator, range } from "../support/random.js";
import { effect, madeUp, namedAll, ODD_NAMES, sales, salesModel } from "./results.js";

const point = ({ estimate, se, ci: [low, high] }) => ({ estimate, se, low, high });

async function reportOf(table, model) {
  return parseHTML(await htmlReport(fit(table, model), { plots: plotData(table, model) })).document;
}
const figure = (document, name) => document.querySelector(`[data-plot=${name}]`);
const panelCounts = (document) =>
  [...document.querySelectorAll("figure")].map((each) => each.querySelectorAll("svg").length);

describe("plotData", () => {
  test("each clustering is the fit with only those clusters", () => {
    const model = { ...salesModel, controls: "income + quality", penalty: "none" };
    const expected = [[], ["store"], ["product"], ["store", "product"]].map((cluster) => ({
      dimensions: cluster,
      ...point(fit(sales, { ...model, cluster }).effects[0]),
    }));
    expectClose(plotData(sales, model).clustering, expected, 1e-9);
  });

  const gaps = {
    ...sales,
    price: sales.price.with(3, null),
    rivals: sales.rivals.with(8, null),
    fold: range(1000, (row) => row % 3),
  };

  test.each([
    { penaltyFactor: 0.8, absorb: "region", weights: "sales" },
    { instruments: "rivals", keep: "age" },
    { d: "log(price) + region", base: "west", controls: "." },
    { penalty: "cv", folds: "fold", controls: "." },
    { crossFit: 2, repeats: 1, controls: "." },
  ])("each penalty is a whole fit at that penalty, with missing values and %j", (more) => {
    const model = { ...salesModel, ...more };
    const expected = [0.5, 1, 2].flatMap((factor) => {
      const { effects, selected } = fit(gaps, { ...model, penaltyFactor: factor * (model.penaltyFactor ?? 1) });
      return effects.map((each) => ({ factor, term: each.name, selected: selected.length, ...point(each) }));
    });
    expectClose(plotData(gaps, model, { factors: [2, 0.5, 1] }).penalty, expected, 1e-8);
  });

  test("influence is least squares without the cluster", () => {
    const { influence } = plotData(sales, { ...salesModel, controls: undefined, keep: "income", variance: "cgm" });
    const estimate = (isIn) => {
      const [y, d, x] = [sales.sales.map(Math.log), sales.price.map(Math.log), sales.income].map((column) =>
        column.filter((_, row) => isIn(row)),
      );
      return regress(y, d, [x, x.map(() => 1)]).estimate;
    };
    expect(influence).toHaveLength(65);
    for (const { dimension, cluster, change } of influence)
      expect(change).toBeCloseTo(estimate((row) => sales[dimension][row] !== cluster) - estimate(() => true), 10);
  });

  test("a penalty at which the fit fails leaves the others, and the report says why", async () => {
    const random = generator(4);
    const columns = ["y", "d", ...range(60, (at) => `x${at}`)].map((name) => [name, range(24, random.normal)]);
    const table = { ...Object.fromEntries(columns), id: range(24, (row) => row % 12) };
    const model = { y: "y", d: "d", controls: ".", cluster: "id", penalty: 20 };
    const fractions = [];
    const plots = plotData(table, model, { factors: [0.001, 1, 2], onProgress: (share) => fractions.push(share) });
    expect(plots.penalty.map(({ factor }) => factor)).toEqual([1, 2]);
    expect(plots.failures).toHaveLength(1);
    expect(() => fit(table, { ...model, penaltyFactor: 0.001 })).toThrow(plots.failures[0].message);
    expect(fractions).toEqual([1 / 3, 2 / 3, 1]);
    const { document } = parseHTML(await htmlReport(fit(table, model), { plots }));
    expect(figure(document, "penalty").textContent).toContain(`No fit at 0.001×: ${plots.failures[0].message}`);
    expect(figure(document, "penalty").innerHTML).not.toContain("NaN");
  });

  test("takes the result at hand, and does not fit it again", () => {
    const result = fit(sales, { ...salesModel, influence: "auto" });
    expect(plotData(sales, salesModel, { result, factors: [1, 2] })).toEqual(
      plotData(sales, salesModel, { factors: [1, 2] }),
    );
    result.effects[0].estimate = 7;
    result.effects[0].influence[0].change = 8;
    const { clustering, penalty, influence } = plotData(sales, salesModel, { result, factors: [1] });
    expect([clustering[0].estimate, penalty[0].estimate, influence[0].change]).toEqual([7, 7, 8]);
  });

  test("influence is not worked out unasked when it needs many dummies", () => {
    const random = generator(1);
    const table = {
      y: range(2400, random.normal),
      d: range(2400, random.normal),
      a: range(2400, (row) => row % 600),
      b: range(2400, (row) => row >> 2),
      c: range(2400, (row) => row % 17),
    };
    const { influence, unavailable } = plotData(table, { y: "y", d: "d", absorb: "a,b", cluster: "c" });
    expect(influence).toEqual([]);
    expect(unavailable.influence).toMatch(/600 absorbed levels/);
  });

  test.each([
    [{ y: "salse" }, {}, "unknown-column"],
    [{ penalti: 1 }, {}, "unknown-option"],
    [{}, { factors: [1, 0] }, "bad-option"],
    [{}, { factors: [] }, "bad-option"],
  ])("refuses %j with %j", (more, options, code) => {
    expect(() => plotData(sales, { ...salesModel, ...more }, options)).toThrow(expect.objectContaining({ code }));
  });
});

describe("htmlReport", () => {
  test("holds the table, the controls and three plots, and loads nothing", async () => {
    const document = await reportOf(sales, salesModel);
    const { effects, selected } = fit(sales, salesModel);
    expect(Number(document.querySelector(".effects td").textContent.replace("−", "-"))).toBeCloseTo(
      effects[0].estimate,
      3,
    );
    expect([...document.querySelectorAll(".controls tbody th")].map((cell) => cell.textContent)).toEqual(selected);
    expect([...document.querySelectorAll("svg")].map((svg) => svg.querySelectorAll("circle").length)).toEqual([
      4, 10, 40, 25,
    ]);
    expect(document.querySelector("script, link, [src], [href]")).toBeNull();
    expect(document.toString()).not.toMatch(/url\(|@import/);
  });

  test.each([
    [{ cluster: undefined, controls: "income + age" }, [0, 1, 0], "clustering", /has no clusters/],
    [{ penalty: "none" }, [1, 0, 2], "penalty", /no penalty/],
    [{ controls: undefined }, [1, 0, 2], "penalty", /no candidate/],
    [{ crossFit: 2, repeats: 1 }, [1, 1, 0], "influence", /Cross-fitting/],
    [{ instruments: "rivals" }, [1, 1, 2], "penalty", /not Anderson–Rubin/],
    [{ d: "log(price) + age" }, [1, 2, 2, 4], "clustering", /not simultaneous/],
  ])("says what applies to %j", async (more, panels, name, words) => {
    const document = await reportOf(sales, { ...salesModel, controls: ".", ...more });
    expect(panelCounts(document)).toEqual(panels);
    expect(figure(document, name).textContent).toMatch(words);
  });

  test("names a cluster without which there is no estimate", async () => {
    const table = { ...sales, treated: sales.store.map((store) => Number(store === "S7")) };
    const document = await reportOf(table, { ...salesModel, d: "treated", controls: "age", variance: "cgm" });
    expect(figure(document, "influence").textContent).toContain("no estimate without them: store S7.");
  });

  test("draws the extremes of very many clusters, and stays small", async () => {
    const influence = range(200_000, (at) => ({
      dimension: "id",
      cluster: `c${at}`,
      rows: 1,
      change: at === 777 ? -9 : Math.sin(at),
    }));
    const html = await htmlReport(madeUp({ effects: [effect("d", { influence })] }));
    expect(html).toContain(">c777</text>");
    expect(html.length).toBeLessThan(100_000);
  });

  test.each(ODD_NAMES)("keeps %s as text, in the plots too", async (name) => {
    const read = async (each) => parseHTML(await htmlReport(namedAll(each), { caption: each, command: each })).document;
    // A plot breaks a long name into lines, which are tspans.
    const tags = (document) => [...document.querySelectorAll(":not(tspan)")].map(({ localName }) => localName);
    const document = await read(name);
    expect(tags(document)).toEqual(tags(await read("plain")));
    for (const place of ["h1", ".effects tbody th", ".warnings li", ".controls tbody th", "pre"])
      expect(document.querySelector(place).textContent).toBe(name);
    expect(figure(document, "influence").querySelector("svg").textContent).toContain(name.slice(0, 19));
  });

  test("refuses plots that do not match the results", async () => {
    await expect(htmlReport([madeUp(), madeUp()], { plots: plotData(sales, salesModel) })).rejects.toThrow(
      /each of 2 results/,
    );
    await expect(htmlReport(madeUp(), { plots: true })).rejects.toThrow(/what plotData returns/);
  });
});
