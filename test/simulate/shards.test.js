import { expect, test } from "vitest";
import { DataError, UsageError } from "../../bindings/index.ts";
import { mergeShards, simulate, simulateShard, simulateShardAsync } from "../../bindings/simulate/index.ts";

// Some of these replications fail, and must come through a merge too.
const options = { n: 6, dim: 20, unbalanced: true, penalty: "none", reps: 23 };
const saved = (part) => JSON.parse(JSON.stringify(part));
const shards = (count, changes) =>
  Array.from({ length: count }, (_, at) => saved(simulateShard({ ...options, ...changes }, { index: at + 1, count })));
const [a, b, c] = shards(3);

test.each([1, 4, 23])("%i saved parts, in any order, merge to exactly the undivided result", (count) => {
  const whole = simulate(options);
  expect(whole.failed).toBeGreaterThan(0);
  expect(JSON.stringify(mergeShards(shards(count).reverse()))).toBe(JSON.stringify(whole));
});

test("a part is the same from workers", async () => {
  expect(await simulateShardAsync(options, { index: 2, count: 3 }, { threads: 2 })).toEqual(b);
});

test.each([
  ["no part", [], "missing-part", /list of parts/],
  ["a missing part", [a, c], "missing-part", /lacks 1 shard: 2\/3/],
  ["a repeated part", [a, b, c, b], "repeated-part", /parts\[1\] and parts\[3\] are both shard 2/],
  ["another seed", [a, b, shards(3, { seed: 2 })[2]], "mismatched-parts", /seed is 1 and 2/],
  [
    "another variance",
    [a, b, shards(3, { variance: "cgm" })[2]],
    "mismatched-parts",
    /variance is "jackknife-adjusted" and "cgm"/,
  ],
  ["another division", [a, shards(2)[1]], "mismatched-parts", /number of shards is 3 and 2/],
  ["another release", [a, b, { ...c, library: "0.0.0" }], "mismatched-parts", /the release/],
  ["a later format", [a, b, { ...c, version: 2 }], "bad-part", /format version 2/],
  ["a whole result", [simulate(options)], "bad-part", /not a part/],
  ["a short part", [a, b, { ...c, outcomes: c.outcomes.slice(1) }], "bad-part", /should hold 8/],
  ["a spoilt outcome", [a, b, { ...c, outcomes: c.outcomes.with(0, { estimate: null }) }], "bad-part", /damaged/],
  ["a part with no shard", [a, b, { ...c, shard: undefined }], "bad-part", /damaged/],
])("a merge refuses %s", (_, parts, code, message) => {
  expect(() => mergeShards(parts)).toThrow(DataError);
  expect(() => mergeShards(parts)).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
});

test.each([
  [0, 3],
  [4, 3],
  [1, 24],
  [1.5, 3],
])("there is no shard %d of %d", (index, count) => {
  expect(() => simulateShard(options, { index, count })).toThrow(UsageError);
});
