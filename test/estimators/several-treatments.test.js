import { describe, expect, test } from "vitest";
import { doubleSelection, fit, lasso, prepare, prepareArrays } from "../../bindings/index.ts";
import { dot, residualMaker, sum } from "../support/algebra.js";
import { expectClose } from "../support/close.js";
import { ask, codes, column, MODEL, pick, refusal, rowsWhere, table } from "./fixture.js";

const names = ({ effects }) => effects.map(({ name }) => name);
const x = pick("x1", "x2", "x3");
const clusters = pick("firm", "year");

describe("selection", () => {
  test("is the union of the outcome's lasso, which holds every treatment, and one lasso for each", () => {
    const result = ask({ d: "d + d2", penalty: 400 });
    const chosen = (y, more) =>
      lasso({ y, x: { ...x, ...more } }, { penalty: 400 }).selected.filter((name) => name in x);
    const expected = [chosen(table.y, pick("d", "d2")), chosen(table.d), chosen(table.d2)];
    expect(result.lassos.map(({ selected }) => selected)).toEqual(expected);
    expect(result.selected).toEqual([...new Set(expected.flat())].sort());
    const refit = ask({ d: "d + d2", controls: result.selected, penalty: "none" });
    expectClose(result.effects, refit.effects, 1e-10);
  });

  test("gives the paper's variance the lassos' residuals", () => {
    const options = { penalty: 60, variance: "paper" };
    const residual = (y, columns) => {
      const { intercept, coefficients } = lasso({ y, x: columns }, { penalty: 60 });
      return column(
        (row) =>
          y[row] -
          intercept -
          dot(
            coefficients,
            Object.values(columns).map((values) => values[row]),
          ),
      );
    };
    const e = residual(table.y, { ...x, ...pick("d", "z1") });
    const v = residualMaker([residual(table.z1, x)])(residual(table.d, x));
    const term = (ids) =>
      sum([...new Set(ids)].map((id) => sum(column((row) => (ids[row] === id) * v[row] * e[row])) ** 2));
    const expected = Math.sqrt(term(table.firm) + term(table.year)) / dot(v, v);
    expectClose(ask({ d: "d + z1", ...options }).effects[0].se, expected, 1e-6);
  });
});

test("arrays and prepared designs agree with a table", () => {
  const expected = ask({ d: "d + d2" });
  const question = { y: table.y, d: pick("d", "d2") };
  const { controls, cluster } = MODEL;
  expect(doubleSelection({ ...question, x, clusters })).toEqual(expected);
  expect(prepareArrays({ x, clusters }).fit(question)).toEqual(expected);
  expect(prepare(table, { controls, cluster }).fit({ y: "y", d: ["d", "d2"] })).toEqual(expected);
});

test("one treatment has none of the joint fields", () => {
  expect(Object.keys(ask({}))).not.toContain("covariance");
  expect(ask({}).effects[0]).not.toHaveProperty("simultaneousCi");
});

test("influence is each treatment's change in a real refit", () => {
  const model = { ...MODEL, d: "d + arm", penalty: "none", absorb: "year", weights: "w" };
  const { effects } = ask({ ...model, influence: true, variance: "cgm" });
  const without = fit(
    rowsWhere((row) => table.firm[row] !== 9),
    model,
  ).effects;
  const changes = effects.map(
    ({ influence }) => influence.find((one) => one.dimension === "firm" && one.cluster === "9").change,
  );
  expectClose(
    changes,
    effects.map(({ estimate }, at) => without[at].estimate - estimate),
    1e-8,
  );
});

