// The tarball, installed outside the checkout and used in every way that the docs promise.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { publint } from "publint";
import { beforeAll, describe, expect, test } from "vitest";
import { expectClose } from "../support/close.js";
import { output, ROOT, scratchFolder } from "../support/command.js";
import { asCsv, fromR, tables } from "../support/fixtures.js";
import { ENTRIES, install, manifest, npm } from "./install.js";

const folder = scratchFolder();
const { model, expected } = fromR("defaults").fits["one treatment"];
const [{ estimate, se }] = expected.effects;
const answer = { estimate, se };
const WEB_GLOBALS = { atob, TextDecoder, TextEncoder };
let installed;

const inProject = (name) => join(installed.project, name);
const node = (...args) => output(process.execPath, args, { cwd: installed.project });
const tool = (path, ...args) => node(join(ROOT, "node_modules", path), ...args);

beforeAll(async () => {
  installed = await install(folder);
  const given = { csv: asCsv(tables.panel), model };
  writeFileSync(inProject("panel.csv"), given.csv);
  writeFileSync(inProject("given.json"), JSON.stringify(given));
  writeFileSync(inProject("given.js"), `export default ${JSON.stringify(given)}`);
});

function expectExercised(printed) {
  const { effect, threaded, text, reps, typedErrors } = JSON.parse(printed);
  expectClose(effect, answer, 1e-8);
  expect(threaded).toEqual(effect);
  expect(text).toContain("firm (22), year (14)");
  expect(reps).toBe(3);
  expect(typedErrors).toEqual({ io: true, simulate: true, threads: true });
}

/** A minified browser bundle that sets the global `core` to these names of the core entry point. */
async function coreBundle(names) {
  const { outputFiles } = await build({
    stdin: {
      contents: `import { ${names} } from "multiway-lasso"; globalThis.core = { ${names} };`,
      resolveDir: installed.project,
    },
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}

describe.concurrent("the installed package", () => {
  test("holds the build, the licences and no source or test, and brings no dependency", () => {
    expect(installed.files).toEqual(expect.arrayContaining(["LICENSE", "README.md", "dist/THIRD-PARTY-NOTICES.txt"]));
    expect(installed.files.filter((path) => /^(test|bindings|assembly|build)\//.test(path))).toEqual([]);
    expect(readdirSync(inProject("node_modules")).filter((name) => !name.startsWith("."))).toEqual([manifest.name]);
  });

  test.for(["imports.js", "requires.cjs"])("works through every entry point: %s", async (script) => {
    for (const entry of ENTRIES) expect(readFileSync(inProject(script), "utf8")).toContain(`"${entry}"`);
    expectExercised(await node(script));
  });

  test("runs as a command", async () => {
    const flags = [
      "--y",
      "y",
      "--d",
      "d",
      "--controls",
      model.controls.join("+"),
      "--cluster",
      "firm,year",
      "--format",
      "json",
    ];
    const printed = await npm(
      installed.project,
      "exec",
      "--offline",
      "--no",
      "--",
      "multiway-lasso",
      "fit",
      "panel.csv",
      ...flags,
    );
    expectClose(JSON.parse(printed).effects[0], answer, 1e-8);
  });

  test("has types that check under strict tsc, for import and require, without Node's types", async () => {
    copyFileSync(inProject("typed.ts"), inProject("typed.cts"));
    const strict = ["--noEmit", "--strict", "--target", "es2022", "--module", "node16"];
    expect(await tool("typescript/bin/tsc", ...strict, "typed.ts", "typed.cts")).toBe("");
  });

  test("bundles under esbuild with no configuration, and the bundle runs", async () => {
    const { warnings } = await build({
      entryPoints: [inProject("imports.js")],
      bundle: true,
      outfile: join(folder, "esbuild.mjs"),
    });
    expect(warnings).toEqual([]);
    expectExercised(await node(join(folder, "esbuild.mjs")));
  });

  test("bundles under Vite with no configuration, and the bundle runs", async () => {
    writeFileSync(inProject("index.html"), '<script type="module" src="./imports.js"></script>');
    expect(await tool("vite/bin/vite.js", "build")).not.toMatch(/externalized/);
    const [, script] = readFileSync(inProject("dist/index.html"), "utf8").match(/src="\/(.+?)"/);
    // Vite's own code asks the page to preload modules.
    const page = `globalThis.document = {
      createElement: () => ({ relList: { supports: () => true }, setAttribute() {} }),
      getElementsByTagName: () => [],
      querySelector: () => null,
      head: { appendChild() {} },
    };`;
    expectExercised(await node("--input-type=module", "--eval", `${page} await import("./dist/${script}");`));
  });

  test("gives doubleSelection in at most 80 kB gzipped, which runs with nothing of Node's", async () => {
    const bundle = await coreBundle("doubleSelection");
    expect(gzipSync(bundle).length).toBeLessThanOrEqual(80_000);
    const call = `
      const { y, d, firm, year, ...rest } = ${JSON.stringify(tables.panel)};
      const x = Object.fromEntries(${JSON.stringify(model.controls)}.map((name) => [name, rest[name]]));
      core.doubleSelection({ y, d, x, clusters: [firm, year] }).effects[0]`;
    expectClose(runInNewContext(`${bundle};${call}`, { ...WEB_GLOBALS }), answer, 1e-8);
  });

  test.for([
    ["SIMD", "WebAssembly.validate = () => false"],
    ["WebAssembly", "delete globalThis.WebAssembly"],
  ])("loads in a runtime without %s, and says at the first call what it needs", async ([, disable]) => {
    const context = { ...WEB_GLOBALS };
    runInNewContext(`${disable}; ${await coreBundle("lasso")}`, context);
    expect(() => context.core.lasso({ y: [1, 2, 4], x: { a: [1, 3, 2] } })).toThrow(
      expect.objectContaining({
        name: "LimitError",
        code: "no-simd",
        message: expect.stringMatching(/WebAssembly with SIMD.*Node 20/),
      }),
    );
  });

  test("passes publint", async () => {
    const tarball = new Uint8Array(readFileSync(installed.tarball)).buffer;
    expect((await publint({ pack: { tarball }, level: "warning" })).messages).toEqual([]);
  });

  test("passes arethetypeswrong", async () => {
    const report = await tool("@arethetypeswrong/cli/dist/index.js", installed.tarball, "--no-definitely-typed");
    expect(report).toContain("No problems found");
  });
});
