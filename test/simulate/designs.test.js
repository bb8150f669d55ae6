import { describe, expect, test } from "vitest";
import { simulateSample } from "../../bindings/simulate/index.ts";
import { expectMean, mean } from "./moments.js";

const samples = (count, options) => Array.from({ length: count }, (_, at) => simulateSample(options, at + 1));

/** `target` less the named columns times their coefficients. */
function rest(sample, target, coefficients) {
  const terms = Object.entries(coefficients);
  return sample[target].map((value, row) => terms.reduce((left, [name, b]) => left - b * sample[name][row], value));
}

describe("the paper's design", () => {
  const drawn = samples(2000, { n: 5, m: 4, dim: 4, omega: [0.5, 0.2], omegaError: [0.1, 0.6], rho: -0.6 }).map(
    (sample) => ({ ...sample, e: rest(sample, "y", { d: 1 / 2, x1: 1 / 4, x2: 1 / 8, x3: 1 / 16 }) }),
  );
  const shifts = { "one row": [0, 0], "one i": [0, 1], "one j": [1, 0], "no cluster": [1, 1] };
  const regressors = { "one row": 0.09 + 0.25 + 0.04, "one i": 0.25, "one j": 0.04, "no cluster": 0 };
  const errors = { "one row": 0.09 + 0.01 + 0.36, "one i": 0.01, "one j": 0.36, "no cluster": 0 };

  test("has one row in each cell", () => {
    expect([...drawn[0].i]).toEqual([1, 2, 3, 4, 5].flatMap((i) => [i, i, i, i]));
    expect([...drawn[0].j]).toEqual([1, 2, 3, 4, 5].flatMap(() => [1, 2, 3, 4]));
  });

  test.each(Object.keys(shifts))("has the covariances of its formula between values that share %s", (shared) => {
    const [down, across] = shifts[shared];
    const partner = (row) => 4 * ((Math.floor(row / 4) + down) % 5) + ((row + across) % 4);
    const products = (a, b) =>
      drawn.map((sample) => mean(sample[a].map((value, row) => value * sample[b][partner(row)])));
    const names = ["d", "x1", "x2", "x3"];
    for (const [k, a] of names.entries()) {
      for (const [l, b] of names.entries()) expectMean(products(a, b), (-0.6) ** Math.abs(k - l) * regressors[shared]);
      expectMean(products(a, "e"), 0);
    }
    expectMean(products("e", "e"), errors[shared]);
  });
});

// With independent rows, what is left of each equation must be standard normal, and unrelated to the controls.
const squares = { x1: 1, x2: 1 / 4, x3: 1 / 9, x4: 1 / 16, x5: 1 / 25 };
const halves = { x1: 1 / 2, x2: 1 / 4, x3: 1 / 8, x4: 1 / 16, x5: 1 / 32 };
const two = (size) => ({ x1: size, x5: size });
const dense = { x1: 0.04, x2: 0.04, x3: 0.04, x4: 0.04, x5: 0.04 };
const small = { confounders: 2, dim: 10, effect: -0.5 };
test.each([
  { options: { design: "paper", dim: 2, rho: 0, effect: 2 }, equations: { d: {}, y: { d: 2, x1: 0.25 } } },
  { options: { design: "equal", ...small }, equations: { d: two(0.12), y: { d: -0.5, ...two(0.12) } } },
  { options: { design: "opposite", ...small }, equations: { d: two(0.12), y: { d: -0.5, ...two(-0.12) } } },
  { options: { design: "small-table", ...small }, equations: { d: two(0.2), y: { d: -0.5, ...two(0.2) } } },
  { options: { design: "dense", effect: 0 }, equations: { d: dense, y: dense } },
  {
    options: { design: "equal-treatments", treatments: 2, ...small },
    equations: { d1: two(0.12), d2: two(0.12), y: { d1: -0.5, d2: -0.25, ...two(0.12) } },
    correlations: { "d1,d2": 0.5 },
  },
  {
    options: { design: "equal-instruments", instruments: 2, ...small },
    equations: { z1: two(0.12), z2: two(0.12), d: { z1: 1, z2: 0.25, ...two(0.12) }, y: { d: -0.5, ...two(0.12) } },
    correlations: { "z1,z2": 0.5, "d,y": 0.6 },
  },
  { options: { design: "confounded" }, equations: { d: squares, y: { d: 0.5, ...squares } } },
  { options: { design: "cross-fit" }, equations: { d: halves, y: { d: 0.5, ...halves } } },
  {
    options: { design: "many-confounders", confounders: 2, dim: 11 },
    equations: { d: { x1: 0.5, x5: 0.5 }, y: { d: 0.5, x1: 0.5, x5: 0.5 } },
  },
  {
    options: { design: "treatments", treatments: 2 },
    equations: {
      d1: squares,
      d2: { x2: 1, x3: 1 / 4, x4: 1 / 9, x5: 1 / 16 },
      y: { d1: 0.5, d2: 0.25, ...squares },
    },
    correlations: { "d1,d2": 0.5 },
  },
  {
    options: { design: "instruments", instruments: 2, firstStage: 0.8 },
    equations: { z1: { x1: 0.5 }, z2: { x2: 0.5 }, d: { z1: 0.8, z2: 0.2, ...squares }, y: { d: 0.5, ...squares } },
    correlations: { "z1,z2": 0.5, "d,y": 0.6 },
  },
])("the design $options.design follows its equations", ({ options, equations, correlations = {} }) => {
  const sample = simulateSample({ n: 250, dim: 6, omega: 0, ...options });
  const errors = Object.entries(equations).map(([name, terms]) => [name, rest(sample, name, terms)]);
  const times = (a, b) => a.map((value, row) => value * b[row]);
  for (const [at, [name, error]] of errors.entries()) {
    for (const [other, second] of errors.slice(at)) {
      expectMean(times(error, second), name === other ? 1 : (correlations[[name, other]] ?? 0));
    }
    for (const control of Object.keys(sample).filter((key) => key[0] === "x")) {
      expectMean(times(error, sample[control]), 0);
    }
  }
});

