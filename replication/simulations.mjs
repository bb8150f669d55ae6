// Runs the simulations of rows.mjs that docs/replication.json lacks, and renders the docs:
// node replication/simulations.mjs [PATTERN] [THREADS] [--again] [--reps COUNT]
import { createHash } from "node:crypto";
import { parseArgs } from "node:util";
import { simulateAsync, simulateShard } from "multiway-lasso/simulate";
import { readResults, saveFigures, saveResult } from "./results.mjs";
import { ROWS } from "./rows.mjs";

/** @typedef {import("./rows.mjs").Row["options"]} Options */

/** A digest of the row's size and its first replications. It changes with the options or the method, and not with a build. */
function stampOf(/** @type {Options} */ options) {
  const { outcomes } = simulateShard({ ...options, reps: 4 }, { index: 1, count: 1 });
  const figures = outcomes.map((outcome) =>
    "failure" in outcome ? outcome.failure.code : [outcome.estimate, outcome.length].map((x) => x.toPrecision(6)),
  );
  return createHash("sha256").update(`${options.reps} ${figures}`).digest("hex").slice(0, 12);
}

/** Saves the row, and returns a line about it. @param {string} id @param {Options} options @param {string} stamp */
async function measure(id, options, stamp) {
  try {
    const result = await simulateAsync(options, { threads: threads === undefined ? undefined : Number(threads) });
    saveResult(id, result, stamp);
    const coverage = Object.values(result.coverage).map((share) => share.toFixed(3));
    return `mean ${result.mean.toFixed(3)}, RMSE ${result.rmse.toFixed(3)}, coverage ${coverage.join(" ")}, ${result.failed} failed`;
  } catch (error) {
    if (/** @type {{ code?: string }} */ (error).code !== "replications-failed") throw error;
    saveFigures(id, { reps: options.reps, failed: options.reps, stamp });
    return "too few fits to summarise";
  }
}

const { values: flags, positionals } = parseArgs({
  options: { again: { type: "boolean" }, reps: { type: "string" } },
  allowPositionals: true,
});
const [pattern = "", threads] = positionals;
const chosen = ROWS.filter(({ id }) => new RegExp(pattern).test(id));
if (chosen.length === 0) {
  console.error(`No row matches "${pattern}". The rows are:\n${ROWS.map(({ id }) => id).join("\n")}`);
  process.exit(2);
}
for (const [at, row] of chosen.entries()) {
  const options = { ...row.options, ...(flags.reps && { reps: Number(flags.reps) }) };
  const stamp = stampOf(options);
  if (!flags.again && readResults()[row.id]?.stamp === stamp) continue;
  const before = process.cpuUsage();
  const line = await measure(row.id, options, stamp);
  const { user, system } = process.cpuUsage(before);
  console.log(`${at + 1}/${chosen.length} ${row.id}: ${line}, ${((user + system) / 1e6).toFixed(1)} CPU s`);
}
await import("./render.mjs");
