import { expect, test } from "vitest";
import { doubleSelection, fit, prepare } from "../../bindings/index.ts";
import { PENALTIES } from "../../bindings/penalty/table.ts";
import { VARIANCES } from "../../bindings/variance/table.ts";
import { expectClose } from "../support/close.js";
import { ask, column, MODEL, pick, refusal, table } from "./fixture.js";

const repeat = (values, count) => values.flatMap((value, row) => Array(count[row]).fill(value));
const repeated = (columns, count) =>
  Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, repeat(values, count)]));
const figures = ({ n, effects, selected, lassos, clusters, absorbed }) => ({
  n,
  effects,
  selected,
  lassos,
  clusters,
  absorbed,
});

// These add up to the number of rows, so that a count alone cannot tell the repeated rows from the given ones.
const count = column((row) => [0, 3, 1, 0][row % 4]);

test.each([
  ...Object.keys(PENALTIES).map((penalty) => ({ penalty })),
  ...Object.keys(VARIANCES).map((variance) => ({ variance, cluster: [] })),
  { weights: "w", absorb: "town,trade", controls: "poly(x1, 2) + x2:arm" },
  { instruments: "z1 + z2" },
  { crossFit: 2, repeats: 1 },
])("equal to repeating the rows: %o", (model) => {
  const expected = fit(repeated(table, count), { ...MODEL, ...model });
  expect(figures(ask({ ...model, frequencyWeights: "count" }, { count }))).toEqual(figures(expected));
});

test("a row alone in its level is a singleton only if it counts once", () => {
  const town = column((row) => (row < 3 ? 100 + row : table.town[row]));
  const result = ask({ absorb: "town", frequencyWeights: "count", save: true }, { count, town });
  const expected = fit(repeated({ ...table, town }, count), { ...MODEL, absorb: "town" });
  expect(figures(result)).toEqual(figures(expected));
  expect(result.dropped.rows).toMatchObject({ zeroWeight: 100, singleton: expected.dropped.rows.singleton });
  expect(result.fitted.slice(0, 3).map((value) => value !== null)).toEqual([false, true, false]);
});

test("prepared designs and arrays, dense or sparse, repeat their rows too", () => {
  const { y, d, ...design } = MODEL;
  const { effects } = fit(repeated(table, count), MODEL);
  expectClose(
    prepare({ ...table, count }, { ...design, frequencyWeights: "count" }).fit({ y, d }).effects,
    effects,
    1e-9,
  );
  const rows = column((row) => row);
  const data = [...table.x1, ...table.x2, ...table.x3];
  const sparse = {
    data,
    rows: 200,
    cols: 3,
    rowIndices: [...rows, ...rows, ...rows],
    columnStarts: [0, 200, 400, 600],
  };
  for (const x of [pick("x1", "x2", "x3"), sparse]) {
    const arrays = { ...pick("y", "d"), x, clusters: pick("firm", "year"), frequencyWeights: count };
    expectClose(doubleSelection(arrays).effects, effects, 1e-9);
  }
});

test.each([
  [1.5, /^bad-weight.*"count" is 1.5 at row 1/],
  [-1, /^bad-weight/],
  [Number.POSITIVE_INFINITY, /^bad-weight/],
  [1e9, /^too-large.*200,000,000,000 rows.*frequency weights "count"/],
  [0, /^no-rows.*count is zero/],
])("a frequency of %d is refused", (value, message) => {
  expect(refusal({ frequencyWeights: "count" }, { count: column(() => value) })).toMatch(message);
});
