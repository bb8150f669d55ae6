import { describe, expect, test } from "vitest";
import { withArena } from "../../bindings/engine/default-engine.ts";
import { columnsUsed, doubleSelection, lasso, prepare, prepareArrays } from "../../bindings/index.ts";
import { andersonRubinSet } from "../../bindings/variance/anderson-rubin.ts";
import { expectClose } from "../support/close.js";
import { generator, named, range } from "../support/random.js";
import { ask, codes, column, MODEL, pick, refusal, table } from "./fixture.js";

const random = generator(3);
const junk = named(
  range(12, () => column(random.normal)),
  "junk",
);
const x = pick("x1", "x2", "x3");
const clusters = pick("firm", "year");

describe("selection", () => {
  test("takes the controls of the outcome, the treatment and each instrument", () => {
    const z = column((row) => table.z1[row] + 3 * junk.junk1[row]);
    const result = ask(
      { instruments: "z", controls: "x1 + x2 + x3 + starts_with(junk)", penalty: "auto" },
      { ...junk, z },
    );
    const expected = [table.y, table.d, z].map((y) => lasso({ y, x: { ...x, ...junk }, clusters }).selected);
    expect(result.lassos.map(({ selected }) => selected)).toEqual(expected);
    expect(result.selected).toContain("junk1");
    const refit = ask({ instruments: "z", controls: result.selected, penalty: "none" }, { ...junk, z });
    expectClose([result.effects, result.instruments], [refit.effects, refit.instruments], 1e-9);
  });

  test("among instruments keeps those that the first stage's lasso chooses", () => {
    const result = ask({ instruments: "z1 + starts_with(junk)", selectInstruments: true }, junk);
    expect(result.instruments).toMatchObject({ candidates: 13, used: ["z1"], dropped: [] });
    const first = lasso({ y: table.d, x: { ...x, z1: table.z1, ...junk }, clusters });
    expect(result.lassos[0].name).toBe("first-stage");
    expectClose(result.lassos[0].penalties, first.penalties, 1e-8);
  });

  test("says so when it leaves no instrument", () => {
    expect(refusal({ instruments: "starts_with(junk)", selectInstruments: true }, junk)).toMatch(
      /^no-instrument-selected.*12 given/,
    );
  });
});

test("arrays and prepared designs agree with a table", () => {
  const expected = ask({ instruments: "z1 + z2" });
  const question = { y: table.y, d: table.d, instruments: pick("z1", "z2") };
  const { controls, cluster } = MODEL;
  expect(doubleSelection({ ...question, x, clusters })).toEqual(expected);
  expect(prepareArrays({ x, clusters }).fit(question)).toEqual(expected);
  expect(prepare(table, { controls, cluster }).fit({ y: "y", d: "d", instruments: "z1 + z2" })).toEqual(expected);
  expect(() => doubleSelection({ ...question, instruments: { z: new Float64Array(200).fill(Number.NaN) } })).toThrow(
    "instruments.z[0] is NaN",
  );
});

test("instruments are read, are left out of the dot, and drop their missing rows", () => {
  expect(columnsUsed(["y", "d", "z", "other"], { y: "y", d: "d", instruments: "z" })).toEqual(["y", "d", "z"]);
  const result = ask(
    { instruments: "z1", controls: ". - arm - judge - d2", penalty: "none" },
    { z1: table.z1.with(0, null) },
  );
  expect(result.selected).not.toContain("z1");
  expect(result.n).toBe(199);
});

