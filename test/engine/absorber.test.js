// Rows come in twins with the same levels. A residual of e/w on one and −e/w′ on the other is orthogonal to every dummy,
// so the exact projection is known at any size.
import { describe, expect, test } from "vitest";
import { splitProducts } from "../../bindings/absorb/split-products.ts";
import { createAbsorber } from "../../bindings/absorb/table.ts";
import { withArena } from "../../bindings/engine/default-engine.ts";
import { Grouping } from "../../bindings/engine/grouping.ts";
import { norm } from "../support/algebra.js";
import { generator, range } from "../support/random.js";

function workers(random, count, firms, move) {
  return range(count, (worker) => {
    let firm = worker % firms;
    return range(5, (year) => {
      if (year > 0 && random.uniform() < 0.3) firm = move(firm);
      return [worker, firm, year];
    });
  }).flat();
}

const DESIGNS = {
  "one effect": (random) => range(500, () => [random.integer(40)]),
  "few firms": (random) => workers(random, 300, 20, () => random.integer(20)),
  "many firms, well connected": (random) => workers(random, 5000, 1500, () => random.integer(1500)),
  "firms in a line": (random) =>
    workers(random, 6000, 2000, (firm) => Math.min(1999, Math.max(0, firm + 2 * random.integer(2) - 1))),
  "two halves that never meet": (random) => workers(random, 400, 40, (firm) => 2 * random.integer(20) + (firm % 2)),
  "three-way gravity": (random) =>
    range(30 * 30 * 25, (at) => [Math.floor(at / 750), Math.floor(at / 25) % 30, at % 25])
      .filter(() => random.uniform() < 0.7)
      .map(([from, to, year]) => [30 * from + to, 25 * from + year, 25 * to + year]),
  "age, cohort and year": (random) =>
    range(3000, () => [random.integer(300), random.integer(12)]).map(([unit, year]) => [
      unit,
      year,
      year + (unit % 30),
    ]),
};

function numbered(ids) {
  const codeOf = new Map([...new Set(ids)].sort((a, b) => a - b).map((id, code) => [id, code]));
  return { codes: Int32Array.from(ids, (id) => codeOf.get(id)), count: codeOf.size };
}

function problem(name, { spread = 0, trended = [], isSorted = false } = {}) {
  const random = generator(7);
  const cells = DESIGNS[name](random);
  const order = isSorted
    ? [0, 1].flatMap((twin) => cells.map((_, cell) => 2 * cell + twin))
    : random.shuffled(range(2 * cells.length));
  const times = cells.map(() => 2000 + random.integer(9));
  const trend = Float64Array.from(order, (row) => times[row >> 1]);
  const effects = cells[0].map((_, k) => ({
    ...numbered(order.map((row) => cells[row >> 1][k])),
    ...(trended.includes(k) && { trend }),
  }));
  const sizes = cells.map(() => 10 ** (-spread * random.uniform()));
  const weights = Float64Array.from(order, (row) => (spread ? sizes[row >> 1] * (1 + (row & 1)) : 1));
  const columns = range(3, () => {
    const values = effects.map(({ count }) => range(2 * count, random.normal));
    const noise = cells.map(random.normal);
    const fitted = order.map((_, row) =>
      effects.reduce(
        (sum, { codes, count, trend }, k) =>
          sum + values[k][codes[row]] + (trend ? values[k][count + codes[row]] * (trend[row] - 2004) : 0),
        0,
      ),
    );
    const residual = order.map((row) => noise[row >> 1] * (row & 1 ? (spread ? -0.5 : -1) : 1));
    const weigh = (column) => column.map((value, row) => value * Math.sqrt(weights[row]));
    return { fitted, residual: weigh(residual), x: weigh(fitted.map((value, row) => value + residual[row])) };
  });
  return { effects, weights, columns, rows: order.length };
}

const distance = (a, b) => norm(Array.from(a, (value, row) => value - b[row]));

function expectResiduals(block, columns) {
  for (const [at, { x, residual }] of columns.entries())
    expect(distance(block[at].values, residual) / norm(x)).toBeLessThan(1e-10);
}

