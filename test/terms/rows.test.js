import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { columnsUsed, fit, prepare } from "../../bindings/index.ts";
import { expectClose } from "../support/close.js";

const { table, cases } = JSON.parse(readFileSync(new URL("fixtures/panel.json", import.meta.url), "utf8"));
const PLAIN = { y: "y", d: "x", panel: "unit,year", cluster: "unit", penalty: "none", variance: "cgm" };
const ask = (model, columns) => fit({ ...table, ...columns }, { ...PLAIN, ...model });
const estimates = ({ effects }) => effects.map(({ estimate }) => estimate);
const codes = ({ warnings }) => warnings.map(({ code }) => code);

test.each(cases.map((one) => [JSON.stringify(one.model), one]))("%s agrees with fixest", (_, expected) => {
  const result = ask(expected.model);
  expect([result.n, result.dropped.rows.subset ?? 0]).toEqual([expected.n, expected.outside]);
  expectClose(estimates(result), expected.estimates, 1e-7);
  expectClose(
    result.effects.map(({ se }) => se),
    expected.ses,
    1e-7,
  );
});

describe("a subset", () => {
  test("is no cause for a warning, and missing values are counted inside it", () => {
    expect(codes(ask({ subset: "year > 2005" }))).not.toContain("many-rows-dropped");
    const { dropped, warnings } = ask({ subset: "year > 2005", keep: "w + v" });
    const inside = table.year.flatMap((year, row) => (year > 2005 ? [row] : []));
    expect(dropped.rows.missing).toBe(inside.filter((row) => table.w[row] === null || table.v[row] === null).length);
    expect(warnings[0].message).toContain(`of ${inside.length} rows in the subset`);
  });

  test("leaves its columns in the dot, while the panel's are left out", () => {
    const { y, x, unit, year, treat, rel } = table;
    const model = { ...PLAIN, cluster: undefined, controls: ".", subset: "rel != 2" };
    expect(fit({ y, x, unit, year, treat, rel }, model).selected).toEqual(["treat", "rel"]);
    expect(columnsUsed(Object.keys(table), { ...model, controls: "lag(w)" }).sort()).toEqual([
      "rel",
      "unit",
      "w",
      "x",
      "y",
      "year",
    ]);
  });

  test("takes folds that are given for all rows", () => {
    const folds = table.unit.map((unit) => unit % 4);
    const model = { subset: "year > 2002", controls: "treat + rel", penalty: "cv" };
    expect(ask({ ...model, folds }).lassos).toEqual(ask({ ...model, folds: "fold" }, { fold: folds }).lassos);
  });

  test("compares dates, typed or as text", () => {
    const text = table.year.map((year) => `${year}-03-01`);
    const expected = estimates(ask({ subset: "year >= 2004" }));
    for (const date of [text, text.map((day) => new Date(day))])
      for (const subset of [
        'date >= "2004-03-01"',
        "date > start",
        '!(date %in% c("2001-03-01", "2002-3-1", "2003-03"))',
      ])
        expect(estimates(ask({ subset }, { date, start: text.map(() => "2003-12-31") }))).toEqual(expected);
    expect(() => ask({ subset: "date < 2004" }, { date: text.map((day) => new Date(day)) })).toThrow(
      /dates with a number/,
    );
  });

  test("keeps a fault from mattering, as does a branch that is not taken", () => {
    expect(() => ask({ d: "log(x)" })).toThrow(/log of zero or less/);
    expect(ask({ d: "log(x)", subset: "x > 0" }).n).toBe(table.x.filter((x) => x > 0).length);
    expect(ask({ d: "ifelse(x > 0, log(x), 0)" }).n).toBe(table.x.length);
    expect(() => ask({ d: "ifelse(x > 0, sqrt(x), log(x))" })).toThrow(/log of zero or less/);
    expect(() => ask({ d: "lag(log(x))", subset: "x > 0" })).toThrow(/log of zero or less/);
  });

  test.each([
    ["year", /must be true or false/],
    ["year > 3000", /None of the 118 rows meets/],
    ['home == "d"', /never holds the text "d"/],
    ["w == NA", /is\.na\(w\)/],
    ["home > 1", /has the text/],
    ["2002 < year < 2005", /cannot be chained/],
    [["year > 1", "x > 0"], /one condition/],
  ])("%s is refused", (subset, message) => expect(() => ask({ subset })).toThrow(message));

  test("warns of a listed text that no row holds", () => {
    expect(codes(ask({ subset: 'home %in% c("a", "B")' }))).toContain("unknown-level");
  });
});

