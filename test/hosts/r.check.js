// The tarball of `npm run build:clients`, checked and installed outside the checkout.
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { manifest } from "../package/install.js";
import { output, ROOT, run, scratchFolder } from "../support/command.js";
import { commandResult, MODELS, program, SALES, testDocs, writePanel } from "./support.js";

const RSCRIPT = program("RSCRIPT", "Rscript");
const folder = scratchFolder();
// R CMD check installs the package here.
const library = join(folder, "multiwaylasso.Rcheck");
const env = { ...process.env, R_LIBS: library, LC_ALL: "C.UTF-8" };
const script = (name) => join(ROOT, "test/hosts/scripts", name);
const rscript = (args, more) => output(RSCRIPT, args, { cwd: folder, env: { ...env, ...more } });

async function fitInR(path, models, more) {
  const printed = await rscript([script("fit.R"), path, JSON.stringify(models)], more);
  return printed
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}

beforeAll(async () => {
  const tarball = join(ROOT, `build/multiwaylasso_${manifest.version}.tar.gz`);
  // With no repository the check looks nothing up.
  const offline = { R_PROFILE_USER: script("offline.R"), _R_CHECK_SYSTEM_CLOCK_: "false" };
  const options = { cwd: folder, env: { ...env, ...offline, R_LIBS: "" } };
  await output(join(dirname(RSCRIPT), "R"), ["CMD", "check", "--no-manual", tarball], options);
});

test("R CMD check has no error, warning or note", () => {
  expect(readFileSync(join(library, "00check.log"), "utf8")).toContain("Status: OK");
});

test("it gives the command's results", async () => {
  const panel = writePanel(folder);
  const results = await fitInR(
    panel,
    MODELS.map(({ model }) => model),
  );
  for (const [at, { name, model }] of MODELS.entries())
    expect(results[at], name).toEqual(await commandResult(panel, model));
});

test.each(["C.UTF-8", "C"])("factors, dates, NA, labels and UTF-8 survive, in the locale %s", async (locale) => {
  const path = join(folder, "types.rds");
  await rscript([script("types.R"), path]);
  const model = {
    y: "größe",
    d: ["town", "factor(status)", "treated"],
    keep: 'count + I(day > "2020-01-15")',
    absorb: ["latin", "time"],
    cluster: "day",
    penalty: "none",
    influence: true,
  };
  const [result] = await fitInR(path, [model], { LC_ALL: locale });
  expect(result).toEqual(await commandResult(path, model));
  expect(result.n).toBe(594);
  expect(result.effects.map(({ name }) => name)).toEqual(["town=Łódź", "town=東京", "status=négatif", "treated"]);
  expect(result.effects[0].influence[0].cluster).toBe("2020-01-01");
});

test("modelsummary puts a fit beside fixest's, and least squares agrees with it", async () => {
  const rows = JSON.parse(await rscript([script("modelsummary.R"), SALES]));
  const cells = (term) => rows.filter((row) => row.term === term).map(({ ours, fixest }) => [ours, fixest]);
  // The estimate, its error, its p-value and its interval.
  expect(cells("income")).toHaveLength(4);
  for (const term of ["income", "Num.Obs.", "FE: product"]) {
    expect(cells(term), term).not.toEqual([]);
    for (const [ours, fixest] of cells(term)) expect(ours, term).toBe(fixest);
  }
});

test("under ulimit -v it runs, or names the limit, and never ends R", async () => {
  const { model } = MODELS[0];
  const call = [RSCRIPT, script("fit.R"), SALES, JSON.stringify([model])];
  const under = (limit) => run("bash", ["-c", `ulimit -v ${limit} && exec "$@"`, "-", ...call], { cwd: folder, env });
  const [tight, roomy] = [await under(8_000_000), await under(16_000_000)];
  expect(JSON.parse(roomy.stdout)).toEqual(await commandResult(SALES, model));
  if (tight.status === 0) expect(tight.stdout).toBe(roomy.stdout);
  else expect(tight.stderr).toContain("cannot start under ulimit -v 8000000");
});

testDocs("r", folder, (page) => rscript([page]));
