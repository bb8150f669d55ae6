// Each model in dates like 20200301 is compared with one of the same span in small numbers.
import { expect, test } from "vitest";
import { doubleSelection, fit, prepare } from "../../bindings/index.ts";
import { expectSameInference, PANEL, perRow, WEIGHTS, warning } from "./panel.js";

const ORIGIN = 20200315;
const u = perRow((row) => ((row * 7) % 23) - 11);
const date = u.map((value) => ORIGIN + value);
const TABLE = {
  ...PANEL,
  y: perRow((row) => PANEL.y[row] + 0.05 * u[row] ** 2 + 0.01 * u[row] ** 3),
  d: perRow((row) => PANEL.d[row] + 0.02 * u[row] ** 2),
  u,
  date,
  g: perRow((row) => "abc"[row % 3]),
  w: WEIGHTS,
};
const OLS = { y: "y", d: "d", penalty: "none", variance: "cgm" };
const inSmallNumbers = (model) => JSON.parse(JSON.stringify(model).replaceAll("date", "u"));

test.each([
  { keep: "date + I(date^2) + I(date^3) + I(date^4)" },
  { keep: "date + I(date * date) + I((date / 100)^3)", weights: "w", absorb: "firm, year" },
  { keep: "date * x1 + I(date^2) + I(x1 * date^2)" },
  { keep: "g:date + g:I(date^2)", absorb: "g" },
  { keep: "date * poly(x1, 2)" },
  { controls: "date + I(date^2) + I(date^3)" },
  { keep: "I(date^2)", controls: "date" },
  { keep: "date", controls: "I(date^2) + x1 + x2", penalty: "auto" },
  { controls: "date + I(date^2) + I(date^3) + x1", penalty: "thorough" },
  { d: "x1:date", keep: "x1 + date" },
  { d: "I(3 * date^2)", keep: "date" },
  { instruments: "date + I(date^2)" },
])("%j", (model) => {
  const [large, small] = [model, inSmallNumbers(model)].map((terms) => fit(TABLE, { ...OLS, ...terms }));
  expectSameInference(large, small, 1e-7);
  expect(large.dropped.columns).toEqual([]);
});

test("a model without its lower terms keeps its own span", () => {
  const table = { ...TABLE, product: perRow((row) => date[row] * PANEL.x1[row]) };
  const [byTerm, byHand] = ["date + date:x1", "date + product"].map((keep) => fit(table, { ...OLS, keep }));
  expectSameInference(byTerm, byHand);
  const cubic = fit(TABLE, { ...OLS, keep: "date + I(date^3)" });
  expectSameInference(cubic, fit(TABLE, { ...OLS, keep: `u + I(${3 * ORIGIN} * u^2 + u^3)` }));
});

test("a prepared design keeps the powers among its candidates", () => {
  const prepared = prepare(TABLE, { controls: "date + I(date^2) + I(date^3)" }).fit(OLS);
  expectSameInference(prepared, fit(TABLE, { ...OLS, keep: "poly(u, 3)" }));
});

test.each(["keep", "x"])("a square that was computed beforehand counts in %s", (role) => {
  const days = u.map((value) => Math.round(value / 4));
  const [large, small] = [ORIGIN, 0].map((origin) => {
    const keep = { date: days.map((day) => origin + day), square: days.map((day) => (origin + day) ** 2) };
    return doubleSelection({ y: TABLE.y, d: TABLE.d, [role]: keep }, { penalty: "none", variance: "cgm" });
  });
  expectSameInference(large, small, 1e-6);
});

test("a kept column that the others explain is reported, but not a factor's last level", () => {
  const result = fit(TABLE, { ...OLS, keep: "g + x1 + x2 + I(x1 + x2)" });
  expect(result.dropped.columns).toEqual([{ name: "I(x1 + x2)", reason: "absorbed" }]);
  expect(result.kept).toEqual(["g=a", "g=b", "g=c", "x1", "x2"]);
  expect(warning(result, "columns-dropped")).toMatch(/I\(x1 \+ x2\)/);
});

const largeNumbers = ({ warnings }) =>
  warnings.filter(({ code }) => code === "large-numbers").map((one) => one.message);

test.each(["auto", "paper", "plugin", "cv"])("%s says that it cannot tell a date from its square", (penalty) => {
  const told = (model) => largeNumbers(fit(TABLE, { ...OLS, penalty, ...model }));
  expect(told({ controls: "date + I(date^2) + x1" })[0]).toMatch(/cannot tell I\(date\^2\) from/);
  expect(told({ controls: "u + I(u^2) + date + x1" })).not.toContainEqual(expect.stringMatching(/cannot tell/));
  expect(told({ controls: "I(date^2) + x1", keep: "date" })).toEqual([]);
});

test.each([
  [{ penalty: "none" }, /^The final regression left out cube:/],
  [{ penalty: "none", instruments: "x2" }, /^The final regression left out cube:/],
  [{ penalty: "none", family: "poisson", y: "abs(y)" }, /^The final regression left out cube:/],
  [{ penalty: "thorough", y: "x3", d: "x2" }, /^The check with all controls left out cube:/],
])("a cube that was computed beforehand, and is lost to rounding, is named under %j", (model, message) => {
  const table = { ...TABLE, square: date.map((day) => day ** 2), cube: date.map((day) => day ** 3) };
  const result = fit(table, { ...OLS, controls: "date + square + cube + x1", ...model });
  expect(largeNumbers(result)).toEqual([expect.stringMatching(message)]);
});

test("a lasso that passes over a square that was computed beforehand says so", () => {
  const y = perRow((row) => TABLE.y[row] + u[row]);
  const told = (other) => largeNumbers(doubleSelection({ y, d: TABLE.d, x: { date, other } }, { penalty: "auto" }));
  expect(told(date.map((day) => day ** 2))).toEqual([expect.stringMatching(/^The selection left out (date|other):/)]);
  expect(told(date.map((day) => day + 1))).toEqual([]);
});

test("years that are truly collinear bring no word of rounding", () => {
  const table = { ...TABLE, now: u.map((value) => 2000 + value), age: perRow((row) => 30 + (row % 7)) };
  expect(largeNumbers(fit(table, { ...OLS, controls: "now + age + I(now - age)" }))).toEqual([]);
});
