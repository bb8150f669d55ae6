import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PAGES } from "../docs/pages.js";
import { CLI, output, ROOT } from "../support/command.js";

/** The path of a program, if the variable gives one, or else its usual name. */
export const program = (variable, name) => process.env[variable] || name;

export const SALES = join(ROOT, "examples/sales.csv");

/** What the command gives for a model whose options are spelt as the clients spell them. */
export async function commandResult(path, model) {
  const flags = Object.entries(model).flatMap(([name, value]) => {
    const flag = name.replace(/[_.]/g, "-");
    if (typeof value === "boolean") return [`--${value ? "" : "no-"}${flag}`];
    return [value].flat().flatMap((one) => [`--${flag}`, String(one)]);
  });
  return JSON.parse(await output(process.execPath, [CLI, "fit", path, ...flags, "--format", "json"]));
}

/** The example, with three more columns: a period, the other end of a pair, and a count. */
export function writePanel(folder) {
  const [header, ...lines] = readFileSync(SALES, "utf8").trim().split("\n");
  const rows = lines.map((line, at) => `${line},${at % 25},${25 + Math.floor(at / 25)},${1 + (at % 3)}`);
  const path = join(folder, "panel.csv");
  writeFileSync(path, [`${header},week,partner,visits`, ...rows, ""].join("\n"));
  return path;
}

const BASE = { y: "log(sales)", d: "log(price)", controls: ".", cluster: ["store", "product"] };

/** Models of `writePanel`, with every kind of option among them. */
export const MODELS = Object.entries({
  "the defaults": { controls: "(.)^2" },
  "several treatments": { d: ["log(price)", "region"], base: "south", level: 0.9, variance: "cgm" },
  "absorbed effects and weights": { absorb: "product", weights: "price", keep: "income", influence: true },
  instruments: { instruments: ["rent", "distance"], penalty: "auto", penalty_factor: 1 / 3 },
  "cross-fitting": { cross_fit: 2, repeats: 1, seed: 7 },
  "cross-validation": { penalty: "cv", "fold.by": "store", standardize: false },
  "several outcomes": { y: ["log(sales)", "rent"], d: "price + income", test: "price = income", coefficients: true },
  "a subset, with lags": { subset: 'region != "west" & age < 2', panel: "store,week", keep: "lag(income)" },
  dyads: { dyads: ["week", "partner"], cluster: undefined },
  "serial errors": { serial: "week", lags: 2, cluster: "store" },
  "spatial errors": { spatial: ["density", "distance"], cutoff: 20, cluster: undefined },
  "the bootstrap": { bootstrap: 199, cluster: "product", penalty: "auto" },
  "a Poisson model": { y: "sales", family: "poisson", offset: "log(visits)", absorb: "region" },
  "unit trends": { absorb: "store[week]", penalty: "auto" },
  "frequency weights": { frequency_weights: "visits" },
}).map(([name, model]) => ({ name, model: JSON.parse(JSON.stringify({ ...BASE, ...model })) }));

const squeezed = (text) => text.replace(/\s+/g, " ").trim();

/** Runs each page's blocks in a language as one script. A text block after one shows some of what it prints. */
export function testDocs(language, folder, runScript) {
  const pages = PAGES.map(({ path, blocks }) => ({ path, blocks: blocks.filter((one) => one.language === language) }));
  test.each(pages.filter(({ blocks }) => blocks.length > 0))("the code in $path runs", async ({ blocks }) => {
    cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
    const script = join(folder, `page.${language}`);
    writeFileSync(script, blocks.map(({ code }) => code).join("\n"));
    const printed = squeezed(await runScript(script));
    for (const excerpt of blocks.flatMap(({ shown = "" }) => shown.split(/^…$/m)))
      expect(printed).toContain(squeezed(excerpt));
  });
}
