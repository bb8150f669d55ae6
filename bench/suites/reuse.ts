import { doubleSelection, memoryHeld, prepareArrays, releaseMemory } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { SHAPES, sampleOf } from "../shapes.js";
import { duration, printHeader, printRow, versus } from "../table.js";
import { warmTime } from "../timing.js";
import { EFFECT_AGREEMENT, effectDistance } from "./double-selection.js";

const OPTIONS = { penalty: "auto" } as const;

const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;

export function reuseSuite({ folder }: Context): void {
  printHeader("A prepared design", ["Shape", "Each fit", "Without preparing"]);
  for (const shape of SHAPES.slice(0, 2)) {
    const { y, d, x, clusters } = sampleOf(shape, folder);
    const design = prepareArrays({ x, clusters });
    const ms = warmTime(() => design.fit({ y, d }, OPTIONS));
    const plain = {
      ms: warmTime(() => doubleSelection({ y, d, x, clusters }, OPTIONS)),
      ...doubleSelection({ y, d, x, clusters }, OPTIONS).effects[0],
    };
    printRow([
      shape.name,
      duration(ms),
      versus(ms, plain, effectDistance(design.fit({ y, d }, OPTIONS)), EFFECT_AGREEMENT),
    ]);
  }

  printHeader("Memory over many fits of 400 × 100", [
    "Fits",
    "WebAssembly memory",
    "Process, over that at the first row",
  ]);
  const { y, d, x, clusters } = sampleOf({ name: "small", grid: [20, 20], cols: 100, kind: "chained" }, folder);
  releaseMemory();
  let first: number | undefined;
  for (let fits = 1; fits <= 10_000; fits++) {
    doubleSelection({ y, d, x, clusters }, OPTIONS);
    if (![1000, 5000, 10_000].includes(fits)) continue;
    first ??= process.memoryUsage.rss();
    printRow([fits, megabytes(memoryHeld()), `${(process.memoryUsage.rss() / first).toFixed(2)}×`]);
  }
}
