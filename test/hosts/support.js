import { cpSync, writeFileSync } from "node:fs";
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

const BASE = { y: "log(sales)", d: "log(price)", controls: ".", cluster: ["store", "product"] };

/** Models of examples/sales.csv, with every kind of option among them. */
export const MODELS = Object.entries({
  "the defaults": { controls: "(.)^2" },
  "several treatments": { d: ["log(price)", "region"], base: "south", level: 0.9, variance: "cgm" },
  "absorbed effects and weights": { absorb: "product", weights: "price", keep: "income", influence: true },
  instruments: { instruments: ["rent", "distance"], penalty: "auto", penalty_factor: 1 / 3 },
  "cross-fitting": { cross_fit: 2, repeats: 1, seed: 7 },
  "cross-validation": { penalty: "cv", "fold.by": "store", standardize: false },
}).map(([name, model]) => ({ name, model: { ...BASE, ...model } }));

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