describe("the Anderson–Rubin set", () => {
  test("comes with a warning, unbounded, for a weak instrument", () => {
    const result = ask({ instruments: "junk1" }, junk);
    expect(codes(result)).toContain("weak-instruments");
    expect([result.instruments.andersonRubin[0][0], result.instruments.andersonRubin.at(-1)[1]]).toEqual([null, null]);
  });

  test("is empty, with a warning, when instruments disagree", () => {
    const result = ask({ y: "I(y + 9 * z2)", instruments: "z1 + z2", cluster: undefined });
    expect([result.instruments.andersonRubin, codes(result)]).toEqual([
      [],
      ["built-from-outcome", "instruments-disagree"],
    ]);
  });

  // With unit covariance, (g − a p)² ≤ c (1 + a²) is a quadratic in a.
  test.each([
    [1e4, 3e3],
    [1.97, 5],
    [1.9, 0.4812],
    [0.5, 4],
  ])("finds pieces narrower than its grid: %d, %d", (p, g) => {
    const c = 1.959963984540054 ** 2;
    const root = Math.sqrt(c * (p * p + g * g - c));
    const [low, high] = [-root, root].map((side) => (p * g + side) / (p * p - c)).sort((a, b) => a - b);
    const forms = {
      coefficients: [p, g],
      covariance: [
        [1, 0],
        [0, 1],
      ],
      df: null,
      centre: 0,
      scale: 1,
    };
    expectClose(
      withArena((arena) => andersonRubinSet(arena, forms, 0.95)),
      p * p > c
        ? [[low, high]]
        : [
            [null, low],
            [high, null],
          ],
      1e-8,
    );
  });
});

describe("hard cases", () => {
  const plain = ask({ instruments: "z1 + z2", penalty: "none" });

  test("units change nothing but the units", () => {
    const scaled = ask({ y: "I(y * 1e9)", d: "I(d / 1e6)", instruments: "I(z1 * 1e-8) + z2", penalty: "none" });
    expectClose(scaled.instruments.firstStage, plain.instruments.firstStage, 1e-9);
    expectClose(
      scaled.instruments.andersonRubin[0].map((end) => end / 1e15),
      plain.instruments.andersonRubin[0],
      1e-9,
    );
  });

  test.each([
    ["I(z1 - z2)", []],
    ["x1", ["instruments-dropped"]],
    ["I(0 * z1)", ["instruments-dropped"]],
  ])("a redundant instrument is dropped: %s", (extra, warnings) => {
    const result = ask({ instruments: `z1 + z2 + ${extra}`, penalty: "none" });
    expectClose(
      [result.effects, result.instruments.andersonRubin],
      [plain.effects, plain.instruments.andersonRubin],
      1e-9,
    );
    expect([result.instruments.dropped, codes(result)]).toEqual([[extra], [...warnings, ...codes(plain)]]);
  });

  test("more instruments than clusters give an estimate, but no test", () => {
    const result = ask({ instruments: "z1 + starts_with(junk)" }, junk);
    expect(result.instruments).toMatchObject({ firstStage: null, andersonRubin: null });
    expect(codes(result)).toEqual(["no-first-stage-test"]);
  });

  test("an instrument that varies in one cluster fails the jackknife only if it is alone", () => {
    const local = column((row) => (table.firm[row] === 14) * table.z1[row]);
    expect(refusal({ instruments: "local" }, { local })).toMatch(/^unidentified-without-cluster.*firm = 14/);
    expect(codes(ask({ instruments: "local", variance: "cgm" }, { local }))).toContain("unidentified-without-cluster");
    expect(ask({ instruments: "z1 + local" }, { local }).warnings[0].message).toMatch(/no first-stage F.*firm = 14/);
  });

  test.each([
    [{ instruments: "x1" }, /^no-instrument-variation.*x1/],
    [{ instruments: "I(firm)", absorb: "firm" }, /^no-instrument-variation/],
    [{ instruments: "z1 + d" }, /^exact-fit.*fit d exactly/],
    [{ instruments: "z1", y: "I(2 * d)" }, /^exact-fit/],
    [{ instruments: "z1 - z1" }, /^bad-option: instruments gives no column/],
    [{ instruments: "factor(row)", penalty: "none" }, /^no-degrees-of-freedom.*200 instruments/],
    [{ instruments: "odd", d: "half", controls: undefined }, /^no-first-stage/],
    [{ selectInstruments: true }, /^missing-option: selectInstruments needs instruments/],
  ])("%j is refused", (model, message) => {
    const columns = { row: column((row) => row), odd: column((row) => row % 2), half: column((row) => +(row < 100)) };
    expect(refusal(model, columns)).toMatch(message);
  });
});
