// Runs the simulations of dependence-rows.mjs that dependence.json lacks, and writes the table in docs/dependence.md:
// node replication/dependence.mjs [PATTERN] [THREADS]
import { createHash } from "node:crypto";
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { simulateAsync, simulateShard } from "multiway-lasso/simulate";
import { ROWS } from "./dependence-rows.mjs";
import { fixed, table } from "./markdown.mjs";

const REPS = 10_000;
const FIGURES = new URL("dependence.json", import.meta.url);
const PAGE = new URL("../docs/dependence.md", import.meta.url);

/** @type {Record<string, { coverage: number, length: number, failed: number, stamp: string }>} */
const figures = existsSync(FIGURES) ? JSON.parse(readFileSync(FIGURES, "utf8")) : {};

/** @param {import("./dependence-rows.mjs").Row} row @param {string} column */
const idOf = ({ design, controls }, column) => `${design}; ${controls}; ${column}`;

/** A digest of the first replications, which changes with the design or the method. @param {import("./dependence-rows.mjs").Options} options */
function stampOf(options) {
  const { outcomes } = simulateShard({ ...options, reps: 4 }, { index: 1, count: 1 });
  const lengths = outcomes.map((outcome) =>
    "failure" in outcome ? outcome.failure.code : outcome.length.toPrecision(6),
  );
  return createHash("sha256").update(`${options.reps} ${lengths}`).digest("hex").slice(0, 12);
}

/** A run may be stopped at any time, and must not leave half a file. */
function save() {
  const draft = new URL(`${FIGURES}.draft`);
  writeFileSync(draft, `${JSON.stringify(figures, null, 2)}\n`);
  renameSync(draft, FIGURES);
}

function render() {
  const columns = [...new Set(ROWS.flatMap((row) => Object.keys(row.columns)))];
  const lines = ROWS.map((row) => {
    const [plain, usual] = ["Plain", "Default"].map((column) => figures[idOf(row, column)]);
    const cells = columns.map((column) => figures[idOf(row, column)]).map((cell) => (cell ? fixed(cell.coverage) : ""));
    return [row.design, row.controls, ...cells, plain && usual ? (usual.length / plain.length).toFixed(2) : ""];
  });
  const text = table(["Design", "Controls", ...columns, "Length"], lines, 2);
  const page = readFileSync(PAGE, "utf8");
  writeFileSync(PAGE, page.replace(/(<!-- coverage -->\n).*?(<!-- \/coverage -->)/s, `$1\n${text}\n\n$2`));
}

const [pattern = "", threads] = process.argv.slice(2);
for (const row of ROWS) {
  for (const [name, column] of Object.entries(row.columns)) {
    const id = idOf(row, name);
    if (!new RegExp(pattern).test(id)) continue;
    const options = { reps: REPS, ...row.options, ...column.options };
    const stamp = stampOf(options);
    if (figures[id]?.stamp === stamp) continue;
    const before = process.cpuUsage();
    const result = await simulateAsync(options, { threads: threads === undefined ? undefined : Number(threads) });
    const coverage = column.coverage?.(result) ?? result.coverage.twoWay;
    figures[id] = { coverage, length: Number(result.length.toPrecision(5)), failed: result.failed, stamp };
    save();
    const seconds = (process.cpuUsage(before).user / 1e6).toFixed(1);
    console.log(`${id}: coverage ${coverage.toFixed(3)}, ${result.failed} failed, ${seconds} CPU s`);
  }
}
render();
