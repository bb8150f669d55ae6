import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { columnsUsed, fit, prepare } from "../../bindings/index.ts";
import { readTable } from "../../bindings/io/index.ts";
import { expectSameInference, PANEL, perRow, refusal, warning } from "./panel.js";

const { y, d, x1, x2, x3, x4 } = PANEL;
const OLS = { y: "y", d: "d", penalty: "none", variance: "cgm" };

describe("the dot", () => {
  const table = { y, d, female: x1.map((value) => Number(value > 0)), x2, z: perRow((row) => d[row] + x3[row]) };

  test.each([
    [{ d: "d + d:female" }, "female + x2 + z"],
    [{ d: "d:female" }, "d + female + x2 + z"],
    [{ d: "I(d * female)" }, "d + female + x2 + z"],
    [{ keep: "d:female" }, "female + x2 + z"],
    [{ instruments: "z + z:female" }, "female + x2"],
    [{ y: "y:x2" }, "female + z"],
  ])("beside %j is %s", (model, controls) => {
    expect(fit(table, { ...OLS, ...model, controls: "." })).toEqual(fit(table, { ...OLS, ...model, controls }));
  });

  test("does not make the treatment again, nor instruments of its parts", () => {
    const model = { ...OLS, d: "d:female" };
    const { selected } = fit(table, { ...model, controls: "(. - z)^3" });
    expect(selected).toEqual(["d", "female", "x2", "d:x2", "female:x2"]);
    expect(fit(table, { ...model, instruments: "." }).instruments.used).toEqual(["x2", "z"]);
  });
});

describe("a minus that removes nothing", () => {
  test.each(["y", "d", "keep", "instruments", "absorb", "cluster", "weights"])("is an error in %s", (role) => {
    expect(() => fit(PANEL, { ...OLS, [role]: "x1 - x2" })).toThrow(refusal("UsageError", /I\(x1 - x2\)/));
  });

  test("among controls is an error as a range, and a warning if spaced", () => {
    expect(() => fit(PANEL, { ...OLS, controls: "x1-x4" })).toThrow(refusal("UsageError", /columns\(x1, x4\)/));
    expect(warning(fit(PANEL, { ...OLS, controls: "x1 - x4" }), "nothing-removed")).toMatch(/x4/);
    expect(() => fit(PANEL, { ...OLS, y: "-y" })).toThrow(/I\(-y\)/);
  });

  test("is harmless after the dot, and reaches an earlier text of a list", () => {
    const result = fit({ y, d, x1, x2 }, { ...OLS, controls: [". - y", "- x1"] });
    expect([result.selected, result.warnings]).toEqual([["x2"], []]);
  });
});

test("columns() is a range in the table's order, less what is used elsewhere", () => {
  const table = { y, x1, x2, d, x3, x4 };
  const model = { ...OLS, controls: "columns(x1, x3)" };
  expect(fit(table, model).selected).toEqual(["x1", "x2", "x3"]);
  expect(columnsUsed(Object.keys(table), model).sort()).toEqual(["d", "x1", "x2", "x3", "y"]);
  expect(() => fit(table, { ...OLS, controls: "columns(x3, x1)" })).toThrow(/Swap/);
});

