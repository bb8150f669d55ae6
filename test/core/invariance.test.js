import fc from "fast-check";
import { expect, test } from "vitest";
import { doubleSelection, fit, prepare, prepareArrays } from "../../bindings/index.ts";
import { expectClose } from "../support/close.js";
import { runs, seeds } from "../support/properties.js";
import { clusteredData, groupIds, range } from "../support/random.js";

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

const cases = fc.record({
  seed: seeds,
  n: fc.integer({ min: 90, max: 300 }),
  p: fc.integer({ min: 2, max: 40 }),
  penalty: fc.constantFrom(
    "thorough",
    "thorough",
    "thorough",
    "auto",
    "auto",
    "paper",
    "plugin",
    "none",
    "cv",
    "cv-1se",
  ),
  variance: fc.constantFrom("jackknife-adjusted", "jackknife", "paper", "cgm"),
  weighted: fc.boolean(),
  absorbed: fc.integer({ min: 0, max: 2 }),
});

/** `variants` gives results that must equal that of the arrays as drawn, each with the factor on its effect. */
function invariant(name, variants) {
  test(name, () => {
    fc.assert(
      fc.property(cases, ({ seed, n, p, penalty, variance, weighted, absorbed }) => {
        const { random, y, d, x, clusters, weights } = clusteredData(seed, { n, p, counts: [13, 9] });
        const absorb = [clusters[0], groupIds(random, n, 5)].slice(0, absorbed);
        const arrays = { y, d, x, clusters, absorb, weights: weighted ? weights : undefined };
        const options = { penalty, variance, folds: penalty.startsWith("cv") ? groupIds(random, n, 4) : undefined };
        const base = doubleSelection(arrays, options);
        const [{ estimate, se, df }] = base.effects;
        for (const [result, factor = 1] of variants(arrays, options, random)) {
          expect(result.selected.toSorted()).toEqual(base.selected.toSorted());
          const expected = { estimate: estimate * factor, se: se * Math.abs(factor) };
          expectClose(result.effects[0], expected, variance === "paper" ? 1e-6 : 1e-8, { floor: expected.se });
          expectClose(result.effects[0].df, df, 1e-8);
        }
      }),
      runs(16),
    );
  });
}

invariant("the order of the rows does not matter", ({ y, d, x, clusters, absorb, weights }, options, random) => {
  // Rows sorted by cluster are summed in runs.
  const sorted = range(y.length).sort((a, b) => clusters[1][a] - clusters[1][b]);
  return [random.shuffled(sorted), sorted].map((order) => {
    const move = (values) => values && order.map((row) => values[row]);
    const moved = {
      y: move(y),
      d: move(d),
      x: mapValues(x, move),
      clusters: clusters.map(move),
      absorb: absorb.map(move),
      weights: move(weights),
    };
    return [doubleSelection(moved, { ...options, folds: move(options.folds) })];
  });
});

invariant("the order of columns, dimensions and effects does not matter", (arrays, options, random) => {
  const x = Object.fromEntries(random.shuffled(Object.entries(arrays.x)));
  return [
    [
      doubleSelection(
        { ...arrays, x, clusters: arrays.clusters.toReversed(), absorb: arrays.absorb.toReversed() },
        options,
      ),
    ],
  ];
});

invariant("the labels of groups do not matter", (arrays, options) =>
  [(id) => `firm ${99 - id}`, (id) => 1e15 - id, (id) => id / 7 - 1].map((label) => {
    const relabel = (ids) => ids.map(label);
    return [
      doubleSelection(
        { ...arrays, clusters: arrays.clusters.map(relabel), absorb: arrays.absorb.map(relabel) },
        options,
      ),
    ];
  }),
);

invariant("units and origins do not matter", (arrays, options, random) => {
  const unit = () => (random.uniform() < 0.5 ? -1 : 1) * 10 ** (24 * random.uniform() - 12);
  const convert = (values, factor = unit(), origin = 100 * random.normal()) =>
    values.map((value) => factor * (value + origin));
  const [yUnit, dUnit] = [unit(), unit()];
  const converted = {
    y: convert(arrays.y, yUnit),
    d: convert(arrays.d, dUnit),
    x: mapValues(arrays.x, convert),
    weights: arrays.weights && convert(arrays.weights, Math.abs(unit()), 0),
  };
  return [[doubleSelection({ ...arrays, ...converted }, options), yUnit / dUnit]];
});

invariant("every form of x gives the same result", (arrays, options) => {
  const columns = Object.values(arrays.x);
  const byRow = arrays.y.map((_, row) => columns.map((column) => column[row]));
  const size = { rows: byRow.length, cols: columns.length };
  const filled = columns.map((column) => range(size.rows).filter((row) => column[row] !== 0));
  return [
    mapValues(arrays.x, (column) => Float64Array.from(column)),
    byRow,
    byRow.map((row) => Float64Array.from(row)),
    { ...size, order: "column", data: Float64Array.from(columns.flat()) },
    { ...size, order: "row", data: byRow.flat() },
    {
      ...size,
      data: columns.flat().filter((value) => value !== 0),
      rowIndices: filled.flat(),
      columnStarts: range(size.cols + 1, (k) => filled.slice(0, k).flat().length),
    },
  ].map((x) => [doubleSelection({ ...arrays, x }, options)]);
});

invariant("tables and prepared designs give what arrays give", ({ y, d, ...design }, options) => {
  const { x, clusters, absorb, weights } = design;
  const table = { y, d, ...x, firm: clusters[0], year: clusters[1], ...(weights && { weights }) };
  for (const [at, ids] of absorb.entries()) table[`effect${at}`] = ids;
  const terms = {
    controls: Object.keys(x),
    cluster: ["firm", "year"],
    absorb: absorb.map((_, at) => `effect${at}`),
    weights: weights && "weights",
  };
  const question = { y: "y", d: "d", ...options };
  const rows = y.map((_, row) => mapValues(table, (column) => column[row]));
  const reused = prepareArrays(design);
  reused.fit({ y: d, d: y }, options);
  return [
    [fit(table, { ...terms, ...question })],
    [fit(rows, { ...terms, ...question })],
    [prepare(table, terms).fit(question)],
    [reused.fit({ y, d }, options)],
  ];
});

invariant("a fit leaves its input alone, and its result survives JSON", (arrays, options) => {
  const typed = {
    ...arrays,
    y: Float64Array.from(arrays.y),
    x: mapValues(arrays.x, (column) => Float64Array.from(column)),
  };
  const before = structuredClone(typed);
  const result = doubleSelection(typed, options);
  expect(typed).toEqual(before);
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  return [[result]];
});
