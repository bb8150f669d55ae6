import { expect, test } from "vitest";
import { doubleSelection } from "../../bindings/index.ts";
import { expectClose } from "../support/close.js";
import { ask, codes, column, pick, refusal, rowsWhere, table } from "./fixture.js";

test.each([
  { d: "d + z1", test: "d = z1", coefficients: true, save: true },
  { instruments: "z1", absorb: "town" },
  { crossFit: 2, repeats: 1 },
])("each outcome gets the result that it would alone: %o", (model) => {
  const outcomes = ["y", "d2"];
  const alone = outcomes.map((y) => ask({ ...model, y }));
  const result = ask({ ...model, y: outcomes });
  expect(result.outcomes).toEqual(alone);
  expect(result.effects).toEqual(alone.flatMap(({ outcome, effects }) => effects.map((one) => ({ outcome, ...one }))));
  for (const own of ["covariance", "jointTest", "instruments", "crossFit", "allControls", "rSquared", "fitted"])
    expect(result).not.toHaveProperty(own);
});

test("a list of one outcome is that outcome", () => expect(ask({ y: ["y"] })).toEqual(ask({})));

test("a dot leaves every outcome out", () => {
  expect(ask({ y: ["y", "d2"], controls: ".", penalty: "none" }).selected).not.toContain("d2");
});

test("outcomes that miss different rows use the rows that have them all, and say so", () => {
  const result = ask({ y: ["y", "d2"] }, { d2: column((row) => (row < 7 ? null : table.d2[row])) });
  expectClose(
    result.outcomes[0].effects,
    ask(
      {},
      rowsWhere((row) => row >= 7),
    ).effects,
    1e-10,
  );
  for (const one of [result, ...result.outcomes]) expect(codes(one)).toContain("outcomes-share-rows");
  expect(result.warnings.map(({ message }) => message).join()).toMatch("y has a value in 7 rows");
});

test("the rows that a lag costs count as missing, and those outside the subset do not", () => {
  const columns = { unit: column((row) => row % 20), time: column((row) => Math.floor(row / 20)) };
  const model = { y: ["y", "diff(y)"], panel: "unit,time" };
  expect(
    ask(model, columns)
      .warnings.map(({ message }) => message)
      .join(),
  ).toMatch("y has a value in 20 rows");
  expect(codes(ask({ ...model, subset: "time > 0" }, columns))).not.toContain("outcomes-share-rows");
});

test("arrays take outcomes by name", () => {
  const arrays = { d: table.d, x: pick("x1", "x2", "x3"), clusters: pick("firm", "year") };
  expectClose(doubleSelection({ ...arrays, y: pick("y", "d2") }).effects, ask({ y: ["y", "d2"] }).effects, 1e-10);
});

test("a sum could mean two things, and is refused with both spellings", () => {
  expect(refusal({ y: "y + d2" })).toMatch(/--y a --y b.*I\(a \+ b\)/);
  expect(refusal({ y: ["y", "y"] })).toMatch("twice");
});

test.each(["c(y, log(w))", "y, log(w)", "y log(w)"])("%s gets our spelling", (y) => {
  expect(refusal({ y })).toMatch('--y "y" --y "log(w)" or y: ["y", "log(w)"]');
});
