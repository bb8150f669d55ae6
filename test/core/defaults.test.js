// The penalty thorough and the adjusted jackknife, against fixtures/make-defaults.R.

import { describe, expect, test } from "vitest";
import { withArena } from "../../bindings/engine/default-engine.ts";
import { fit, lasso } from "../../bindings/index.ts";
import { maxTCritical } from "../../bindings/variance/joint.ts";
import { sum } from "../support/algebra.js";
import { expectClose } from "../support/close.js";
import { fromR, tables as shared } from "../support/fixtures.js";

const { fits, effects: absorbing, tables: own } = fromR("defaults");
const tables = { ...shared, ...own };
const sorted = (names) => [...names].sort();
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const run = (name, options) => fit(tables[fits[name].table], { ...fits[name].model, ...options });

describe.each(Object.entries(fits))("%s", (name, { expected }) => {
  const result = run(name);

  test("selects the same controls at the same penalties", () => {
    expect(result.settings).toMatchObject({ penalty: "thorough", variance: "jackknife-adjusted" });
    expect(result.converged).toBe(true);
    expect(result.lassos.map((one) => [one.name, sorted(Object.keys(one.penalties))])).toEqual(
      expected.lassos.map((one) => [one.name, sorted(Object.keys(one.penalties))]),
    );
    for (const [at, one] of expected.lassos.entries())
      expectClose(result.lassos[at].penalties, { ...one.penalties }, 1e-8, { path: one.name });
    expect(sorted(result.selected)).toEqual(sorted(expected.selected));
    expectClose(result.allControls ?? null, expected.allControls, 1e-8, { path: "allControls" });
  });

  test("agrees on the errors, the degrees of freedom and the effective clusters", () => {
    expect(result.effects).toHaveLength(expected.effects.length);
    for (const [at, { ci, pValue, byDimension, ...rest }] of expected.effects.entries()) {
      const effect = result.effects[at];
      expectClose(effect, { ...rest, byDimension: { ...byDimension } }, 1e-8);
      expectClose(effect.ci, ci, 1e-8, { floor: rest.se });
      expectClose(Math.log(effect.pValue), Math.log(pValue), 2e-8, { floor: 1 });
    }
  });

  test("warns when it should, and only then", () => {
    const due = {
      "penalty-raised": expected.raises.pilot > 0,
      "all-controls-used": expected.allControls?.used ?? false,
      "few-effective-clusters": expected.effects.some((one) => Math.min(...Object.values(one.effectiveClusters)) < 5),
    };
    expect(Object.fromEntries(Object.keys(due).map((code) => [code, codes(result).includes(code)]))).toEqual(due);
  });
});

test("the cases reach each step of the rule", () => {
  const of = (name) => fits[name].expected;
  for (const name of ["small confounders", "several treatments", "instruments"])
    expect(of(name).added, name).toBeGreaterThan(0);
  for (const name of ["cluster-level controls, a crowded pilot", "too few rows for the pilot"])
    expect(of(name).raises.pilot, name).toBeGreaterThan(0);
  for (const name of ["cluster-level controls", "cluster-level instrument", "effects that use up the room"])
    expect(of(name).raises.lower, name).toBeGreaterThan(0);
  for (const name of Object.keys(fits).filter((one) => one.startsWith("a year")))
    expect(of(name).allControls.used, name).toBe(true);
  expect(of("few treated").effects[0].effectiveClusters.firm).toBeLessThan(5);
});

test("the adjustment changes the degrees of freedom, and not the error", () => {
  const plain = run("few treated", { variance: "jackknife" });
  expectClose(plain.effects[0], { se: fits["few treated"].expected.effects[0].se, df: 11 }, 1e-8);
  expect(codes(plain)).not.toContain("few-effective-clusters");
});

test("the joint test and the simultaneous intervals take the smallest degrees of freedom", () => {
  const { effects, covariance, jointTest, settings } = run("several treatments");
  const each = fits["several treatments"].expected.effects.map(({ df }) => df);
  const df = Math.min(...each);
  expect(df).toBeLessThan(each[0] - 1);
  expectClose(
    jointTest,
    { statistic: run("several treatments", { variance: "jackknife" }).jointTest.statistic, df: [3, df] },
    1e-8,
  );
  const correlation = covariance.map((row, j) => row.map((value, k) => value / (effects[j].se * effects[k].se)));
  const critical = withArena((arena) => maxTCritical(arena, correlation, 0.95, df, settings.seed));
  for (const { estimate, se, simultaneousCi } of effects)
    expectClose(simultaneousCi, [estimate - critical * se, estimate + critical * se], 1e-8, { floor: se });
});

test("a warning says when there is no estimate on all the candidates", () => {
  const controls = fits["small confounders"].model.controls;
  // At this penalty no lasso selects, and together the candidates explain the treatment.
  const table = { ...own.small, d: own.small.y.map((_, row) => sum(controls.map((name) => own.small[name][row]))) };
  const result = fit(table, { y: "y", d: "d", controls, penaltyFactor: 100 });
  expect([result.allControls, codes(result)]).toEqual([undefined, ["no-all-controls"]]);
});

test.each(Object.entries(absorbing))("K counts absorbed effects that are %s", (_, { model, expected }) => {
  expectClose(fit(own.small, model).effects[0], expected, 1e-8);
});

test("a single lasso runs under auto, and refuses thorough", () => {
  const { y, x1, x2, x5 } = own.small;
  const arrays = { y, x: { x1, x2, x5 } };
  expect(lasso(arrays)).toEqual(lasso(arrays, { penalty: "auto" }));
  expect(() => lasso(arrays, { penalty: "thorough" })).toThrow(/thorough needs a treatment.*"auto"/);
});
