import { doubleSelection, type FitResult } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { inR } from "../peers.js";
import { mainShapes, sampleOf } from "../shapes.js";
import { duration, printHeader, printRow, versus } from "../table.js";
import { warmTimes } from "../timing.js";

export const EFFECT_AGREEMENT = 1e-6;

export function effectDistance({ effects: [ours] }: FitResult): (peer: { estimate: number; se: number }) => number {
  return ({ estimate, se }) => Math.max(Math.abs(estimate / ours.estimate - 1), Math.abs(se / ours.se - 1));
}

export function doubleSelectionSuite({ shapes, folder }: Context): void {
  printHeader("A default double selection", ["Shape", "Selected", "Ours", "The same steps in R, on glmnet"]);
  for (const shape of mainShapes(shapes)) {
    const { y, d, x, clusters, path } = sampleOf(shape, folder);
    const [{ ms, answer }] = warmTimes([() => doubleSelection({ y, d, x, clusters })]);
    const peer = versus(ms, inR("glmnet", ["double", path, "dense"]), effectDistance(answer), EFFECT_AGREEMENT);
    printRow([shape.name, answer.selected.length, duration(ms), peer]);
  }
}
