// The wheel of `npm run build:clients`, installed outside the checkout.
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { manifest } from "../package/install.js";
import { output, ROOT, run, scratchFolder } from "../support/command.js";
import { commandResult, MODELS, program, SALES, testDocs, writePanel } from "./support.js";

const PYTHON = program("PYTHON", "python3");
const FIT = join(ROOT, "test/hosts/scripts/fit.py");
const folder = scratchFolder();
const site = join(folder, "site");
const env = { ...process.env, PYTHONPATH: site, PYTHONDONTWRITEBYTECODE: "1", MULTIWAY_LASSO_NODE: process.execPath };
const python = (...args) => output(PYTHON, args, { cwd: folder, env });

beforeAll(() => {
  const wheel = join(ROOT, `build/multiway_lasso-${manifest.version}-py3-none-any.whl`);
  return python("-m", "pip", "install", "--no-deps", "--no-index", "--target", site, wheel);
});

test("its own tests pass", async () => {
  const args = ["-m", "unittest", "discover", "-s", join(ROOT, "clients/python/tests")];
  expect((await run(PYTHON, args, { cwd: folder, env })).stderr).toMatch(/Ran [1-9]\d* tests.*\n\nOK\n$/);
});

test("it gives the command's results", async () => {
  const panel = writePanel(folder);
  const lines = (await python(FIT, panel, JSON.stringify(MODELS.map(({ model }) => model)))).split("\n");
  for (const [at, { name, model }] of MODELS.entries())
    expect(JSON.parse(lines[at]), name).toEqual(await commandResult(panel, model));
});

test("it runs with threads under ulimit -v 8000000", async () => {
  const model = { ...MODELS[0].model, threads: 2 };
  const args = ["-c", 'ulimit -v 8000000 && exec "$@"', "-", PYTHON, FIT, SALES, JSON.stringify([model])];
  expect(JSON.parse(await output("bash", args, { cwd: folder, env }))).toEqual(await commandResult(SALES, model));
});

test("it carries the whole command", async () => {
  expect(await python("-m", "multiway_lasso", "describe", SALES)).toContain("1,000 rows");
});

testDocs("python", folder, python);
