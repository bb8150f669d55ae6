import { doubleSelection, type FitResult } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { inR } from "../peers.js";
import { sampleOf } from "../shapes.js";
import { duration, printHeader, printRow, versus } from "../table.js";
import { warmTime } from "../timing.js";
import { storageOf } from "./lasso.js";

export const EFFECT_AGREEMENT = 1e-6;

export function effectDistance({ effects: [ours] }: FitResult): (peer: { estimate: number; se: number }) => number {
  return ({ estimate, se }) => Math.max(Math.abs(estimate / ours.estimate - 1), Math.abs(se / ours.se - 1));
}

/** What peers/method.R implements. */
const PEER_METHOD = { penalty: "auto", variance: "jackknife" } as const;

export function doubleSelectionSuite({ shapes, folder }: Context): void {
  printHeader("Double selection under auto, with the jackknife", ["Shape", "Selected", "Ours", "R on glmnet"]);
  for (const shape of shapes) {
    const sample = sampleOf(shape, folder);
    const { y, d, x, clusters, path } = sample;
    const result = doubleSelection({ y, d, x, clusters }, PEER_METHOD);
    const ms = warmTime(() => doubleSelection({ y, d, x, clusters }, PEER_METHOD));
    const peer = versus(ms, inR("glmnet", "double", path, storageOf(sample)), effectDistance(result), EFFECT_AGREEMENT);
    printRow([shape.name, result.selected.length, duration(ms), peer]);
  }
}
