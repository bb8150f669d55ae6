import { readdirSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/command.js";

const STATEMENT = /^(?:import|export) (?:type )?(?:[^;"]*? from )?"([^"]+)";|\bimport\("([^"]+)"\)/gm;

/** Each source file's imports: a path within bindings/, or the name of a package. */
const graph = new Map(
  readdirSync(join(ROOT, "bindings"), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => file.replaceAll("\\", "/"))
    .map((file) => [
      file,
      [...readFileSync(join(ROOT, "bindings", file), "utf8").matchAll(STATEMENT)].map(([, fixed, dynamic]) => {
        const name = fixed ?? dynamic;
        return name.startsWith(".") ? posix.join(posix.dirname(file), name).replace(/\.js$/, ".ts") : name;
      }),
    ]),
);

test("imports, of types too, never run in a circle", () => {
  const cleared = new Set();
  const circles = [];
  const visit = (file, trail) => {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file].join(" → "));
    else if (!cleared.has(file)) {
      for (const next of graph.get(file) ?? []) visit(next, [...trail, file]);
      cleared.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  expect(circles).toEqual([]);
});

/** The steps from a table to a report. Each may import those before it, and none after. */
const LAYERS = [
  "arrays errors checks limits matrix random distributions",
  "table",
  "sample",
  "formula",
  "engine",
  "absorb",
  "dependence",
  "design",
  "regression",
  "lasso",
  "penalty",
  "variance",
  "family",
  "options result",
  "estimators",
  "api",
  "io",
  "threads",
  "report",
  "client",
  "simulate",
  "index",
  "cli",
].map((layer) => layer.split(" "));

const layerOf = (file) => LAYERS.findIndex((names) => names.includes(file.split(/[/.]/)[0]));

test("every file belongs to a layer, and imports no later one", () => {
  const sources = [...graph].filter(([file]) => !file.endsWith(".d.ts"));
  expect(sources.map(([file]) => file).filter((file) => layerOf(file) < 0)).toEqual([]);
  const backwards = sources.flatMap(([file, imports]) =>
    imports.filter((name) => graph.has(name) && layerOf(name) > layerOf(file)).map((name) => `${file} imports ${name}`),
  );
  expect(backwards).toEqual([]);
});

test("the core imports nothing from Node, the readers, the threads or the command", () => {
  const reached = new Set(["index.ts"]);
  for (const file of reached) for (const next of graph.get(file) ?? []) reached.add(next);
  expect(reached).toContain("engine/instance.ts");
  expect([...reached].filter((name) => isBuiltin(name) || /^(io|threads|cli)\//.test(name))).toEqual([]);
});
