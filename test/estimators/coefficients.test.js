import { expect, test } from "vitest";
import { prepare, prepareArrays } from "../../bindings/index.ts";
import { expectClose } from "../support/close.js";
import { ask, column, pick, refusal, table } from "./fixture.js";
import { fromFixest } from "./models-fixture.js";

const BOTH = { coefficients: true, save: true };
const known = (coefficients) => Object.keys(coefficients).filter((name) => coefficients[name] !== null);

test.each(fromFixest.fits)("against fixest: $model", ({ model, expected }) => {
  const result = ask({ ...model, ...BOTH, penalty: "none" });
  expectClose(result, expected, 1e-7, { floor: 0.01 });
  expect(known(result.coefficients).sort()).toEqual(Object.keys(expected.coefficients).sort());
  expect("withinRSquared" in result).toBe("absorb" in model);
});

test("powers and products of large numbers have the coefficients of the terms as written", () => {
  const model = { keep: "x1 + born + I(born^2) + x1:born", controls: [], coefficients: true };
  expectClose(ask(model, fromFixest.columns).coefficients, fromFixest.large, 1e-6);
});

test("after selection they are those of least squares on the selected controls, in a prepared design too", () => {
  const design = { controls: "x1 + x2 + x3 + noise + judge", cluster: "firm,year" };
  const result = prepare(table, design).fit({ y: "y", d: "d", penalty: "auto", ...BOTH });
  expect(Object.keys(result.coefficients)).toEqual(["(Intercept)", ...result.selected]);
  const { coefficients, effects, fitted } = result;
  const value = (name, row) =>
    name.startsWith("judge") ? Number(name === `judge=${table.judge[row]}`) : table[name][row];
  const index = (row) => result.selected.reduce((sum, name) => sum + coefficients[name] * value(name, row), 0);
  const expected = column((row) => coefficients["(Intercept)"] + effects[0].estimate * table.d[row] + index(row));
  expectClose(fitted, expected, 1e-9, { floor: 1 });
});

test("a dropped row keeps its place, with null", () => {
  const columns = {
    x1: column((row) => (row === 3 ? null : table.x1[row])),
    w: column((row) => (row === 0 ? 0 : table.w[row])),
    town: column((row) => (row === 199 ? 99 : table.town[row])),
  };
  const { fitted, residuals } = ask({ save: true, weights: "w", absorb: "town" }, columns);
  const sums = fitted.map((value, row) => (value === null ? residuals[row] : value + residuals[row]));
  expectClose(
    sums,
    column((row) => ([0, 3, 199].includes(row) ? null : table.y[row])),
    1e-12,
    { floor: 1 },
  );
});

test("what has no single regression, or no columns left, refuses by name", () => {
  for (const option of ["coefficients", "save"])
    expect(refusal({ crossFit: 2, [option]: true })).toMatch(`unsupported-combination: Cross-fitting with ${option}`);
  expect(() => prepareArrays({ x: pick("x1") }).fit(pick("y", "d"), { coefficients: true })).toThrow(/no coefficients/);
});
