import { describe, expect, test } from "vitest";
import { expectClose } from "../support/close.js";
import { ask, codes, column, refusal, table } from "./fixture.js";
import { fromFixest } from "./models-fixture.js";

const { columns } = fromFixest;
const TWO = { d: "d + d3", instruments: "z1 + z2 + judge" };

describe.each(fromFixest.instrumented)("against fixest and refits: $model", ({ model, ...expected }) => {
  test.each(["cgm", "jackknife"])("%s", (variance) => {
    const { effects, tests, instruments } = ask(
      { ...TWO, ...model, penalty: "none", variance, test: "d - d3" },
      columns,
    );
    const wanted = expected.estimates.map((estimate, at) => ({ estimate, se: expected.se[variance][at] }));
    expectClose(effects, wanted, 1e-7);
    if (variance === "jackknife") expectClose(tests[0].se, expected.differenceSe, 1e-7);
    if (!expected.conditional) return;
    const strengths = expected.conditional[variance].map((statistic) => ({ statistic, df: [4, 13] }));
    expectClose(Object.values(instruments.conditional), strengths, 1e-7);
    expectClose(instruments.firstStage.statistic, Math.min(...expected.conditional[variance]), 1e-7);
  });
});

test("thorough gives each treatment and instrument its lassos, and two stages on their union", () => {
  const model = { ...TWO, instruments: "z1 + z2" };
  const result = ask(model, columns);
  const targets = (name) => result.lassos.filter((lasso) => lasso.name === name).map(({ target }) => target);
  expect([targets("treatment-lower"), targets("instrument-lower")]).toEqual([
    ["d", "d3"],
    ["z1", "z2"],
  ]);
  expectClose(result.effects, ask({ ...model, controls: result.selected, penalty: "none" }, columns).effects, 1e-8);
  const all = ask({ ...model, penalty: "none", variance: "cgm" }, columns).effects;
  expectClose(
    result.allControls.effects,
    all.map(({ estimate, se }) => ({ estimate, se })),
    1e-8,
  );
});

test("instruments that move two treatments alike are weak, however well they predict each", () => {
  const twin = column((row) => table.d[row] + Math.sin(row));
  const model = { instruments: "z1 + z2", cluster: [], penalty: "none" };
  for (const d of ["d", "twin"]) expect(codes(ask({ ...model, d }, { twin }))).not.toContain("weak-instruments");
  expect(codes(ask({ ...model, d: "d + twin" }, { twin }))).toContain("weak-instruments");
});

test.each([
  [{ instruments: "z1" }, /only 1 instrument \(z1\) for 2 treatments/],
  [{ instruments: "z1 + I(2 * z1)" }, /Given the controls, there is only 1/],
  [{ d: "d + I(2 * d)" }, /not identified/],
  [{ instruments: "z1 + I(born > 1986)", selectInstruments: true, cluster: [] }, /After selection/],
])("under-identification is an error: %o", (model, message) => {
  const said = refusal({ ...TWO, ...model }, columns);
  expect(said).toMatch(/^under-identified/);
  expect(said).toMatch(message);
});
