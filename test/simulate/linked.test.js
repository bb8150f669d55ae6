import { expect, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import { simulate, simulateSample, simulateShard } from "../../bindings/simulate/index.ts";
import { kilometres } from "../dependence/by-definition.js";
import { expectClose } from "../support/close.js";
import { range } from "../support/random.js";

/** The mean of x1 · x1' over the pairs of rows of each kind. */
function covariances(options, samples, kindOf) {
  const [sums, counts] = [{}, {}];
  for (let replication = 1; replication <= samples; replication++) {
    const sample = simulateSample({ ...options, dim: 2 }, replication);
    for (const a of sample.x1.keys()) {
      for (let b = 0; b < a; b++) {
        const kind = kindOf(sample, a, b);
        sums[kind] = (sums[kind] ?? 0) + sample.x1[a] * sample.x1[b];
        counts[kind] = (counts[kind] ?? 0) + 1;
      }
    }
  }
  return Object.fromEntries(Object.keys(sums).map((kind) => [kind, sums[kind] / counts[kind]]));
}

test("period effects follow their AR(1)", () => {
  const lag = ({ i, j }, a, b) => (i[a] === i[b] ? "unit" : Math.abs(j[a] - j[b]));
  const found = covariances({ design: "serial", n: 3, m: 30, persistence: 0.75 }, 200, lag);
  expectClose([found[0], found[1], found[4]], [0.25, 0.25 * 0.75, 0.25 * 0.75 ** 4], 0.025, { floor: 1 });
});

test("a node has one effect at both ends", () => {
  const shared = ({ i, j }, a, b) => [i[a], j[a]].filter((node) => node === i[b] || node === j[b]).length;
  expectClose(covariances({ design: "dyads", n: 9 }, 300, shared), { 0: 0, 1: 1 / 9, 2: 2 / 9 }, 0.025, { floor: 1 });
});

test("the field of the places ends at its reach", () => {
  const band = ({ lat, lon }, a, b) => {
    const distance = kilometres([lat[a], lon[a]], [lat[b], lon[b]]);
    return distance > 330 ? "far" : distance < 40 ? "near" : "between";
  };
  const { far, near } = covariances({ design: "spatial", n: 100, reach: 2 }, 150, band);
  expect(Math.abs(far)).toBeLessThan(0.015);
  expect(near).toBeGreaterThan(0.18);
});

test.each([
  ["serial", { cluster: "i", serial: "j" }, { cluster: "i,j" }],
  ["dyads", { dyads: "i,j" }, { cluster: "i,j" }],
  ["spatial", { spatial: "lat,lon", cutoff: 165 }, {}],
])("a replication of %s is the fit of its sample", (design, linked, plain) => {
  for (const dependence of [linked, plain]) {
    const options = { design, dim: 4, reps: 2, plain: dependence === plain };
    const [outcome] = simulateShard(options, { index: 1, count: 1 }).outcomes;
    const controls = range(3, (k) => `x${k + 1}`);
    const [{ estimate, ci }] = fit(simulateSample(options), { y: "y", d: "d", controls, ...dependence }).effects;
    expectClose(outcome, { estimate, length: ci[1] - ci[0] }, 1e-10);
  }
});

test("options that a design cannot take are refused", () => {
  expect(() => simulate({ design: "dyads", m: 5 })).toThrow(/takes no m/);
  expect(() => simulate({ design: "spatial", absorb: true })).toThrow(/no cluster effects/);
  expect(() => simulate({ plain: true })).toThrow(/belongs to the design serial or dyads or spatial/);
  expect(() => simulate({ design: "serial", variance: "paper" })).toThrow(/paper with serial/);
});
