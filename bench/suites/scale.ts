import { isDeepStrictEqual } from "node:util";
import { indices } from "../../bindings/arrays.js";
import { grouped } from "../../bindings/errors.js";
import type { Model } from "../../bindings/index.js";
import { fitAsync } from "../../bindings/threads/index.js";
import { PAIRS_COLUMNS, PAIRS_MODEL, pairsTable } from "../pairs.js";
import { runJson } from "../peers.js";
import { duration, printHeader, printRow, ratio, versus } from "../table.js";
import { repeatedTime } from "../timing.js";

const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(2)} GB`;

export function scaleSuite(): void {
  printHeader("45 columns and all their pairs", [
    "Rows",
    "If written out",
    "Peak of the process",
    "Time",
    "Over the first",
    "Selected",
    "Estimate of 0.5",
  ]);
  let first: number | undefined;
  for (const rows of [100_000, 1_000_000]) {
    const runs = indices(3).map(() =>
      runJson<Record<string, number>>(process.execPath, ["build/bench/children/scale.js", rows]),
    );
    const [, run] = runs.sort((a, b) => a.ms - b.ms);
    first ??= run.ms;
    const sizes = [8 * rows * PAIRS_COLUMNS, run.peakBytes].map(gigabytes);
    printRow([grouped(rows), ...sizes, duration(run.ms), ratio(run.ms / first), run.selected, run.estimate.toFixed(3)]);
  }
}

export async function threadSuite(): Promise<void> {
  printHeader("Threads, with workers' start and the copy to them", [
    "45 columns and their pairs",
    "Two threads",
    "One thread",
  ]);
  const jobs: [number, Partial<Model>][] = [
    [400_000, { penalty: "auto" }],
    [20_000, { penalty: "cv" }],
  ];
  for (const [rows, options] of jobs) {
    const table = pairsTable(rows);
    const one = await repeatedTime(3, () => fitAsync(table, { ...PAIRS_MODEL, ...options }, { threads: 1 }));
    const two = await repeatedTime(3, () => fitAsync(table, { ...PAIRS_MODEL, ...options }, { threads: 2 }));
    const compared = versus(two.ms, one, ({ answer }) => Number(!isDeepStrictEqual(answer, two.answer)), 0);
    printRow([`${grouped(rows)} rows, ${options.penalty}`, duration(two.ms), compared]);
  }
}
