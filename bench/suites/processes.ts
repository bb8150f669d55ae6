import { existsSync } from "node:fs";
import { join } from "node:path";
import { indices } from "../../bindings/arrays.js";
import type { FitResult } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { inPython, inR, missingR, runJson } from "../peers.js";
import { sampleOf } from "../shapes.js";
import { duration, printHeader, printRow, versus } from "../table.js";
import { median, repeatedTime } from "../timing.js";
import { EFFECT_AGREEMENT, effectDistance } from "./double-selection.js";
import { benchmarkPenalty, LASSO_AGREEMENT, lassoDistance } from "./lasso.js";

const NUNN_MODEL = [
  ...["--penalty", "auto", "--variance", "jackknife"],
  ...["--y", "trust_neighbors", "--d", "exports", "--cluster", "murdock_name,district", "--absorb", "isocode"],
  "--controls",
  "poly(age, 10) * (male + urban_dum + factor(education) + factor(occupation) + factor(religion) + factor(living_conditions))" +
    " + district_ethnic_frac + frac_ethnicity_in_district",
];

export function coldSuite({ shapes, folder }: Context): void {
  printHeader("The first lasso of a process, against warm peers", [
    "Shape",
    "Import",
    "First call",
    "scikit-learn",
    "glmnet",
  ]);
  for (const shape of shapes.filter(({ kind }) => kind !== "dummies")) {
    const sample = sampleOf(shape, folder);
    const penalty = benchmarkPenalty(sample);
    const runs = indices(5).map(() =>
      runJson<{ loadMs: number; ms: number; coefficients: number[] }>(process.execPath, [
        "build/bench/children/cold.js",
        sample.path,
        penalty,
      ]),
    );
    const ms = median(runs.map((run) => run.ms));
    const distance = lassoDistance(sample, runs[0].coefficients, penalty);
    const args = ["lasso", sample.path, "dense", penalty / (2 * sample.y.length)];
    const peers = [
      versus(ms, inPython(...args), distance, LASSO_AGREEMENT),
      versus(ms, inR("glmnet", ...args), distance, LASSO_AGREEMENT),
    ];
    printRow([shape.name, duration(median(runs.map((run) => run.loadMs))), duration(ms), ...peers]);
  }
}

export async function processSuite({ data }: Context): Promise<void> {
  printHeader("A whole process, from file to result", ["Model", "Ours", "R on glmnet"]);
  const title = "Nunn and Wantchekon, under auto";
  const file = join(data ?? "", "nunn.csv");
  if (!existsSync(file)) return printRow([title, "skipped: pass --data with a folder that holds nunn.csv", ""]);
  const command = ["dist/cli.js", "fit", file, ...NUNN_MODEL, "--threads", "1", "--format", "json"];
  const ours = await repeatedTime(9, () => runJson<FitResult>(process.execPath, command));
  const theirs = missingR() ?? (await repeatedTime(3, () => inR<{ estimate: number; se: number }>("nunn", file)));
  const peer =
    typeof theirs === "string" ? theirs : { ...(theirs.answer as { estimate: number; se: number }), ms: theirs.ms };
  printRow([title, duration(ours.ms), versus(ours.ms, peer, effectDistance(ours.answer), EFFECT_AGREEMENT)]);
}
