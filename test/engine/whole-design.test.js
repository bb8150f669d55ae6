// Few candidates on many rows are written out and never screened. A second outcome turns that off, and nothing may change.
import { expect, test, vi } from "vitest";
import { workerModel, workerTable } from "../../bench/workers.ts";
import { Screens } from "../../bindings/design/screens.ts";
import { fit } from "../../bindings/index.ts";
import { expectClose } from "../support/close.js";

test("a design that is written out gives the fit of one that is screened", () => {
  const panel = { rows: 700_000, controls: 12, firms: 100 };
  const table = workerTable(panel);
  // One candidate is absorbed, and one predicts nothing.
  Object.assign(table, { x11: table.year, x12: table.x12.toReversed(), other: table.y });
  const model = { ...workerModel(panel), absorb: "firm,year", cluster: "firm", variance: "cgm" };
  const passes = vi.spyOn(Screens.prototype, "products");
  const whole = fit(table, model);
  expect(passes).not.toHaveBeenCalled();
  const [screened] = fit(table, { ...model, y: ["y", "other"] }).outcomes;
  expect(passes).toHaveBeenCalled();
  const numbers = ({ effects: [{ estimate, se }], lassos }) => [
    estimate,
    se,
    ...lassos.flatMap(({ penalties }) => Object.values(penalties)),
  ];
  expect(whole.lassos.map(({ selected }) => selected)).toEqual(screened.lassos.map(({ selected }) => selected));
  expect(whole.selected).not.toContain("x12");
  expectClose(numbers(whole), numbers(screened), 1e-10);
}, 60_000);