describe("a factor", () => {
  test("is compared with its first level, or the one named", () => {
    const first = ask({ d: "arm", penalty: "none", variance: "jackknife" });
    expect([names(first), first.baseLevels]).toEqual([["arm=b", "arm=c"], { arm: "a" }]);
    for (const base of ["c", "arm=c"]) {
      const last = ask({ d: "arm", penalty: "none", variance: "jackknife", base });
      expect([names(last), last.baseLevels]).toEqual([["arm=a", "arm=b"], { arm: "c" }]);
      expectClose(last.effects[0], { estimate: -first.effects[1].estimate, se: first.effects[1].se }, 1e-10);
      expectClose(last.jointTest, first.jointTest, 1e-10);
    }
  });

  test("may be coded by numbers, and each of several has its own base", () => {
    const result = ask(
      { d: "factor(dose) + arm", base: ["dose=10", "b"] },
      { dose: column((row) => [2, 10, 30][row % 3]) },
    );
    expect(names(result)).toEqual(["dose=2", "dose=30", "arm=a", "arm=c"]);
  });

  test("keeps every level in slopes that have no main effect", () => {
    expect(names(ask({ d: "d:arm" }))).toEqual(["d:arm=a", "d:arm=b", "d:arm=c"]);
  });

  test("of two levels is one treatment, which instruments and cross-fitting take", () => {
    const [treated, dummy] = [column((row) => (table.d[row] > 0 ? "yes" : "no")), column((row) => +(table.d[row] > 0))];
    for (const more of [{ instruments: "z1" }, { crossFit: 2, repeats: 1 }])
      expectClose(
        ask({ d: "treated", ...more }, { treated }).effects[0].ci,
        ask({ d: "dummy", ...more }, { dummy }).effects[0].ci,
        1e-10,
      );
  });

  test("refuses a base that is not a level, and a single level", () => {
    expect(refusal({ d: "arm", base: "cc" })).toMatch(/^unknown-level.*Did you mean "c"/);
    expect(refusal({ base: "a" })).toMatch(/^unknown-level/);
    expect(refusal({ d: "same" }, { same: column(() => "a") })).toMatch(/^constant-treatment/);
  });

  test.each(["t", "t + d2", "t:d2"])("is never made of numbers with one word among them: %s", (d) => {
    for (const number of [(row) => row % 2, (row) => table.d[row], (row) => `${row % 3},5`])
      expect(refusal({ d }, { t: column((row) => (row === 0 ? "unknown" : String(number(row)))) })).toMatch(
        /^not-numeric.*"unknown"/,
      );
    const spelt = ask({ d }, { t: table.d.map(String) });
    expect(spelt).toEqual(ask({ d }, { t: table.d }));
  });
});

describe("hard cases", () => {
  test("collinear treatments are named", () => {
    expect(refusal({ d: "d + z1 + d2 + I(d - d2)" })).toMatch(
      /^no-treatment-variation.*I\(d - d2\).*collinear with d, d2\./,
    );
    expect(refusal({ d: "d + x1" })).toMatch(/^no-treatment-variation.*x1.*controls x1/);
  });

  test("nearly collinear treatments keep their digits", () => {
    const near = ask({ d: "d + t", penalty: "none" }, { t: column((row) => table.d[row] + 1e-5 * table.z1[row]) });
    const apart = ask({ d: "d + z1", penalty: "none" });
    expectClose(
      near.effects[1].ci,
      apart.effects[1].ci.map((end) => end * 1e5),
      1e-8,
    );
  });

  test("more treatments than clusters have intervals but no joint test", () => {
    const [result, adjusted] = ["jackknife", "jackknife-adjusted"].map((variance) =>
      ask({ d: "d + d2 + arm + judge", cluster: "few", variance }, { few: column((row) => row % 5) }),
    );
    expect([result.jointTest, codes(result)]).toEqual([null, ["few-clusters", "no-joint-test"]]);
    expect(adjusted.jointTest).toBeNull();
    expect([...new Set(codes(adjusted))]).toEqual(["few-clusters", "few-effective-clusters", "no-joint-test"]);
    for (const { ci, simultaneousCi } of [...result.effects, ...adjusted.effects])
      expect(simultaneousCi[1]).toBeGreaterThan(ci[1]);
  });

  test.each([
    ["firm", (row) => (table.firm[row] === 14) * table.z1[row], "the cluster firm = 14"],
    [undefined, (row) => +(row === 3), "row 4"],
  ])("a treatment that one group identifies is named, and spoils no other: %s", (cluster, make, group) => {
    const columns = { rare: column(make) };
    expect(refusal({ d: "rare + d", cluster }, columns)).toContain(
      `The effect of rare is identified only through ${group}`,
    );
    const result = ask({ d: "rare + d", cluster, variance: "cgm", influence: true }, columns);
    expect(result.warnings.map(({ message }) => message).join()).toMatch(/^The effect of rare[^,]*$/);
    expect(result.effects.map(({ influence }) => influence.filter(({ change }) => change === null).length)).toEqual([
      cluster ? 1 : 0,
      0,
    ]);
  });

  test("no treatment, and a bad array among several, are named", () => {
    expect(refusal({ d: "d - d" })).toBe("bad-option: d gives no column.");
    expect(() => doubleSelection({ y: table.y, d: { a: table.d, b: [1] } })).toThrow("d.b has 1 value");
  });
});