describe("dates", () => {
  const day = perRow((row) => row % 120);
  const typed = day.map((offset) => new Date(Date.UTC(2020, 0, 1 + offset)));
  const text = typed.map((date) => date.toISOString().slice(0, 10));
  const withKept = (date, keep) => fit({ y, d, day, date }, { ...OLS, keep });

  // 1 March is 60 days after 1 January 2020.
  test.each([
    ['I(date >= "2020-03-01")', "I(day >= 60)"],
    ['I("2020-03-01" < date)', "I(day > 60)"],
    ['I(date == "2020-3-1")', "I(day == 60)"],
    ['abs(date - "2020-03-01")', "abs(day - 60)"],
  ])("%s is %s", (term, byNumber) => {
    for (const date of [typed, text]) expectSameInference(withKept(date, term), withKept(date, byNumber));
  });

  test.each(["2020-03-01", "2020/3/1", "01/03/2020", "2020-03", "2020 - 03 - 01"])("%s is never arithmetic", (date) => {
    expect(() => withKept(typed, `I(date >= ${date})`)).toThrow(refusal("UsageError", /looks like a date/));
  });

  test.each(["day", "time"])("Stata's %s stays its own numbers, and meets a date in a copy too", async (name) => {
    const { table } = await readTable(readFileSync(new URL("fixtures/dates.dta", import.meta.url)));
    expect(table.get("day")[0]).toBe(21970);
    const question = { y: "y", d: `I(${name} >= "2020-03-01") + I(${name} == "2020-03-02")`, variance: "cgm" };
    const expected = fit(table, { ...question, d: "I(day >= 21975) + I(day == 21976)" });
    expectSameInference(fit(structuredClone(table), question), expected);
    expectSameInference(prepare(table, { variables: "y" }).fit(question), expected);
  });

  test("midnights of another time zone are warned of, where a day would change sides", () => {
    const told = (hours, term) => {
      const dates = typed.map((date, row) => new Date(Number(date) + 3_600_000 * hours(row)));
      return withKept(dates, term).warnings.some(({ code }) => code === "time-zone");
    };
    const berlin = (row) => (day[row] > 88 ? -2 : -1);
    expect(told(berlin, 'I(date >= "2020-03-01")')).toBe(true);
    expect(told(() => 5, 'I(date <= "2020-03-01")')).toBe(true);
    expect(told(() => 5, 'I(date >= "2020-03-01")')).toBe(false);
    expect(told(berlin, 'I(date >= "2020-03-01 00:00+01:00")')).toBe(false);
    expect(told((row) => row % 24, 'I(date >= "2020-03-01")')).toBe(false);
  });

  test("what is no date is refused, and a number against dates is warned of", () => {
    const term = 'I(date >= "2020-03-01")';
    expect(() => withKept(text, 'I(date >= "2020-02-30")')).toThrow(refusal("UsageError", /2020-02-30/));
    expect(() => withKept(day, term)).toThrow(refusal("DataError", /holds numbers/));
    expect(() => withKept(text.with(3, "01/03/2020"), term)).toThrow(refusal("DataError", /row 4/));
    expect(warning(withKept(typed, "day:I(date >= 20200301)"), "date-against-number")).toBeDefined();
  });
});

test("arithmetic outside I() is never lost in silence", () => {
  for (const term of ["100 * y", "y * 100", "y + 2"])
    expect(() => fit(PANEL, { ...OLS, y: term })).toThrow(refusal("UsageError", /as I\(100 \* a\)/));
  expect(warning(fit(PANEL, { ...OLS, y: "y + 1" }), "one-not-added")).toMatch(/write I\(y \+ 1\)/);
  expect(fit(PANEL, { ...OLS, y: "I(y + 1)", d: "d + 1" }).warnings).toEqual([]);
});

test("an offset is checked like any other term", () => {
  expect(warning(fit(PANEL, { ...OLS, offset: "abs(y)" }), "built-from-outcome")).toMatch(/The offset abs\(y\)/);
  expect(() => fit(PANEL, { ...OLS, offset: "x1^2" })).toThrow(refusal("UsageError", /in offset, write "I\(x1\^2\)"/));
  expect(() => fit(PANEL, { ...OLS, offset: "I(y + 0)" })).toThrow(
    refusal("DataError", /y less the offset I.* is constant/),
  );
  expect(fit(PANEL, { ...OLS, offset: "x4" }).outcome).toBe("y");
});

test("comparisons do not chain", () => {
  expect(() => fit(PANEL, { ...OLS, d: "I(0 < x1 < 1)" })).toThrow(refusal("UsageError", /chained/));
});

describe("a regressor built from the outcome or an instrumented treatment", () => {
  const table = { ...PANEL, z: perRow((row) => d[row] + x4[row]), y_lag: x3 };
  const codes = (model) => fit(table, { ...OLS, ...model }).warnings.filter(({ code }) => code.startsWith("built"));

  test.each([
    [{ controls: "x1 + abs(y)" }, /abs\(y\)/],
    [{ y: "I(y - y_lag)", keep: "y:x1" }, /y:x1/],
    [{ d: "d:y" }, /treatment d:y/],
    [{ instruments: "z", keep: "I(d^2)" }, /I\(d\^2\)/],
    [{ instruments: "z + d:x1" }, /instrument d:x1/],
  ])("is named: %j", (model, name) => {
    expect(codes(model).map(({ message }) => message)).toEqual([expect.stringMatching(name)]);
  });

  test.each([
    { controls: "y_lag" },
    { y: "I(y - y_lag)", keep: "y_lag" },
    { keep: "I(d^2)" },
    { d: "d:x1", instruments: "z:x1", keep: "x1" },
  ])("is not seen in %j", (model) => expect(codes(model)).toEqual([]));
});
