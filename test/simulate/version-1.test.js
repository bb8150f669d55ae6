// Parts that commit 5026663 wrote, when the defaults were auto and jackknife.
import { describe, expect, test } from "vitest";
import { mergeShards, simulate, simulateShard } from "../../bindings/simulate/index.ts";
import runs from "./fixtures/version-1.json";

const SECOND = { index: 2, count: 2 };

describe.each(runs)("simulate $flags", ({ parts, result }) => {
  const variance = result.settings.variance ?? (result.settings.crossFit ? "paper" : "jackknife");

  test("merges to the result that it gave, and names its variance", () => {
    expect(mergeShards(parts)).toEqual({ ...result, settings: { ...result.settings, effect: 0.5, variance } });
  });

  test("runs again from the merged settings", () => {
    const again = simulate(mergeShards(parts).settings);
    expect(again).toMatchObject({ failed: result.failed, selected: result.selected, coverage: result.coverage });
    for (const key of ["mean", "sd", "length"]) expect(again[key]).toBeCloseTo(result[key], 10);
  });
});

describe("a part from the old defaults", () => {
  const [{ parts, result }] = runs;
  const options = { n: 10, m: 8, dim: 12, reps: 4 };
  // The release is made the same, so that only the settings can tell the parts apart.
  const mergeWith = (method) =>
    mergeShards([parts[0], { ...simulateShard({ ...options, ...method }, SECOND), library: parts[0].library }]);

  test.each([
    [{}, /penalty is "auto" and "thorough"/],
    [{ penalty: "auto" }, /variance is "jackknife" and "jackknife-adjusted"/],
    [{ variance: "jackknife" }, /penalty is "auto" and "thorough"/],
    [{ penalty: "auto", variance: "jackknife", effect: -0.5 }, /effect is 0.5 and -0.5/],
  ])("is not merged with one run with %j", (method, message) => {
    expect(() => mergeWith(method)).toThrow(
      expect.objectContaining({ code: "mismatched-parts", message: expect.stringMatching(message) }),
    );
  });

  test("is merged with one that names them", () => {
    expect(mergeWith({ penalty: "auto", variance: "jackknife" }).length).toBeCloseTo(result.length, 10);
  });
});