describe("few treated", () => {
  test("treats three of 30 units, from periods 6, 10 and 14 of 20", () => {
    const { i, j, d } = simulateSample({ design: "few-treated" });
    expect([i.at(-1), j.at(-1)]).toEqual([30, 20]);
    expect(d).toEqual(i.map((unit, row) => Number(j[row] >= { 1: 6, 2: 10, 3: 14 }[unit])));
  });

  test("has errors that are AR(1) at 0.8 within units", () => {
    const errors = samples(3000, { design: "few-treated", n: 4, m: 4, dim: 3, omega: 0, effect: 3 }).map((sample) =>
      rest(sample, "y", { d: 3, x1: 1, x2: 1 / 4 }),
    );
    const products = (a, b) => errors.map((error) => error[a] * error[b]);
    for (const lag of [0, 1, 2, 3]) expectMean(products(3 - lag, 3), 0.8 ** lag);
    expectMean(products(0, 0), 1);
    expectMean(products(3, 4), 0);
  });
});

test("the design cluster-level varies d and the controls only between the clusters of i", () => {
  const sample = simulateSample({ design: "cluster-level", n: 3000, dim: 6, omega: 0 });
  for (const name of ["d", "x1", "x5"])
    expect(sample[name].every((value, row) => value === sample[name][row - (row % 12)])).toBe(true);
  const squared = (values) => values.map((value) => value ** 2);
  expectMean(squared(rest(sample, "d", squares).filter((_, row) => row % 12 === 0)), 1);
  expectMean(squared(rest(sample, "y", { d: 0.5, ...squares })), 1);
});

test("an unbalanced cell holds Poisson(a_i b_j) rows, with a and b standard exponential", () => {
  const sizes = samples(6000, { n: 2, m: 3, dim: 2, unbalanced: true }).map(
    ({ i, j }) =>
      (first, second) =>
        i.filter((value, row) => value === first && j[row] === second).length,
  );
  expectMean(
    sizes.map((size) => size(1, 3)),
    1,
  );
  // The mean of exp(−ab) is Gompertz's constant.
  expectMean(
    sizes.map((size) => Number(size(2, 2) === 0)),
    0.596347,
  );
  expectMean(
    sizes.map((size) => size(1, 1) * size(1, 2)),
    2,
  );
  expectMean(
    sizes.map((size) => size(1, 3) * size(2, 3)),
    2,
  );
  expectMean(
    sizes.map((size) => size(1, 1) * size(2, 2)),
    1,
  );
});
