// Each table has a base in which no row can be separated, and planted rows that are, by construction.
import { describe, expect, test } from "vitest";
import { fit } from "../../dist/index.js";
import { expectClose } from "../support/close.js";
import { generator, range } from "../support/random.js";
import { codesOf, inference, PLAIN } from "./fixture.js";

const SEEDS = range(5, (at) => at + 1);
const columnsOf = (rows) => Object.fromEntries(Object.keys(rows[0]).map((key) => [key, rows.map((row) => row[key])]));

function rowMaker(random) {
  return (fields) => {
    const [u, v] = [random.normal(), random.normal()];
    const ids = { a: random.integer(5), b: random.integer(4) };
    return { d: random.normal(), u, v, sum: u + 2 * v, rare: 0, ...ids, planted: 0, ...fields };
  };
}

/** Each zero has a twin with the same regressors and a positive outcome, so no combination can be negative on it alone. */
function baseRows(random, family) {
  const row = rowMaker(random);
  return range(100, row.bind(null, {})).flatMap((one) => {
    const positive = { ...one, y: family === "logit" ? 1 : 1 + random.integer(5) };
    return [{ ...one, y: 0 }, ...range(1 + random.integer(2), () => positive)];
  });
}

/** By kind: the planted rows, given a maker of rows with outcome y, and what the warning must name. */
const PLANTS = {
  "a dummy": [(row, random) => range(1 + random.integer(6), () => row({ rare: 1 })), /by rare\./],
  "a column of many sizes": [
    (row, random) => range(6, (k) => row({ rare: (1 + random.uniform()) / 3 ** k })),
    /by rare\./,
  ],
  "a combination of columns": [
    (row, random) => range(4, () => row({})).map((one) => ({ ...one, sum: one.sum + 0.5 + random.uniform() })),
    /by u, v, sum\./,
  ],
  "an absorbed level": [(row) => range(3, () => row({ a: 9 })), /by a\./],
};

describe.each([
  ["poisson", 0],
  ["logit", 0],
  ["logit", 1],
])("%s, with planted outcomes of %i", (family, y) => {
  const model = { family, y: "y", d: "d", keep: "u + v + sum + rare", absorb: "a,b", ...PLAIN, save: true };
  const check = (random, base, planted, cause) => {
    const rows = random.shuffled([...base, ...planted.map((row) => ({ ...row, y, planted: 1 }))]);
    const result = fit(columnsOf(rows), model);
    expect(result.fitted.map((mean) => Number(mean === null))).toEqual(rows.map((row) => row.planted));
    expect(result).toMatchObject({ converged: true, dropped: { rows: { separated: planted.length } } });
    expect(result.warnings.find(({ code }) => code === "separated").message).toMatch(cause);
    expectClose(inference(result), inference(fit(columnsOf(base), model)), 1e-7, { floor: 0.01 });
  };

  test.each(Object.keys(PLANTS))("the rows separated by %s are found, and no others", (kind) => {
    for (const random of SEEDS.map(generator)) {
      const [plant, cause] = PLANTS[kind];
      check(random, baseRows(random, family), plant(rowMaker(random), random), cause);
    }
  });

  test("so are rows that alone join two sets of absorbed levels", () => {
    for (const random of SEEDS.map(generator)) {
      const apart = baseRows(random, family).map((row) => ({ ...row, a: row.a + 10, b: row.b + 10 }));
      const bridges = range(1 + random.integer(3), () => rowMaker(random)({ b: 10 + random.integer(4) }));
      check(random, [...baseRows(random, family), ...apart], bridges, /by a, b\./);
    }
  });

  test("rows on which a column has both signs stay", () => {
    for (const random of SEEDS.map(generator)) {
      const close = [1, 2, -0.01].map((rare) => rowMaker(random)({ rare, y }));
      const result = fit(columnsOf([...baseRows(random, family), ...close]), model);
      expect(result).toMatchObject({ converged: true, dropped: { rows: { separated: 0 } } });
    }
  });

  test("a treatment that separates is an error that names it", () => {
    const random = generator(1);
    const rows = [...baseRows(random, family), ...range(5, () => rowMaker(random)({ rare: 1, y }))];
    expect(() => fit(columnsOf(rows), { ...model, d: "rare", keep: "u" })).toThrow(/y is separated by rare/);
  });
});

test("a logit outcome that the regressors predict in every row is an error", () => {
  const random = generator(2);
  const rows = range(60, () => rowMaker(random)({})).map((row) => ({ ...row, y: Number(row.u > row.v) }));
  expect(() => fit(columnsOf(rows), { family: "logit", y: "y", d: "d", keep: "u + v" })).toThrow(/separated by .*u, v/);
});

test("a selected control can separate rows, which then count towards the warning at a tenth", () => {
  const random = generator(3);
  const planted = range(60, () => rowMaker(random)({ rare: 1, y: 0 }));
  const result = fit(columnsOf([...baseRows(random, "poisson"), ...planted]), {
    family: "poisson",
    y: "y",
    d: "d",
    controls: "u + v + rare",
  });
  // The first pass selects it. The second finds it constant on the rows that are left.
  expect(result.dropped.columns).toEqual([{ name: "rare", reason: "constant" }]);
  expect(result.dropped.rows.separated).toBe(60);
  expect(codesOf(result)).toEqual(expect.arrayContaining(["many-rows-dropped", "separated"]));
});

test("rows that are left alone go too, and cluster dimensions that become nested", () => {
  const random = generator(4);
  const row = rowMaker(random);
  const base = baseRows(random, "poisson").map((one) => ({ ...one, region: one.a % 2 }));
  const planted = [
    row({ a: 0, region: 1, rare: 1, y: 0 }),
    row({ a: 9, region: 0, rare: 1, y: 0 }),
    row({ a: 9, region: 0, y: 2 }),
  ];
  const model = { family: "poisson", y: "y", d: "d", keep: "rare", absorb: "a", cluster: "a,region", ...PLAIN };
  const { dropped } = fit(columnsOf([...base, ...planted]), model);
  expect(dropped).toMatchObject({
    rows: { separated: 2, singleton: 1 },
    clusters: [{ name: "a", nestedIn: "region" }],
  });
});

test("separation is not blamed for a treatment that an effect absorbs", () => {
  const random = generator(5);
  const rows = [...baseRows(random, "poisson"), ...range(3, () => rowMaker(random)({ a: 9, y: 0 }))];
  const call = () => fit(columnsOf(rows), { family: "poisson", y: "y", d: "I(a > 2)", absorb: "a" });
  expect(call).toThrow(expect.objectContaining({ code: "no-treatment-variation" }));
});
