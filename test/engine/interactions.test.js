// The passes over interactions, against the same sums over columns that are written out here.
import { describe, expect, test } from "vitest";
import { Projection } from "../../bindings/absorb/projection.ts";
import { ColumnSource, SUMMARY } from "../../bindings/design/column-source.ts";
import { DenseScreen } from "../../bindings/design/dense-screen.ts";
import { InteractionScreen } from "../../bindings/design/interaction-screen.ts";
import { withArena } from "../../bindings/engine/default-engine.ts";
import { doubleSelection, fit } from "../../dist/index.js";
import { expectClose } from "../support/close.js";
import { generator, groupIds, range } from "../support/random.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const length = (values) => Math.sqrt(sum(values.map((value) => value * value)));
const pairsOf = (items) => items.flatMap((a, at) => items.slice(at + 1).map((b) => [a, b]));

describe.each([false, true])("weighted: %s", (weighted) => {
  const [n, random] = [701, generator(1)];
  const variables = range(21, (k) => Float64Array.from(range(n, () => (k % 3) + 10 ** (k % 4) * random.normal())));
  const nearlyConstant = Float64Array.from(range(n, () => 1e6 + random.normal()));
  const columns = [
    [nearlyConstant, nearlyConstant],
    ...pairsOf(variables),
    ...variables.map((variable) => [variables[0], variables[1], variable]),
    ...variables.map((variable) => [variable]),
  ];
  const raw = range(n, () => (weighted ? 0.1 + random.uniform() : 1));
  const weights = Float64Array.from(raw, (weight) => (n * weight) / sum(raw));
  const written = columns.map((parts) => {
    const values = range(n, (row) => parts.reduce((product, part) => product * part[row], 1));
    const mean = sum(values.map((value, row) => value * weights[row])) / n;
    return values.map((value, row) => (value - mean) * Math.sqrt(weights[row]));
  });
  const vectors = range(3, () => range(n, () => 1 + random.normal()));
  const clusters = { codes: Int32Array.from(groupIds(random, n, 5)), count: 5 };

  const found = withArena((arena) => {
    const recipes = columns.map((parts) => ({ parts }));
    const source = new ColumnSource(arena, new Projection(arena, n, [], weighted ? weights : undefined), recipes);
    const screen = InteractionScreen.of(arena, source, range(columns.length));
    const given = vectors.map((vector) => arena.copy(vector));
    const [upper, lower, scores, sums] = range(4, () => vectors.map(() => arena.zeros(columns.length)));
    screen.products(given, upper, lower);
    screen.scoreNorms(given, scores);
    screen.clusterNorms(given, [clusters], sums);
    const copies = (list) => list.map(({ values }) => values.slice());
    const squares = screen.ids.map((id) => source.summary(id, SUMMARY.squares));
    return {
      ids: screen.ids,
      squares,
      upper: copies(upper),
      lower: copies(lower),
      scores: copies(scores),
      byCluster: copies(sums),
    };
  });

  /** Each bound lies on its side of the exact value, and close to it. */
  function expectBounds(bounds, side, exact) {
    const gaps = vectors.flatMap((vector, j) =>
      found.ids.map((id) => {
        const scores = written[id].map((value, row) => value * vector[row]);
        return side * (bounds[j][id] - exact(scores) / length(written[id]));
      }),
    );
    expect(Math.min(...gaps)).toBeGreaterThan(0);
    expect(Math.max(...gaps)).toBeLessThan(1e-6);
  }

  test("every column is measured, but one whose mean swamps its spread", () => {
    expect(found.ids).toEqual(range(columns.length).slice(1));
    expectClose(
      found.squares,
      found.ids.map((id) => length(written[id]) ** 2),
      1e-12,
    );
  });

  test("products", () => {
    expectBounds(found.upper, 1, (scores) => Math.abs(sum(scores)));
    expectBounds(found.lower, -1, (scores) => Math.abs(sum(scores)));
  });

  test("products, with an effect absorbed", () => {
    const [upper, lower] = withArena((arena) => {
      const projection = new Projection(arena, n, [clusters], weighted ? weights : undefined);
      const source = new ColumnSource(
        arena,
        projection,
        columns.map((parts) => ({ parts })),
      );
      const screen = InteractionScreen.of(arena, source, range(columns.length));
      const bounds = range(2, () => arena.zeros(columns.length));
      const combined = screen.withCopies(new DenseScreen(arena, source, screen.ids, true));
      combined.products([arena.copy(vectors[0])], [bounds[0]], [bounds[1]]);
      return bounds.map(({ values }) => values.slice());
    });
    const roots = weights.map(Math.sqrt);
    const byLevel = (values) => range(5, (level) => sum(values.filter((_, row) => clusters.codes[row] === level)));
    const sizes = byLevel(weights);
    for (const id of found.ids) {
      const means = byLevel(written[id].map((value, row) => value * roots[row])).map((total, at) => total / sizes[at]);
      const within = written[id].map((value, row) => value - roots[row] * means[clusters.codes[row]]);
      const exact = Math.abs(sum(within.map((value, row) => value * vectors[0][row]))) / length(within);
      expect([lower[id] < exact, exact < upper[id], upper[id] - lower[id] < 1e-6]).toEqual([true, true, true]);
    }
  });

  test("the norms of the scores", () => expectBounds(found.scores, -1, length));

  test("the norms of the centred scores' cluster sums", () => {
    expectBounds(found.byCluster, -1, (scores) => {
      const [mean, sums] = [sum(scores) / n, range(5, () => 0)];
      for (const [row, score] of scores.entries()) sums[clusters.codes[row]] += score - mean;
      return length(sums);
    });
  });
});

test("a large fit on interactions equals the fit on the same columns written out", () => {
  const [n, random] = [21_000, generator(2)];
  const g = Int32Array.from(range(n, (row) => row % 60));
  const draw = () => {
    const shocks = range(60, random.normal);
    return Float64Array.from(g, (id) => 0.4 * shocks[id] + random.normal());
  };
  const variables = range(40, (k) => [`x${k}`, draw()]);
  const own = Object.fromEntries(variables);
  const d = draw().map((noise, row) => noise + own.x0[row] + own.x1[row] * own.x2[row]);
  const y = draw().map((noise, row) => noise + d[row] + own.x3[row] * own.x4[row]);
  const products = pairsOf(variables).map(([[a, u], [b, v]]) => [`${a}:${b}`, u.map((value, row) => value * v[row])]);
  const options = { penalty: "auto", penaltyFactor: 0.6, variance: "cgm" };
  const expected = doubleSelection({ y, d, x: { ...own, ...Object.fromEntries(products) }, clusters: [g] }, options);
  const result = fit({ y, d, g, ...own }, { y: "y", d: "d", controls: "(.)^2", cluster: "g", ...options });
  expect(result.selected).toEqual(expected.selected);
  expect(result.selected).toContain("x1:x2");
  expectClose(
    result.lassos.map(({ penalties }) => penalties),
    expected.lassos.map(({ penalties }) => penalties),
    1e-10,
  );
  expectClose(result.effects[0].se, expected.effects[0].se, 1e-10);
});
