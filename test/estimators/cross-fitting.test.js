import { describe, expect, test } from "vitest";
import { splitIntoBlocks } from "../../bindings/estimators/blocks.ts";
import { doubleSelection, fit, prepareArrays } from "../../bindings/index.ts";
import { uniforms } from "../../bindings/random.ts";
import { dot, dummies, regress, residualMaker, sum, weigher } from "../support/algebra.js";
import { expectClose } from "../support/close.js";
import { range } from "../support/random.js";
import { ask, column, MODEL, pick, refusal, rowsWhere, table } from "./fixture.js";

const n = table.y.length;
const ones = column(() => 1);
const product = (term) => column((row) => term.split(":").reduce((value, name) => value * table[name][row], 1));
const DIMENSIONS = ["firm", "year", "town", "trade"];

function blocksOf(cluster, folds, uniform) {
  const clusters = cluster.map((name) => ({
    name,
    codes: Int32Array.from(table[name], (id) => id - 1),
    count: Math.max(...table[name]),
  }));
  return splitIntoBlocks({ n, clusters }, folds, uniform).map(({ rows, training }) => ({
    rows: [...rows],
    training: [...training()],
  }));
}

/** One split, step by step. `regressorsFor` gives the columns to fit on some training rows. */
function oneSplit(blocks, targets, regressorsFor, cluster) {
  const [y, d] = targets.map(() => new Float64Array(n));
  for (const { rows, training } of blocks) {
    const columns = regressorsFor(training);
    const parts = columns.map((values) => training.map((row) => values[row]));
    [y, d].forEach((out, at) => {
      const target = training.map((row) => targets[at][row]);
      const slopes = parts.map((part, k) => regress(target, part, parts.toSpliced(k, 1)).estimate);
      for (const row of rows)
        out[row] =
          targets[at][row] -
          dot(
            slopes,
            columns.map((values) => values[row]),
          );
    });
  }
  const { estimate, e } = regress(y, d, []);
  const groups = cluster.length > 0 ? cluster.flatMap((name) => dummies(table[name])) : dummies(range(n));
  const scores = d.map((value, row) => value * e[row]);
  const variance = sum(groups.map((inside) => dot(inside, scores) ** 2)) / dot(d, d) ** 2;
  return { estimate, variance, y, d };
}

/** The adjusted jackknife of the slope of y on d, by refits, for up to two dimensions. */
function adjustedJackknife({ estimate, y, d }, cluster) {
  const dimensions = cluster.length > 0 ? cluster.map((name) => table[name]) : [range(n)];
  const slope = (isIn) =>
    sum(column((row) => isIn(row) * d[row] * y[row])) / sum(column((row) => isIn(row) * d[row] ** 2));
  const term = (ids) => {
    const changes = [...new Set(ids)].map((id) => slope((row) => ids[row] !== id) - estimate);
    return (1 - 1 / changes.length) * dot(changes, changes);
  };
  const singles = dimensions.map(term);
  const cells = cluster.length === 2 ? term(column((row) => dimensions.map((ids) => ids[row]).join())) : 0;
  const variance = Math.max(sum(singles) - cells, ...singles);
  const most = dimensions.map((ids) => (cluster.length > 0 ? new Set(ids).size - 1 : n - 2));
  const squares = d.map((value) => value ** 2);
  const own = dimensions.map((ids, at) =>
    Math.min(most[at], sum(squares) ** 2 / sum(dummies(ids).map((inside) => dot(inside, squares) ** 2))),
  );
  const pooled = variance ** 2 / sum(singles.map((single, at) => single ** 2 / own[at]));
  return { estimate, variance, df: Math.min(...most, Math.max(Math.min(...own), pooled)) };
}

