import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import { simulateSample } from "../../bindings/simulate/index.ts";
import { expectClose } from "../support/close.js";

/** Written by fixtures/make.R. */
const fromR = JSON.parse(readFileSync(new URL("fixtures/defaults.json", import.meta.url), "utf8"));

test.each([...fromR.entries()])(
  "the defaults under a spatial link select and infer as in R: sample %i",
  (at, known) => {
    const { i, j, ...table } = simulateSample({ design: "spatial", reach: 2 }, at + 1);
    const { selected, effects } = fit(table, { y: "y", d: "d", controls: ".", spatial: "lat,lon", cutoff: 165 });
    const [{ estimate, se, df }] = effects;
    expect(selected).toEqual(known.selected);
    expectClose([estimate, se, df], [known.estimate, known.se, known.df], 1e-9);
  },
);
