import { expect, test } from "vitest";
import { expectClose } from "./close.js";

test.each([
  ["an empty typed array", [1], new Float64Array(0)],
  ["a shorter typed array", [1, 2], Float64Array.of(1)],
  ["an empty object", { a: 1 }, {}],
  ["an empty object, against a number", 1, {}],
  ["a map", new Map([[1, 2]]), new Map([[1, 3]])],
  ["an infinite number", 1, Number.POSITIVE_INFINITY],
  ["a missing expectation", undefined, undefined],
  ["a number, against NaN", Number.NaN, 1],
  ["a nested number", { a: [1.1] }, { a: [1] }],
])("expectClose fails on %s", (_, actual, expected) => {
  expect(() => expectClose(actual, expected, 1e-8)).toThrow();
});

test("expectClose passes what is within its tolerance", () => {
  const expected = { a: Float64Array.of(1), b: {}, c: null };
  expect(() => expectClose({ a: [1 + 1e-9], b: {}, c: null, more: 1 }, expected, 1e-8)).not.toThrow();
});
