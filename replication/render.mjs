// Writes the saved figures into docs/replication.md and docs/coverage.svg: node replication/render.mjs
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { coveragePlot } from "./coverage-plot.mjs";
import { coverageTables } from "./coverage-tables.mjs";
import { readResults } from "./results.mjs";
import { ROWS } from "./rows.mjs";
import { tablesOf } from "./tables.mjs";

/** @type {(path: string) => string} */
const fromRoot = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const results = readResults();
const missing = ROWS.filter(({ id }) => !results[id]);
if (missing.length > 0) {
  console.log(`The docs are left as they are, until ${missing.length} more rows are run. One is ${missing[0].id}.`);
  process.exit();
}
const tables = { ...tablesOf(results), ...coverageTables(results) };
const page = fromRoot("docs/replication.md");
// Each table follows a comment that names it.
const filled = readFileSync(page, "utf8").replace(
  /(<!-- table: (\w+) -->\n)(\n?\|.*\n)*/g,
  (_, comment, name) => `${comment}\n${tables[name]}\n`,
);
writeFileSync(page, filled);
writeFileSync(fromRoot("docs/coverage.svg"), coveragePlot(results));
