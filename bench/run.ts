import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Context } from "./context.js";
import { SHAPES } from "./shapes.js";
import { bootstrapSuite } from "./suites/bootstrap.js";
import { crossValidationSuite } from "./suites/cross-validation.js";
import { doubleSelectionSuite } from "./suites/double-selection.js";
import { familySuite } from "./suites/families.js";
import { fixestSuite, panelScaleSuite, tradeSuite } from "./suites/fixed-effects.js";
import { kernelSuite } from "./suites/kernels.js";
import { lassoSuite } from "./suites/lasso.js";
import { linkSuite } from "./suites/links.js";
import { coldSuite, processSuite } from "./suites/processes.js";
import { rPackageSuite } from "./suites/r-package.js";
import { reuseSuite } from "./suites/reuse.js";
import { scaleSuite, threadSuite } from "./suites/scale.js";

const SUITES: Record<string, (context: Context) => void | Promise<void>> = {
  lasso: lassoSuite,
  cv: crossValidationSuite,
  double: doubleSelectionSuite,
  links: linkSuite,
  fixest: fixestSuite,
  trade: tradeSuite,
  panel: panelScaleSuite,
  families: familySuite,
  kernels: kernelSuite,
  cold: coldSuite,
  process: processSuite,
  reuse: reuseSuite,
  r: rPackageSuite,
  bootstrap: bootstrapSuite,
  threads: threadSuite,
  scale: scaleSuite,
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { shape: { type: "string" }, data: { type: "string" } },
});
const unknown = positionals.find((name) => !Object.hasOwn(SUITES, name));
if (unknown) {
  console.error(`There is no suite "${unknown}". There are: ${Object.keys(SUITES).join(", ")}.`);
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), "multiway-lasso-bench-"));
const shapes = SHAPES.filter(({ name }) => name.includes(values.shape ?? ""));
console.log(
  `${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}. Medians; a ratio is the peer's time over ours.`,
);
try {
  for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES))
    await SUITES[name]({ folder, shapes, only: values.shape ?? "", data: values.data });
} finally {
  rmSync(folder, { recursive: true });
}
