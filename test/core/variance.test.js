import fc from "fast-check";
import { expect, test } from "vitest";
import { doubleSelection, lasso } from "../../bindings/index.ts";
import { dot, dummies, regress, sum, weigher } from "../support/algebra.js";
import { expectClose } from "../support/close.js";
import { runs, seeds } from "../support/properties.js";
import { clusteredData, groupIds, named, range } from "../support/random.js";

/** Each non-empty set of dimensions, with its sign and the ids of its intersection. */
function intersections(clusters) {
  return range(2 ** clusters.length - 1, (index) => {
    const set = clusters.filter((_, at) => ((index + 1) >> at) & 1);
    return { size: set.length, ids: set[0].map((_, row) => set.map((ids) => ids[row]).join()) };
  });
}

const JACKKNIVES = {
  "groups smaller than the controls": { n: 90, p: 14, counts: [18, 11] },
  "groups larger than the controls": { n: 141, p: 4, counts: [5, 4] },
  "groups of over 128 rows": { n: 701, p: 6, counts: [4, 3] },
  "three dimensions": { n: 83, p: 5, counts: [5, 4, 3] },
  "one dimension": { n: 120, p: 9, counts: [12] },
};

test.each(Object.entries(JACKKNIVES))("the jackknife equals real refits: %s", (_, shape) => {
  const effects = fc.subarray(["first dimension", "last dimension", "within the first", "crossed"], { maxLength: 3 });
  const penalties = fc.constantFrom("none", "auto", "thorough");
  fc.assert(
    fc.property(seeds, fc.boolean(), effects, penalties, (seed, weighted, chosen, penalty) => {
      const { random, y, d, x, clusters, weights: drawn } = clusteredData(seed, shape);
      const weights = weighted ? drawn : undefined;
      const split = clusters[0].filter((id) => id === 0).length >= 4;
      let seen = 0;
      const ids = {
        "first dimension": clusters[0],
        "last dimension": clusters.at(-1),
        "within the first": clusters[0].map((id) => (id === 0 && split && seen++ % 2 ? -1 : id)),
        crossed: groupIds(random, shape.n, 7),
      };
      const absorb = chosen.map((name) => ids[name]);
      // The second kept column is identified by one cluster alone.
      const keep = [range(shape.n, random.normal), clusters[0].map((id) => (id === 1 ? random.normal() : 0))];
      const arrays = { y, d, x, keep: named(keep, "keep"), clusters, absorb, weights };
      const {
        selected,
        effects: [effect],
      } = doubleSelection(arrays, { penalty, influence: true });

      const controls = [y.map(() => 1), ...absorb.flatMap(dummies), ...keep, ...selected.map((name) => x[name])];
      const columns = [y, d, ...controls].map(weigher(weights));
      const refit = (isIn) => {
        const [outcome, treatment, ...rest] = columns.map((column) => column.filter((_, row) => isIn(row)));
        return regress(outcome, treatment, rest).estimate;
      };
      const estimate = refit(() => true);
      const terms = intersections(clusters).map(({ size, ids }) => {
        const changes = new Map([...new Set(ids)].map((id) => [id, refit((row) => ids[row] !== id) - estimate]));
        return {
          size,
          changes,
          variance: (1 - 1 / changes.size) * sum([...changes.values()].map((change) => change ** 2)),
        };
      });
      const singles = terms.filter(({ size }) => size === 1);
      const combined = sum(terms.map(({ size, variance }) => (size % 2 ? variance : -variance)));
      expectClose(
        effect,
        { estimate, se: Math.sqrt(Math.max(combined, ...singles.map(({ variance }) => variance))) },
        1e-7,
      );
      expect(effect.influence).toHaveLength(sum(shape.counts));
      for (const { dimension, cluster, change } of effect.influence)
        expectClose(change, singles[Number(dimension.at(-1)) - 1].changes.get(cluster), 1e-7, { floor: effect.se });
    }),
    runs(8),
  );
});

