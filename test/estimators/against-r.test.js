import { describe, expect, test } from "vitest";
import { withArena } from "../../bindings/engine/default-engine.ts";
import { maxTCritical } from "../../bindings/variance/joint.ts";
import { expectClose } from "../support/close.js";
import { range } from "../support/random.js";
import { ask, fromR } from "./fixture.js";

describe.each(Object.entries(fromR.fits))("%s", (_, { model, expected }) => {
  test.each(Object.keys(expected))("agrees with R under the variance %s", (variance) => {
    const result = ask({ cluster: undefined, keep: "x3", controls: "x1 + x2", ...model, penalty: "none", variance });
    expectClose(result, expected[variance], 1e-8);
  });
});

test("adjust each gives the multi-way errors of sandwich's vcovCL", () => {
  const errors = (model) =>
    ask({ ...model, penalty: "none", variance: "cgm", adjust: "each" }).effects.map(({ se }) => se);
  expectClose(errors({ d: "d + d2" }), fromR.sandwich.several, 1e-8);
  expectClose(errors({ instruments: "z1 + z2" }), [fromR.sandwich.instrumented], 1e-8);
});

test.each(fromR.critical)("max-t is within 0.5% of quadrature: $count, $rho, $df", ({ count, rho, df, critical }) => {
  const correlation = range(count, (i) => range(count, (j) => (i === j ? 1 : rho)));
  const drawn = (seed) => withArena((arena) => maxTCritical(arena, correlation, 0.95, df, seed));
  const values = [1, 2, 3].map(drawn);
  expectClose(values, [critical, critical, critical], 0.005);
  expect(drawn(1)).toBe(values[0]);
});
