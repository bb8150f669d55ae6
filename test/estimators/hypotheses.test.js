import { describe, expect, test } from "vitest";
import { parseHypothesis } from "../../bindings/variance/hypothesis.ts";
import { expectClose } from "../support/close.js";
import { ask, codes, column, refusal, table } from "./fixture.js";
import { fromFixest } from "./models-fixture.js";

const d = "d + z1 + z2";

describe.each(fromFixest.tests)("against fixest and refits, clustered by $cluster", ({ cluster, ...expected }) => {
  test.each(["cgm", "jackknife"])("%s", (variance) => {
    const hypotheses = ["2*d - z1/2 = 1", "d = z1, z2 = 0.1"];
    const { tests } = ask({ d, cluster, weights: "w", penalty: "none", variance, test: hypotheses });
    const known = expected[variance].filter(Boolean);
    expectClose(tests.slice(0, known.length), known, 1e-8);
  });
});

test("a test takes the fewest degrees of freedom of the effects in it, and no others", () => {
  const rare = column((row) => (table.firm[row] < 6 ? table.noise[row] : 0));
  const { effects, tests } = ask({ d: "d + z1 + rare", test: ["d - z1", "d, z1", "d + rare"] }, { rare });
  const [first, second, third] = effects.map(({ df }) => df);
  expect(third).toBeLessThan(Math.min(first, second));
  expect(tests.map(({ df }) => df)).toEqual([Math.min(first, second), [2, Math.min(first, second)], third]);
});

test.each(["jackknife-adjusted", "paper"])("testing every effect is the joint test, under %s", (variance) => {
  const { tests, jointTest } = ask({ d, variance, test: "d, z1, z2" });
  expectClose(tests[0], jointTest, 1e-9);
});

test.each([{}, { crossFit: 2, repeats: 1 }, { instruments: "z1" }])("one effect against a number: %o", (model) => {
  const { effects, tests } = ask({ ...model, test: "-2 * d = 1" });
  const [{ estimate, se, df }] = effects;
  expectClose(tests[0], { estimate: -2 * estimate - 1, se: 2 * se, df }, 1e-12);
});

test("a contrast of two levels is the effect under another base", () => {
  const model = { d: "arm", penalty: "none", variance: "jackknife" };
  const { estimate, se, pValue } = ask({ ...model, base: "b" }).effects[1];
  expectClose(ask({ ...model, test: "arm=c = arm=b" }).tests[0], { estimate, se, pValue }, 1e-9);
});

test("a base level is no effect, and the error says so", () => {
  expect(refusal({ d: "arm", test: "arm=a - arm=b" })).toMatch(/no effect "arm=a".*base level/);
});

test("too few clusters leave a joint test null, with a warning", () => {
  const result = ask({ d, cluster: "arm", penalty: "none", test: "d, z1, z2" });
  expect(result.tests[0]).toMatchObject({ statistic: null, pValue: null });
  expect(codes(result)).toContain("no-joint-test");
});

describe("reading", () => {
  const names = ["rel=-2", "rel=1", "rel=10", "log(a / b)", "my var"];
  test.each([
    ["rel=-2-rel=10", [[1, 0, -1, 0, 0, 0]]],
    ["(rel=1 + rel=10) / 2 == 1e-1", [[0, 0.5, 0.5, 0, 0, -0.1]]],
    ["log(a/b)*3 - `my var` + 2", [[0, 0, 0, 3, -1, 2]]],
    [
      "rel=1 = rel=10 = 1",
      [
        [0, 1, -1, 0, 0, 0],
        [0, 0, 1, 0, 0, -1],
      ],
    ],
  ])("%s", (text, expected) => {
    expect(parseHypothesis(text, names).map(({ weights, constant }) => [...weights, constant])).toEqual(expected);
  });

  test("a name that could be a difference needs backquotes or spaces", () => {
    const odd = ["a", "b", "a-b"];
    expect(() => parseHypothesis("a-b", odd)).toThrow(/could mean/);
    expect(parseHypothesis("`a-b`, a - b", odd).map(({ weights }) => weights)).toEqual([
      [0, 0, 1],
      [1, -1, 0],
    ]);
  });

  test.each([
    ["d * z1", /^bad-test.*not linear/],
    ["d - x1", /^unknown-effect.*"x1".*d, z1, z2/],
    ["d:z1", /^unknown-effect/],
    ["d z1", /^bad-test.*before "z1"/],
    ["d - d", /no effect/],
    ["d / 0", /divides by zero/],
    ["d = 1, d = 2", /repeats or contradicts/],
    ["(d", /never closed/],
    ["", /missing/],
    [3, /^bad-option/],
  ])("%j is refused", (text, message) => expect(refusal({ d, test: text })).toMatch(message));
});
