import { expect } from "vitest";

/**
 * Every number in `expected` is matched to a relative tolerance, at any depth. `floor` is the least scale.
 * Lists must have the same length. An object may have further fields, unless the expected one is empty.
 */
export function expectClose(actual, expected, tolerance, { floor = 0, path = "value" } = {}) {
  if (expected === undefined) expect.fail(`nothing is expected of ${path}`);
  if (Number.isFinite(expected)) {
    if (typeof actual === "number" && Math.abs(actual - expected) <= tolerance * Math.max(Math.abs(expected), floor))
      return;
    expect.fail(`${path} is ${actual}, and should be ${expected} to ${tolerance}`);
  }
  if (typeof expected !== "object" || expected === null) return expect(actual, path).toBe(expected);
  const entries = Object.entries(expected);
  if (Array.isArray(expected) || ArrayBuffer.isView(expected)) expect(actual, path).toHaveLength(expected.length);
  else if (entries.length === 0) expect(actual, path).toStrictEqual(expected);
  for (const [key, value] of entries) {
    if (value === undefined) expect(actual?.[key], `${path}.${key}`).toBeUndefined();
    else expectClose(actual?.[key], value, tolerance, { floor, path: `${path}.${key}` });
  }
}
