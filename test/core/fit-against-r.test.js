import { describe, expect, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import { expectClose } from "../support/close.js";
import { fromR, tables } from "../support/fixtures.js";

const sorted = (names) => [...names].sort();

describe.each(Object.entries(fromR("fits")))("%s", (_, { table, model: given, expected }) => {
  // The penalty of make.R, where a case names none.
  const model = { penalty: "auto", ...given };

  test("uses the same rows and columns, and selects the same controls at the same penalties", () => {
    const result = fit(tables[table], model);
    expect(result.n).toBe(expected.n);
    expect(result.dropped.rows).toEqual(expected.droppedRows);
    expect(result.dropped.columns.map(({ name }) => name)).toEqual(expected.droppedColumns);
    expect(result.clusters).toEqual({ ...expected.clusters });
    expect(result.candidates).toBe(expected.candidates);
    expect(result.converged).toBe(true);
    expect(sorted(result.selected)).toEqual(sorted(expected.selected));
    expect(result.lassos.map(({ name }) => name)).toEqual(Object.keys(expected.penalties));
    for (const { name, penalties, selected } of result.lassos) {
      const chosen = Object.keys(expected.penalties[name]);
      expect(sorted(Object.keys(penalties)), name).toEqual(sorted(chosen));
      expect(sorted(selected), name).toEqual(sorted(chosen.filter((column) => column !== "d")));
      expectClose(penalties, { ...expected.penalties[name] }, 1e-8, { path: name });
    }
  });

  test.each(Object.keys(expected.inference))("agrees on the variance %s", (kind) => {
    const [variance, adjust] = kind.split(" ");
    const [effect] = fit(tables[table], model, { variance, adjust }).effects;
    // The paper's variance is made of the lassos' residuals, which are solved to 1e-7.
    const tolerance = variance === "paper" ? 1e-6 : 1e-8;
    const { se, df, ci, pValue } = expected.inference[kind];
    expectClose(effect.estimate, expected.estimate, 1e-8);
    expectClose(effect, { se, df, statistic: expected.estimate / se }, tolerance);
    expectClose(effect.ci, ci, tolerance, { floor: se });
    expectClose(Math.log(effect.pValue), Math.log(pValue), 2 * tolerance, { floor: 1 });
    expectClose(effect.unclustered, expected.unclustered[kind], tolerance, { path: "unclustered" });
    for (const [name, alone] of Object.entries(expected.byDimension))
      expectClose(effect.byDimension[name], alone[kind], tolerance, { path: name });
  });
});
