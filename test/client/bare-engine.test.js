// R's V8 has the language and WebAssembly alone, and is built without Unicode tables.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createContext, runInContext } from "node:vm";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import { R_ENGINE } from "../../scripts/bundling.mjs";
import { ROOT } from "../support/command.js";

const core = readFileSync(join(ROOT, "dist/cjs/index.js"), "utf8");
const SCRIPTS = {
  "the core": `const module = {};\n${core}\nconst multiwayLasso = module.exports;`,
  "R's script": (await build({ ...R_ENGINE, write: false })).outputFiles[0].text,
};

/** A new context has none of Node's globals. */
function bareEngine(script) {
  const context = createContext();
  runInContext(
    `delete globalThis.Intl; delete globalThis.console; String.prototype.normalize = String.prototype.toString; ${script}`,
    context,
  );
  return (code) => runInContext(code, context);
}

const [header, ...lines] = readFileSync(join(ROOT, "examples/sales.csv"), "utf8").trim().split("\n");
const names = header.replace("income", "größe").split(",");
const rows = lines.map((line) => line.split(",").map((cell) => (Number.isNaN(Number(cell)) ? cell : Number(cell))));
const table = Object.fromEntries(names.map((name, at) => [name, rows.map((row) => row[at])]));

test.each(Object.keys(SCRIPTS))("%s has no pattern that needs Unicode tables, and no global of a host", (name) => {
  const needs =
    /\\[pP]\{\w+|\b(?:atob|btoa|TextDecoder|TextEncoder|structuredClone|setTimeout|queueMicrotask|Intl|performance|crypto|localeCompare|toLocale\w+)\b[.(]/g;
  expect(SCRIPTS[name].match(needs)).toBeNull();
});

test("the core gives the same result in a bare engine", () => {
  const model = { y: "log(sales)", d: "log(price) + region", controls: "größe * .", cluster: "store, product" };
  const call = `JSON.stringify(multiwayLasso.fit(${JSON.stringify(table)}, ${JSON.stringify(model)}))`;
  expect(bareEngine(SCRIPTS["the core"])(call)).toBe(JSON.stringify(fit(table, model)));
});

test("R's script asks for the columns that it needs, and takes options in R's spellings", () => {
  const evaluate = bareEngine(SCRIPTS["R's script"]);
  const ask = (code) => JSON.parse(evaluate(`multiwayLasso.${code}`));
  const begin = (options) => ask(`begin(new Uint8Array([${[...Buffer.from(JSON.stringify({ names, options }))]}]))`);
  const model = { y: "sales", d: "price", controls: "größe + age" };

  const { value: wanted } = begin({ ...model, penalty_factor: 2, "max.iterations": 50, cluster: null });
  expect(wanted.map((position) => names[position - 1])).toEqual(["sales", "price", "größe", "age"]);
  for (const position of wanted)
    ask(`receiveNumbers(${position}, new Uint8Array(new Float64Array([${table[names[position - 1]]}]).buffer))`);
  expect(ask("finish()").value.json).toBe(
    JSON.stringify(fit(table, { ...model, penaltyFactor: 2, maxIterations: 50 })),
  );

  expect(begin({ ...model, crosfit: 2 }).error.message).toContain('"cross_fit"');
  expect(begin({ ...model, cross_fit: 2, "cross.fit": 3 }).error.message).toContain("twice");
});

test("a column declared categorical is a factor whatever its levels, with the first in use as its base", () => {
  const codes = table.region.map((_, row) => 1 + (row % 3));
  const grade = { codes, levels: ["99", "20", "5", "10.5"], categorical: true };
  const model = { y: "sales", penalty: "none" };
  expect(fit({ ...table, grade }, { ...model, d: "grade" }).baseLevels).toEqual({ grade: "20" });
  expect(fit({ ...table, grade }, { ...model, d: "price", keep: "grade" }).warnings).toEqual([]);
});