test.each([0, 1, 2, 3, 4])(
  "blocks hold each row once, and share no cluster with their training sets: %d dimensions",
  (count) => {
    const cluster = DIMENSIONS.slice(0, count);
    const blocks = blocksOf(cluster, 4, uniforms(1));
    expect(blocks.flatMap(({ rows }) => rows).sort((a, b) => a - b)).toEqual(range(n));
    if (count < 3) expect(blocks).toHaveLength(4 ** Math.max(1, count));
    for (const { rows, training } of blocks) {
      const ids = [range(n), ...cluster.map((name) => table[name])];
      expect(ids.some((id) => rows.some((row) => training.some((other) => id[row] === id[other])))).toBe(false);
      expect(training.length / n).toBeGreaterThan(0.4 * 0.75 ** Math.max(1, count));
    }
  },
);

describe("agrees with refits on each training set", () => {
  test.each([
    { cluster: [], crossFit: 2, penalty: "none" },
    { cluster: ["firm"], weights: "w", keep: "z1" },
    { cluster: ["firm", "year"] },
    { cluster: [] },
    { cluster: ["firm", "year"], controls: "(x1 + x2 + x3 + z1 + z2)^2", penaltyFactor: 0.5, repeats: 1 },
    { cluster: ["firm", "year"], variance: "paper" },
    { cluster: ["firm"], penalty: "auto", weights: "w", keep: "z1" },
    { cluster: ["firm", "year"], penalty: "auto" },
    { cluster: ["firm", "year"], penalty: "auto", variance: "jackknife-adjusted" },
    { cluster: ["firm", "year"], penalty: "plugin", weights: "w", keep: "z1" },
    { cluster: ["firm", "year"], penalty: 300 },
    { cluster: DIMENSIONS.slice(0, 3), penalty: "none", repeats: 1 },
    { cluster: DIMENSIONS, penalty: "none", crossFit: 4, repeats: 1 },
  ])("%j", ({ crossFit = 3, repeats = 3, ...model }) => {
    const weigh = weigher(table[model.weights]);
    const counts = {};
    const regressorsFor = (training) => {
      const penalty = typeof model.penalty === "number" ? (model.penalty * training.length) / n : model.penalty;
      const { selected } = fit(
        rowsWhere((row) => training.includes(row)),
        { ...MODEL, ...model, penalty, variance: "cgm" },
      );
      for (const name of selected) counts[name] = (counts[name] ?? 0) + 1;
      return [ones, ...[model.keep ?? [], selected].flat().map(product)].map(weigh);
    };
    const uniform = uniforms(5);
    const variance = model.variance ?? (model.penalty ? "paper" : "jackknife-adjusted");
    const most =
      model.cluster.length > 0 ? Math.min(...model.cluster.map((name) => new Set(table[name]).size)) - 1 : n - 2;
    const splits = range(repeats, () => {
      const blocks = blocksOf(model.cluster, crossFit, uniform);
      const split = oneSplit(blocks, [table.y, table.d].map(weigh), regressorsFor, model.cluster);
      return variance === "paper" ? { ...split, df: most } : adjustedJackknife(split, model.cluster);
    });
    const median = (values) => values.sort((a, b) => a - b)[repeats >> 1];
    const estimate = median(splits.map((split) => split.estimate));
    const se = Math.sqrt(median(splits.map((split) => split.variance + (split.estimate - estimate) ** 2)));
    const df = median(splits.map((split) => split.df));

    const result = ask({ ...model, crossFit, repeats, seed: 5 });
    expect(result.settings.variance).toBe(variance);
    expectClose(result.effects[0], { estimate, se, df }, 1e-9);
    expectClose(
      result.crossFit.estimates,
      splits.map((split) => split.estimate),
      1e-9,
    );
    expect(result.crossFit.timesSelected).toEqual(counts);
  });

  test("with absorbed effects projected out first, on all rows", () => {
    const weigh = weigher(table.w);
    const project = residualMaker([...dummies(table.firm), ...dummies(table.town)].map(weigh));
    const [y, d, ...x] = ["y", "d", "x1", "x2", "x3"].map((name) => [...project(weigh(table[name]))]);
    const cluster = ["firm", "year"];
    const { estimate, variance } = oneSplit(
      blocksOf(cluster, 3, uniforms(1)),
      [y, d],
      () => [weigh(ones), ...x],
      cluster,
    );
    const result = ask({ absorb: "firm,town", weights: "w", penalty: "none", crossFit: 3, repeats: 1 });
    expectClose(result.effects[0], { estimate, se: Math.sqrt(variance) }, 1e-8);
  });
});

