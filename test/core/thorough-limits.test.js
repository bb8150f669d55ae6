// The bounds within the rule thorough that no table of the R reference comes near.
import { expect, test } from "vitest";
import { doubleSelection, fit } from "../../bindings/index.ts";
import { normal, uniforms } from "../../bindings/random.ts";
import { dot, regress, residualMaker, sum } from "../support/algebra.js";
import { expectClose } from "../support/close.js";
import { range } from "../support/random.js";

const uniform = uniforms(7);
const noise = (n) => range(n, () => normal(uniform));
const columns = (prefix, count, n) => Object.fromEntries(range(count, (k) => [`${prefix}${k}`, noise(n)]));

test("a large table admits 10⁷ / n irrelevant controls, and not p / 10", () => {
  const [n, p, factor] = [50_000, 2500, 3];
  const group = range(n, (row) => row % p);
  const dummy = group.map((level) => Number(level === 0));
  const d = noise(n).map((value, row) => value + 20 * dummy[row]);
  const options = { penaltyFactor: factor, variance: "cgm" };
  const { lassos, selected } = fit(
    { y: noise(n), d, group },
    { y: "y", d: "d", controls: "factor(group)", ...options },
  );
  expect(selected).toEqual(["group=0"]);
  const ones = range(n, () => 1);
  const [v, centred] = [residualMaker([ones, dummy])(d), residualMaker([ones])(dummy)];
  const scores = centred.map((value, row) => value * v[row]);
  // R's qnorm(1 - 200 / 5000). With no clusters the lower penalty is 2 z √R.
  const z = 1.750686071252169;
  const expected = factor * 2 * z * Math.sqrt(dot(scores, scores) - sum(scores) ** 2 / n);
  expectClose(lassos.find(({ name }) => name === "treatment-lower").penalties["group=0"], expected, 1e-8);
});

test("kept columns take their rank from the room", () => {
  const n = 41;
  const arrays = { y: noise(n), d: noise(n), keep: columns("k", 4, n) };
  const isChecked = (p) => "allControls" in doubleSelection({ ...arrays, x: columns("x", p, n) });
  expect([18, 19].map(isChecked)).toEqual([true, false]);
});

test("all the controls enter at three errors apart, and no sooner", () => {
  const n = 200;
  const [x, u, e] = range(3, () => noise(n));
  const d = x.map((value, row) => value + u[row]);
  const distances = range(30, (step) => {
    const y = e.map((value, row) => value + 0.025 * step * x[row]);
    // At this penalty no lasso selects anything.
    const { allControls, selected } = doubleSelection({ y, d, x: { x } }, { penaltyFactor: 100 });
    const distance = Math.abs(allControls.estimate - regress(y, d, [range(n, () => 1)]).estimate) / allControls.se;
    expect([allControls.used, selected.length]).toEqual(distance > 3 ? [true, 1] : [false, 0]);
    return distance;
  });
  for (const low of [2.7, 3]) expect(distances.some((distance) => distance > low && distance < low + 0.3)).toBe(true);
});
