import { existsSync } from "node:fs";
import { join } from "node:path";
import { indices } from "../../bindings/arrays.js";
import type { FitResult } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { inR, missingR, runJson } from "../peers.js";
import { releaseFolder } from "../release.js";
import { sampleOf } from "../shapes.js";
import { duration, printHeader, printRow, versus } from "../table.js";
import { median, repeatedTime } from "../timing.js";
import { EFFECT_AGREEMENT, effectDistance } from "./double-selection.js";
import { benchmarkPenalty, LASSO_AGREEMENT, lassoDistance, peerLassos } from "./lasso.js";

const NUNN_MODEL = [
  ...["--y", "trust_neighbors", "--d", "exports", "--cluster", "murdock_name,district", "--absorb", "isocode"],
  "--controls",
  "poly(age, 10) * (male + urban_dum + factor(education) + factor(occupation) + factor(religion) + factor(living_conditions))" +
    " + district_ethnic_frac + frac_ethnicity_in_district",
];

const COLD_RUNS = 7;

interface ColdRun {
  loadMs: number;
  ms: number;
  coefficients: number[];
}

export function coldSuite({ shapes, folder }: Context): void {
  const checkouts = [".", releaseFolder(folder)];
  const peerNames = ["scikit-learn's first", "glmnet's first", "Last release's first", "scikit-learn, warm"];
  printHeader("The first lasso of a process", ["Shape", "Import", "First call", ...peerNames]);
  for (const shape of shapes.filter(({ kind }) => kind === "chained")) {
    const sample = sampleOf(shape, folder);
    const penalty = benchmarkPenalty(sample);
    const turns = indices(COLD_RUNS).map(() =>
      checkouts.map((checkout) =>
        runJson<ColdRun>(process.execPath, ["build/bench/children/cold.js", checkout, sample.path, penalty]),
      ),
    );
    const [ours, old] = turns[0].map((run, at) => ({ ...run, ms: median(turns.map((turn) => turn[at].ms)) }));
    const warm = peerLassos(sample, penalty);
    const first = warm.map((peer) => (typeof peer === "string" ? peer : { ...peer, ms: peer.firstMs }));
    const distance = lassoDistance(sample, ours.coefficients, penalty);
    const cells = [...first, old, warm[0]].map((peer) => versus(ours.ms, peer, distance, LASSO_AGREEMENT));
    printRow([shape.name, duration(median(turns.map(([run]) => run.loadMs))), duration(ours.ms), ...cells]);
  }
}

export async function processSuite({ data }: Context): Promise<void> {
  printHeader("A whole process, from file to result", ["Model", "Ours", "R on glmnet"]);
  const title = "Nunn and Wantchekon, on the defaults";
  const file = join(data ?? "", "nunn.csv");
  if (!existsSync(file)) return printRow([title, "skipped: pass --data with a folder that holds nunn.csv", ""]);
  const command = ["dist/cli.js", "fit", file, ...NUNN_MODEL, "--threads", "1", "--format", "json"];
  const ours = await repeatedTime(5, () => runJson<FitResult>(process.execPath, command));
  const theirs =
    missingR(["glmnet", "data.table"]) ??
    (await repeatedTime(1, () => inR<{ estimate: number; se: number }>("nunn", [file])));
  const peer =
    typeof theirs === "string" ? theirs : { ...(theirs.answer as { estimate: number; se: number }), ms: theirs.ms };
  printRow([title, duration(ours.ms), versus(ours.ms, peer, effectDistance(ours.answer), EFFECT_AGREEMENT)]);
}
