// Runs the Poisson and logit simulations that families.json lacks, and writes the table in docs/families.md:
// node replication/families.mjs [PATTERN] [THREADS]
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { simulateAsync, simulateShard } from "multiway-lasso/simulate";
import { fixed, table } from "./markdown.mjs";

/** @typedef {import("../bindings/simulate/index.js").SimulationOptions} Options */

const REPS = 400;
const FIGURES = new URL("families.json", import.meta.url);
const PAGE = new URL("../docs/families.md", import.meta.url);

/** @type {Record<string, Options>} */
const ROWS = {
  "`poisson`": { design: "poisson" },
  "`poisson-small`": { design: "poisson-small" },
  "`poisson-steep`": { design: "poisson-steep" },
  "`poisson`, absorbed": { design: "poisson", absorb: true },
  "`poisson-small`, absorbed": { design: "poisson-small", absorb: true },
  "`poisson-treatments`": { design: "poisson-treatments" },
  "`gravity`, by pair": { design: "gravity" },
  "`gravity`, by exporter and importer": { design: "gravity", plain: true },
  "`logit`": { design: "logit" },
  "`logit-small`": { design: "logit-small" },
  "`logit`, absorbed": { design: "logit", absorb: true },
  "`logit-panel`": { design: "logit-panel" },
};

/** @type {Record<string, Options>} */
const COLUMNS = { Defaults: {}, "`plugin`": { penalty: "plugin" }, "`cgm`": { variance: "cgm" } };

/** @type {Record<string, { mean: number, sd: number, coverage: number[], failed: number, stamp: string }>} */
const figures = existsSync(FIGURES) ? JSON.parse(readFileSync(FIGURES, "utf8")) : {};

/** The first replications' intervals, which change with the design or the method. @param {Options} options */
function stampOf(options) {
  const { outcomes } = simulateShard({ ...options, reps: 3 }, { index: 1, count: 1 });
  return `${REPS} ${outcomes.map((one) => ("failure" in one ? one.failure.code : one.length.toPrecision(4)))}`;
}

/** A run may be stopped at any time, and must not leave half a file. */
function save() {
  const draft = new URL(`${FIGURES}.draft`);
  writeFileSync(draft, `${JSON.stringify(figures, null, 2)}\n`);
  renameSync(draft, FIGURES);
}

function render() {
  const lines = Object.keys(ROWS).map((row) => {
    const cells = Object.keys(COLUMNS).map((column) => figures[`${row}; ${column}`]);
    const moments = [cells[0]?.mean, cells[0]?.sd].map((value) => (value === undefined ? "" : fixed(value)));
    return [row, ...moments, ...cells.map((cell) => cell?.coverage.map((share) => fixed(share)).join(", ") ?? "")];
  });
  const text = table(["Design", "Mean", "SD", ...Object.keys(COLUMNS)], lines);
  const page = readFileSync(PAGE, "utf8");
  writeFileSync(PAGE, page.replace(/(<!-- coverage -->\n).*?(<!-- \/coverage -->)/s, `$1\n${text}\n\n$2`));
}

const [pattern = "", threads] = process.argv.slice(2);
for (const [column, method] of Object.entries(COLUMNS)) {
  for (const [row, design] of Object.entries(ROWS)) {
    const id = `${row}; ${column}`;
    if (!new RegExp(pattern).test(id)) continue;
    const options = { ...design, ...method, reps: REPS };
    const stamp = stampOf(options);
    if (figures[id]?.stamp === stamp) continue;
    const before = process.cpuUsage();
    const result = await simulateAsync(options, { threads: threads === undefined ? undefined : Number(threads) });
    const [mean, sd] = [result.mean, result.sd].map((value) => Number(value.toPrecision(5)));
    const { twoWay, simultaneous } = result.coverage;
    const coverage = simultaneous === undefined ? [twoWay] : [twoWay, simultaneous];
    figures[id] = { mean, sd, coverage, failed: result.failed, stamp };
    save();
    const seconds = (process.cpuUsage(before).user / 1e6).toFixed(1);
    console.log(`${id}: mean ${mean}, coverage ${coverage}, ${result.failed} failed, ${seconds} CPU s`);
  }
}
render();