test("follows the seed, and not the order of the rows or the form of the call", () => {
  const options = { crossFit: 2, repeats: 2 };
  const expected = ask(options);
  const reversed = Object.fromEntries(Object.entries(table).map(([name, values]) => [name, values.toReversed()]));
  expectClose(ask(options, reversed).effects, expected.effects, 1e-10);
  expect(ask({ ...options, seed: 2 }).crossFit.estimates).not.toEqual(expected.crossFit.estimates);
  const design = { x: pick("x1", "x2", "x3"), clusters: pick("firm", "year") };
  expect(doubleSelection({ ...pick("y", "d"), ...design }, expected.settings)).toEqual(expected);
  expect(prepareArrays(design).fit(pick("y", "d"), options)).toEqual(expected);
});

describe("hard cases", () => {
  const local = column((row) => (table.firm[row] === 14) * table.z1[row]);

  test.each(["none", "thorough", "auto", "cv"])(
    "a control that is constant in a training set is left out of it: %s",
    (penalty) => {
      const options = { penalty, crossFit: 2, repeats: 1, absorb: "firm", weights: "w" };
      const usual = ask(options).effects[0];
      for (const model of [{ controls: "x1 + x2 + x3 + local" }, { keep: "local" }]) {
        const { effects, crossFit } = ask({ ...options, ...model }, { local });
        expect(crossFit.timesSelected.local ?? 0).toBeLessThanOrEqual(2);
        expect(Math.abs(effects[0].estimate - usual.estimate)).toBeLessThan(usual.se);
      }
    },
  );

  test("kept columns and absorbed levels must leave a degree of freedom", () => {
    const few = { ...rowsWhere((row) => row < 6), pair: [1, 1, 2, 2, 3, 3] };
    const model = { y: "y", d: "d", keep: "x1 + x2", absorb: "pair", crossFit: 6 };
    expect(() => fit(few, model)).toThrow("No degree of freedom is left");
  });

  test.each([
    [{ crossFit: 12 }, /^bad-folds.*12 folds of the 11 clusters of year/],
    [{ crossFit: 2, cluster: "three" }, /^bad-training-set.*one group of three/],
    [{ crossFit: 2, d: "local" }, /^bad-training-set.*no variation in local/],
    [{ crossFit: 2, controls: "factor(pair)", penalty: "none" }, /^bad-training-set.*rows for/],
    [{ crossFit: 2, d: "x1" }, /^no-treatment-variation.*controls x1/],
    [{ crossFit: 2, y: "I(d + x1)", penalty: "none" }, /^exact-fit/],
    [{ crossFit: 1 }, /^bad-option: crossFit must be a whole number, 2 or more/],
    [{ repeats: 3 }, /^bad-option: repeats belongs to cross-fitting/],
    [{ crossFit: 2, instruments: "z1" }, /^unsupported-combination: Cross-fitting with instruments/],
    [{ crossFit: 2, d: "arm" }, /^unsupported-combination: Cross-fitting with several treatments/],
    [{ crossFit: 2, variance: "jackknife" }, /^unsupported-combination: Cross-fitting with the variance jackknife/],
    [{ crossFit: 2, influence: true }, /^unsupported-combination: Cross-fitting with influence/],
  ])("%j is refused", (model, message) => {
    expect(refusal(model, { local, three: column((row) => row % 3), pair: column((row) => row >> 1) })).toMatch(
      message,
    );
  });
});