describe.each(Object.keys(DESIGNS))("%s", (name) => {
  test.each([
    ["no weights", {}],
    ["weights over six orders", { spread: 6 }],
    ["weights, and the rows in order", { spread: 2, isSorted: true }],
    ["a trend on the first effect", { spread: 1, trended: [0] }],
    ["a trend on the second effect", { trended: [1] }],
  ])("is projected out to 1e-10, with %s", (_, options) => {
    const { effects, weights, columns, rows } = problem(name, options);
    withArena((arena) => {
      const absorber = createAbsorber(arena, rows, effects, options.spread ? weights : undefined);
      const block = columns.map(({ x }) => arena.copy(x));
      absorber.project(block);
      expectResiduals(block, columns);
      expect(absorber.stalled).toBe(false);
    });
  });

  test("can be weighted anew and started from the last solution, whose coefficients give the fitted values", () => {
    const { effects, weights, columns, rows } = problem(name, { spread: 2 });
    withArena((arena) => {
      const plain = createAbsorber(arena, rows, effects);
      const coefficients = columns.map(() => arena.zeros(plain.levels));
      const copies = () => columns.map(({ x }) => arena.copy(x));
      plain.project(copies(), coefficients);
      const [weighted, block, again] = [plain.reweighted(arena, weights), copies(), copies()];
      weighted.project(block, coefficients);
      expectResiduals(block, columns);
      weighted.subtract(again, coefficients);
      expect(distance(again[2].values, block[2].values)).toBe(0);
      const fitted = new Float64Array(rows);
      weighted.addFitted(fitted, coefficients[0].values);
      expect(distance(fitted, columns[0].fitted) / norm(fitted)).toBeLessThan(1e-9);
    });
  });

  test.each([
    ["no weights", {}],
    ["weights and two trends", { spread: 2, trended: [0, 1] }],
  ])("gives the products of two vectors' parts as projecting each part would, with %s", (_, options) => {
    const { effects, weights, columns, rows } = problem(name, options);
    const [a, b] = columns.map(({ x }) => x);
    const lefts = [range(rows, (row) => row % 7), Array.from(effects[0].codes, (code) => code % 20)].map(numbered);
    const right = numbered(Array.from(effects.at(-1).codes, (code) => code % 3));
    withArena((arena) => {
      const absorber = createAbsorber(arena, rows, effects, options.spread ? weights : undefined);
      const split = (groups, x) => ({ levels: new Grouping(arena, groups), loadings: arena.copy(x) });
      const parts = range(3, (group) => arena.copy(b.map((value, row) => (right.codes[row] === group ? value : 0))));
      absorber.project(parts);
      for (const left of lefts) {
        const [products] = splitProducts(arena, absorber, [split(left, a)], split(right, b));
        for (const [group, { values }] of parts.entries()) {
          const expected = new Float64Array(left.count);
          for (let row = 0; row < rows; row++) expected[left.codes[row]] += a[row] * values[row];
          expect(distance(expected, products[group].values) / (norm(a) * norm(b))).toBeLessThan(1e-10);
        }
      }
    });
  });

  test("gives a column the same bits alone as in a block", () => {
    const { effects, columns, rows } = problem(name);
    withArena((arena) => {
      const absorber = createAbsorber(arena, rows, effects);
      const [block, alone] = [columns.map(({ x }) => arena.copy(x)), arena.copy(columns[1].x)];
      absorber.project(block);
      absorber.project([alone]);
      expect(distance(alone.values, block[1].values)).toBe(0);
    });
  });
});

// A link between levels that is under 1e-14 of their weights is below the rounding of the normal equations. That leaves
// an error of its root, in the span of the dummies, which enters an estimate squared.
test.each(["one effect", "few firms", "age, cohort and year"])("%s: weights may span a hundred orders", (name) => {
  const { effects, weights, columns, rows } = problem(name, { spread: 100 });
  withArena((arena) => {
    const block = columns.map(({ x }) => arena.copy(x));
    createAbsorber(arena, rows, effects, weights).project(block);
    for (const [at, { x, residual }] of columns.entries())
      expect((distance(block[at].values, residual) / norm(x)) ** 2).toBeLessThan(1e-14);
  });
});