test("the paper's variance is its double sums, written out", () => {
  const sides = fc.integer({ min: 4, max: 11 });
  fc.assert(
    fc.property(seeds, sides, sides, fc.constantFrom(8, 20, 60), (seed, N, M, penalty) => {
      const { y, d, x } = clusteredData(seed, { n: N * M, p: 9, counts: [] });
      const clusters = [range(N * M, (row) => Math.floor(row / M)), range(N * M, (row) => row % M)];
      const residual = (target, columns) => {
        const { coefficients, intercept } = lasso({ y: target, x: columns }, { penalty });
        return target.map(
          (value, row) =>
            value -
            intercept -
            dot(
              coefficients,
              Object.values(columns).map((column) => column[row]),
            ),
        );
      };
      const [e, v] = [residual(y, { d, ...x }), residual(d, x)];
      const score = (i, j) => v[i * M + j] * e[i * M + j];
      const C = Math.min(N, M);
      let gamma = 0;
      for (const i of range(N)) {
        for (const j of range(M)) {
          for (const otherJ of range(M)) gamma += (C / (N * M) ** 2) * score(i, j) * score(i, otherJ);
          for (const otherI of range(N)) gamma += (C / (N * M) ** 2) * score(i, j) * score(otherI, j);
        }
      }
      const Q = dot(v, v) / (N * M);
      const [effect] = doubleSelection({ y, d, x, clusters }, { penalty, variance: "paper" }).effects;
      expectClose(effect, { se: Math.sqrt(gamma / Q ** 2 / C), df: null }, 1e-6);
    }),
    runs(30),
  );
});

test("cgm sums over the pairs of rows that share a cluster, and gives way when that is not positive", () => {
  const counts = fc.array(fc.integer({ min: 3, max: 8 }), { minLength: 1, maxLength: 4 });
  const met = new Set();
  fc.assert(
    fc.property(seeds, counts, (seed, counts) => {
      const { y, d, x, columns } = clusteredData(seed, { n: 61, p: 3, counts: [] });
      const { clusters } = clusteredData(seed + 1, { n: 61, p: 1, counts });
      const { v, e } = regress(y, d, [y.map(() => 1), ...columns]);
      const overPairs = (share) =>
        sum(range(61, (a) => sum(range(61, (b) => (share(a, b) ? v[a] * e[a] * v[b] * e[b] : 0))))) / dot(v, v) ** 2;
      const multiway = overPairs((a, b) => clusters.some((ids) => ids[a] === ids[b]));
      const simpler = [range(61), ...clusters].map((ids) => overPairs((a, b) => ids[a] === ids[b]));
      const positive = multiway > 1e-6 * simpler[0];
      const result = doubleSelection({ y, d, x, clusters }, { penalty: "none", variance: "cgm", adjust: "none" });
      expectClose(result.effects[0].se ** 2, positive ? multiway : Math.max(...simpler), 1e-8);
      expect(result.warnings.some(({ code }) => code === "variance-replaced")).toBe(!positive);
      met.add(positive);
    }),
    runs(80),
  );
  expect(met.size).toBe(2);
});

test("the default gives way to cgm past 500 dummies, unless the jackknife is named", () => {
  const { random, y, d, x, clusters } = clusteredData(1, { n: 2400, p: 3, counts: [12] });
  const withLevels = (levels) => ({
    y,
    d,
    x,
    clusters,
    absorb: [groupIds(random, 2400, levels), groupIds(random, 2400, 600)],
  });
  const codes = ({ warnings }) => warnings.map(({ code }) => code);
  const many = withLevels(501);
  const result = doubleSelection(many);
  expect(codes(result)).toContain("variance-changed");
  expect(result.effects).toEqual(doubleSelection(many, { variance: "cgm" }).effects);
  for (const [kept, variance] of [
    [doubleSelection(many, { variance: "jackknife" }), "jackknife"],
    [doubleSelection(many, { variance: "jackknife-adjusted" }), "jackknife-adjusted"],
    [doubleSelection(withLevels(500)), "jackknife-adjusted"],
  ]) {
    expect(kept.settings.variance).toBe(variance);
    expect(codes(kept)).not.toContain("variance-changed");
  }
});