describe("a panel", () => {
  const lagged = (timeOf) =>
    ask({ d: "lag(x) + lead(x, 2)", panel: "unit,time" }, { time: table.year.map((year) => timeOf(year - 2001)) });

  test.each([
    ["month ends", (t) => new Date(Date.UTC(2019, 10 + t, 0))],
    ["quarters as dates", (t) => new Date(Date.UTC(2019, 3 * t, 1)).toISOString().slice(0, 10)],
    ["years as dates", (t) => `${2001 + t}-07-01`],
    ["weeks", (t) => new Date(Date.UTC(2020, 1, 10 + 7 * t))],
    ["days", (t) => new Date(Date.UTC(2020, 1, 26 + t))],
    ["quarters as text", (t) => `${2019 + (t >> 2)}Q${1 + (t % 4)}`],
    ["months that do not sort as text", (t) => `2019m${t + 5}`],
  ])("counts %s", (_, timeOf) => {
    const result = lagged(timeOf);
    expect(estimates(result)).toEqual(estimates(lagged((t) => t)));
    expect(codes(result)).not.toContain("panel-step");
  });

  test("says so when a period is not one unit, or dates are written as digits", () => {
    const result = lagged((t) => 1960 + 5 * t);
    expect(estimates(result)).toEqual(estimates(lagged((t) => t)));
    expect(codes(result)).toContain("panel-step");
    expect(codes(lagged((t) => (t < 4 ? 201909 + t : 201997 + t)))).toContain("panel-step");
  });

  test("warns when the unit and the time seem swapped", () => {
    expect(codes(ask({ d: "lag(x)", panel: "year,unit" }))).toContain("panel-order");
  });

  test("lags text as a factor, and in a subset", () => {
    const before = table.y.map(
      (_, row) =>
        table.home[
          table.y.findIndex(
            (_, other) => table.unit[other] === table.unit[row] && table.year[other] === table.year[row] - 1,
          )
        ],
    );
    expect(estimates(ask({ d: "lag(home)" }))).toEqual(estimates(ask({ d: "before" }, { before })));
    expect(ask({ subset: "lag(home) != home" }).n).toBe(
      before.filter((home, row) => home && table.home[row] && home !== table.home[row]).length,
    );
  });

  test("warns of the outcome's present and future among the controls, and not of its past", () => {
    const leaks = (y, keep) => codes(ask({ y, keep })).includes("built-from-outcome");
    expect([leaks("y", "lag(y)"), leaks("diff(y)", "lag(y) + lag(diff(y), 2)"), leaks("lead(y)", "y")]).toEqual([
      false,
      false,
      false,
    ]);
    expect([leaks("y", "lead(y)"), leaks("y", "diff(y)"), leaks("diff(y)", "y")]).toEqual([true, true, true]);
    expect(codes(ask({ instruments: "lag(x)" }))).not.toContain("built-from-treatment");
  });

  test.each([
    [{ panel: "treat,year" }, /both have treat 0 and year 2001/],
    [{ panel: "unit" }, /a unit and then a time/],
    [{ panel: "treat,unit,year" }, /"treat:unit,year"/],
    [{ panel: "unit,x" }, /whole numbers/],
    [{ panel: undefined, d: "lag(x)" }, /lag\(x\) needs .*panel/],
    [{ d: "lag(x, 9)" }, /9 periods apart/],
    [{ d: "log(lag(x, 1:2))" }, /outermost/],
  ])("%j is refused", (model, message) => expect(() => ask(model)).toThrow(message));

  test("and a subset hold in a prepared design", () => {
    const { panel, cluster, ...question } = { ...PLAIN, d: "lag(x)" };
    const design = prepare(table, { panel, cluster, subset: "year < 2008", variables: "y + lag(x)" });
    expect(estimates(design.fit(question))).toEqual(estimates(ask({ d: "lag(x)", subset: "year < 2008" })));
    expect(() => design.fit({ ...question, d: "lag(x, 2)" })).toThrow(/lag\(x, 2\) is missing at row/);
  });
});

describe("an event study", () => {
  test("lists its levels in order, with the bases, and warns once", () => {
    const result = ask({ d: "factor(rel)", base: ["rel=-1", -1000], absorb: "unit,year" });
    const levels = [-1000, -4, -3, -2, -1, 0, 1, 2, 3, 4].map((value) => ({
      level: String(value),
      value,
      effect: value === -1 || value === -1000 ? null : `rel=${value}`,
    }));
    expect(result.factors).toEqual([{ term: "factor(rel)", variable: "rel", by: "", levels }]);
    expect(result.baseLevels).toEqual({ rel: "-1000, -1" });
    expect(codes(result).filter((code) => code === "staggered-timing")).toHaveLength(1);
    expect(codes(ask({ d: "work", absorb: "unit,year" }))).not.toContain("staggered-timing");
  });

  test("keeps a declared order of levels", () => {
    const levels = ["c", "a", "b"];
    const work = { codes: table.work.map((level) => levels.indexOf(level)), levels, categorical: true };
    expect(ask({ d: "work" }, { work }).effects.map(({ name }) => name)).toEqual(["work=a", "work=b"]);
  });

  test("leaves the main effects of a product written with & in the dot", () => {
    const { y, treat, year } = table;
    const post = year.map((one) => Number(one > 2004));
    expect(
      fit({ y, treat, post }, { y: "y", d: "I(treat == 1 & post == 1)", controls: ".", penalty: "none" }).selected,
    ).toEqual(["treat", "post"]);
  });
});
