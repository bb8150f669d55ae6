import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { DenseMatrix } from "../../bindings/index.js";
import { fit } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { inR, missingR } from "../peers.js";
import { sampleOf } from "../shapes.js";
import { duration, printHeader, printRow, versus } from "../table.js";
import { repeatedTime } from "../timing.js";
import { EFFECT_AGREEMENT, effectDistance } from "./double-selection.js";

const PACKAGES = ["V8", "generics"];
const [GRID, ROWS, COLS] = [[500, 400] as [number, number], 200_000, 100];

/** The R package against Node, on one thread each. Each starts from columns in memory, with nothing compiled. */
export async function rPackageSuite({ folder }: Context): Promise<void> {
  printHeader("The R package, first fit of a session", ["Shape", "Node", "R", "Budget: 1.5 × Node + 1 s"]);
  const shape = { name: "200,000 × 100", grid: GRID, cols: COLS, kind: "chained" } as const;
  const { y, d, x, clusters, path } = sampleOf(shape, folder);
  const data = (x as DenseMatrix).data as Float64Array;
  const controls = Array.from({ length: COLS }, (_, at) => [`x${at + 1}`, data.subarray(at * ROWS, (at + 1) * ROWS)]);
  const table = { y, d, first: clusters[0], second: clusters[1], ...Object.fromEntries(controls) };
  const model = { y: "y", d: "d", controls: ".", cluster: ["first", "second"] };
  const { ms, answer } = await repeatedTime(1, () => fit(table, model));

  const library = join(folder, "r-library");
  mkdirSync(library);
  const inPackage = () => {
    const [tarball] = execFileSync(process.execPath, ["scripts/clients/build.mjs"], { encoding: "utf8" }).split("\n");
    return inR<{ estimate: number; se: number }>("r-package", [tarball, library, path], PACKAGES);
  };
  const peer = missingR(PACKAGES) ?? inPackage();
  printRow([
    shape.name,
    duration(ms),
    versus(ms, peer, effectDistance(answer), EFFECT_AGREEMENT),
    duration(1.5 * ms + 1000),
  ]);
}
