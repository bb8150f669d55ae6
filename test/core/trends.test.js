import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { doubleSelection, fit } from "../../bindings/index.ts";
import { dummies, regress, sum, weigher } from "../support/algebra.js";
import { expectClose } from "../support/close.js";
import { clusteredData, groupIds, range } from "../support/random.js";

const { table, cases } = JSON.parse(readFileSync(new URL("fixtures/trends.json", import.meta.url), "utf8"));
const MODEL = { y: "y", d: "d", keep: "x", penalty: "none", variance: "cgm" };
const effectOf = (model, data = table) => fit(data, { ...MODEL, ...model }).effects[0];

test.each(cases)("$absorb by '$cluster', weighted $weighted, agrees with fixest", (one) => {
  const { absorb, cluster, weighted, estimate, se } = one;
  expectClose(
    effectOf({ absorb, cluster: cluster || undefined, weights: weighted ? "w" : undefined }),
    { estimate, se },
    1e-7,
  );
});

test.each(["state + state[year]", "state, state[[year]]", "state[year], state[ year ]"])(
  "%s is state[year]",
  (absorb) => {
    const result = fit(table, { ...MODEL, absorb });
    expect(result.absorbed).toEqual({ "state[year]": 14 });
    expect(result.effects[0]).toEqual(effectOf({ absorb: "state[year]" }));
  },
);

test("a column with brackets in its name is no trend", () => {
  expect(effectOf({ absorb: "id[1]" }, { ...table, "id[1]": table.state })).toEqual(effectOf({ absorb: "state" }));
});

test.each([
  [{ absorb: "state[[year]]" }, /slope with no intercept/],
  [{ absorb: "state[log(year)]" }, /plain columns/],
  [{ absorb: "state[year:size]" }, /plain column/],
  [{ absorb: "state[far]" }, /trend of state\[far\] is Infinity at row 3/],
  [{ absorb: "state[year]", d: "year" }, /straight line within each level/],
])("%o is refused", (model, message) => {
  const far = table.year.map((year, row) => (row === 2 ? Number.POSITIVE_INFINITY : year));
  expect(() => effectOf(model, { ...table, far })).toThrow(message);
});

test("a row without its trend is dropped, and a trend must name an effect", () => {
  const size = table.size.map((value, row) => (row === 0 ? null : value));
  expect(fit({ ...table, size }, { ...MODEL, absorb: "state[size]" }).dropped.rows.missing).toBe(1);
  const { y, d, state, year } = table;
  expect(() => doubleSelection({ y, d, absorb: { state }, trends: { firm: year } })).toThrow(/must follow absorb/);
});

test.each([
  ["small groups", { n: 120, p: 14, counts: [15, 11] }],
  ["groups of over 128 rows", { n: 601, p: 5, counts: [4, 3] }],
])("with trends, weights and a selection, the jackknife equals real refits: %s", (_, shape) => {
  const { random, y, d, x, clusters, weights } = clusteredData(5, shape);
  const [crossed, other] = [groupIds(random, shape.n, 9), groupIds(random, shape.n, 3)];
  // The trend does not vary in one level.
  const time = crossed.map((id) => (id === 8 ? 3 : random.integer(12)));
  for (const absorb of [[crossed], [clusters[0], other], [other, crossed], [crossed, clusters[1]]]) {
    const { selected, effects } = doubleSelection({ y, d, x, clusters, weights, absorb, trends: [time] });
    const slopes = dummies(absorb[0]).map((dummy) => dummy.map((value, row) => value * time[row]));
    const columns = [y, d, ...absorb.flatMap(dummies), ...slopes, ...selected.map((name) => x[name])].map(
      weigher(weights),
    );
    const refit = (isIn) => {
      const [outcome, treatment, ...rest] = columns.map((column) => column.filter((_, row) => isIn(row)));
      return regress(outcome, treatment, rest).estimate;
    };
    const estimate = refit(() => true);
    const term = (ids) => {
      const changes = [...new Set(ids)].map((id) => refit((row) => ids[row] !== id) - estimate);
      return (1 - 1 / changes.length) * sum(changes.map((change) => change ** 2));
    };
    const [a, b, cells] = [...clusters, clusters[0].map((id, row) => `${id},${clusters[1][row]}`)].map(term);
    expectClose(effects[0], { estimate, se: Math.sqrt(Math.max(a, b, a + b - cells)) }, 1e-8);
    if (shape.n < 200) expectClose(effects[0].unclustered.se, Math.sqrt(term(range(shape.n))), 1e-8);
  }
});
