import { describe, expect, test } from "vitest";
import { twoSidedP } from "../../bindings/distributions.ts";
import { withArena } from "../../bindings/engine/default-engine.ts";
import { Draws } from "../../bindings/simulate/draws.ts";
import { expectMean, mean } from "./moments.js";

const normals = (count, seed = 1, replication = 1) =>
  withArena((arena) => new Draws(arena, seed, replication).normals(count).values.slice());

describe("normal draws", () => {
  const draws = normals(2_000_000);

  test.each([
    [1, 0, 1],
    [2, 1, 2],
    [3, 0, 15],
    [4, 3, 96],
    [6, 15, 10170],
  ])("moment %i is %i", (power, moment, variance) => {
    const measured = mean(draws.map((z) => z ** power));
    expect(Math.abs(measured - moment)).toBeLessThan(4 * Math.sqrt(variance / draws.length));
  });

  test("fill bins of width 0.1 as the normal does, past the ziggurat's last layer", () => {
    const counts = new Array(86).fill(0);
    for (const z of draws) counts[Math.min(85, Math.max(0, Math.floor(10 * z) + 43))]++;
    const below = (z) => (z < 0 ? twoSidedP(z, null) / 2 : 1 - twoSidedP(z, null) / 2);
    const edges = [0, ...counts.slice(1).map((_, at) => below((at - 42) / 10)), 1];
    const expected = counts.map((_, at) => draws.length * (edges[at + 1] - edges[at]));
    const chiSquared = counts.reduce((sum, count, at) => sum + (count - expected[at]) ** 2 / expected[at], 0);
    // R's qchisq(0.999, 85)
    expect(chiSquared).toBeLessThan(131.04);
  });

  test("do not predict the next", () => {
    const products = draws.subarray(1).map((z, at) => z * draws[at]);
    expectMean(products, 0);
  });
});

test("a stream depends on its seed and replication, and on nothing else", () => {
  expect(normals(50, 3, 7)).toEqual(normals(50, 3, 7));
  const keys = [
    [3, 7],
    [7, 3],
    [4, 6],
    [3, 8],
    [0, 7],
    [2 ** 32 + 3, 7],
  ];
  expect(new Set(keys.map((key) => normals(1, ...key)[0])).size).toBe(keys.length);
});

test("the first draws of neighbouring replications are independent standard normals", () => {
  const firsts = Array.from({ length: 5000 }, (_, at) => normals(1, 1, at + 1)[0]);
  expectMean(firsts, 0);
  expectMean(
    firsts.map((z) => z * z),
    1,
  );
  expectMean(
    firsts.slice(1).map((z, at) => z * firsts[at]),
    0,
  );
});

test("an exponential is −log of xoshiro256++'s uniform, seeded through SplitMix64", () => {
  const wrap = (value) => BigInt.asUintN(64, value);
  const rotate = (value, by) => wrap((value << by) | (value >> (64n - by)));
  const splitMix = (value) => {
    let z = wrap(value + 0x9e3779b97f4a7c15n);
    z = wrap((z ^ (z >> 30n)) * 0xbf58476d1ce4e5b9n);
    z = wrap((z ^ (z >> 27n)) * 0x94d049bb133111ebn);
    return z ^ (z >> 31n);
  };
  const state = [splitMix(5n)];
  state.push(splitMix(state[0] ^ 9n));
  state.push(splitMix(state[1]));
  state.push(splitMix(state[2]));
  withArena((arena) => {
    const draws = new Draws(arena, 5, 9);
    for (let at = 0; at < 1000; at++) {
      const bits = wrap(rotate(wrap(state[0] + state[3]), 23n) + state[0]);
      const shifted = wrap(state[1] << 17n);
      state[2] ^= state[0];
      state[3] ^= state[1];
      state[1] ^= state[2];
      state[0] ^= state[3];
      state[2] ^= shifted;
      state[3] = rotate(state[3], 45n);
      expect(draws.exponential() / -Math.log(Number((bits >> 11n) + 1n) / 2 ** 53)).toBeCloseTo(1, 14);
    }
  });
});

test.each([0.3, 6])("Poisson counts have mean and variance %d", (rate) => {
  const counts = withArena((arena) => {
    const draws = new Draws(arena, 1, 1);
    return Array.from({ length: 50_000 }, () => draws.poisson(rate));
  });
  expectMean(counts, rate);
  expectMean(
    counts.map((count) => (count - rate) ** 2),
    rate,
  );
});
