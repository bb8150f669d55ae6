import { isDeepStrictEqual } from "node:util";
import { indices } from "../../bindings/arrays.js";
import { grouped } from "../../bindings/errors.js";
import type { Model } from "../../bindings/index.js";
import { fitAsync } from "../../bindings/threads/index.js";
import type { Context } from "../context.js";
import { PAIRS_COLUMNS, PAIRS_MODEL, pairsTable } from "../pairs.js";
import { runJson } from "../peers.js";
import { releaseFolder } from "../release.js";
import { duration, printHeader, printRow, ratio, versus } from "../table.js";
import { repeatedTime } from "../timing.js";

const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(2)} GB`;

interface LargeFit {
  ms: number;
  peakBytes: number;
  selected: number;
  estimate: number;
}

/** Each side runs on its own defaults. Ours select more, so the estimates agree only as two estimates of one effect do. */
const ESTIMATE_AGREEMENT = 0.02;

export function scaleSuite({ folder }: Context): void {
  const checkouts = [".", releaseFolder(folder)];
  const columns = ["If written out", "Peak of the process", "Selected", "Time", "Over the first", "Last release"];
  printHeader("A default fit on 45 columns and all their pairs", ["Rows", ...columns, "Its peak"]);
  let first: number | undefined;
  for (const rows of [100_000, 1_000_000]) {
    const turns = indices(3).map(() =>
      checkouts.map((checkout) =>
        runJson<LargeFit>(process.execPath, ["build/bench/children/scale.js", checkout, rows]),
      ),
    );
    const [ours, old] = [0, 1].map((at) => turns.map((turn) => turn[at]).sort((a, b) => a.ms - b.ms)[1]);
    first ??= ours.ms;
    printRow([
      grouped(rows),
      ...[8 * rows * PAIRS_COLUMNS, ours.peakBytes].map(gigabytes),
      ours.selected,
      duration(ours.ms),
      ratio(ours.ms / first),
      versus(ours.ms, old, ({ estimate }) => Math.abs(estimate - ours.estimate), ESTIMATE_AGREEMENT),
      gigabytes(old.peakBytes),
    ]);
  }
}

export async function threadSuite(): Promise<void> {
  printHeader("Two threads over one", ["45 columns and all their pairs", "Two threads", "One thread"]);
  const jobs: [string, number, Partial<Model>][] = [
    ["on the defaults", 400_000, {}],
    ["firm and period absorbed", 200_000, { absorb: "firm,period" }],
    ["under cv", 10_000, { penalty: "cv" }],
  ];
  for (const [name, rows, options] of jobs) {
    const table = pairsTable(rows);
    const one = await repeatedTime(3, () => fitAsync(table, { ...PAIRS_MODEL, ...options }, { threads: 1 }));
    const two = await repeatedTime(3, () => fitAsync(table, { ...PAIRS_MODEL, ...options }, { threads: 2 }));
    const compared = versus(two.ms, one, ({ answer }) => Number(!isDeepStrictEqual(answer, two.answer)), 0);
    printRow([`${grouped(rows)} rows, ${name}`, duration(two.ms), compared]);
  }
}
