// Builds dist/: the engine, the bundles with the engine and every library inside them, and the types.
import { execFile } from "node:child_process";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { build } from "esbuild";
import { embedWorkers, SHARED_OPTIONS, withoutTextDecoder } from "./bundling.mjs";
import { internalNames } from "./internal-names.mjs";
import { writeNotices } from "./notices.mjs";
import { markConstantsPure } from "./pure-constants.mjs";

/** @type {(script: string, ...args: string[]) => Promise<unknown>} */
const run = (script, ...args) =>
  promisify(execFile)(process.execPath, [`node_modules/${script}`, ...args]).catch(({ stdout, stderr }) => {
    console.error(stdout, stderr);
    process.exit(1);
  });

/** @param {string} target @param {string[]} outputs */
async function compileEngine(target, outputs) {
  const kernels = readdirSync("assembly", { recursive: true }).map((name) => `assembly/${name}`);
  const sources = ["asconfig.json", "package-lock.json", "scripts/boundary.mjs", ...kernels];
  const changed = Math.max(...sources.filter(existsSync).map((path) => statSync(path).mtimeMs));
  if (outputs.some((output) => !existsSync(output) || statSync(output).mtimeMs < changed))
    await run("assemblyscript/bin/asc.js", "--target", target, "--transform", "./scripts/boundary.mjs");
}

/** This also checks the types, so a call that no longer matches its kernel fails the build. */
async function writeTypes() {
  await run("typescript/bin/tsc", "-p", "tsconfig.types.json");
  cpSync("dist/types", "dist/cjs/types", { recursive: true });
  writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');
}

/** Each export "./name" of the package is bindings/name/index.ts. */
function libraryEntries() {
  const names = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).exports).filter(
    (name) => !name.endsWith(".json"),
  );
  return Object.fromEntries(names.map((name) => [name.slice(2) || "index", `bindings/${name}/index.ts`]));
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([
  compileEngine("plain", ["build/engine.wasm", "bindings/engine/boundary.generated.ts"]),
  compileEngine("shared", ["build/engine-shared.wasm"]),
]);

const options = { ...SHARED_OPTIONS, metafile: true, plugins: [embedWorkers(), withoutTextDecoder()] };
const entryPoints = libraryEntries();
// The core has a limit on its size. Its private properties get short names, and its fields are not declared twice.
const coreOptions = {
  ...options,
  mangleProps: await internalNames(entryPoints.index, options),
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
};
const [, ...bundles] = await Promise.all([
  writeTypes(),
  // Each entry stands alone, so that the core is one file. Only what loads on demand is split off.
  ...Object.entries(entryPoints).map(([name, path]) =>
    build({
      ...(name === "index" ? coreOptions : options),
      entryPoints: { [name]: path },
      outdir: "dist",
      format: "esm",
      splitting: true,
      chunkNames: `${name}/[name]-[hash]`,
      // Tools that tell modules from scripts by pattern miss a minified "}export{".
      footer: { js: "export {};" },
    }),
  ),
  build({ ...options, entryPoints, outdir: "dist/cjs", format: "cjs" }),
  build({
    ...options,
    entryPoints: { cli: "bindings/cli/main.ts" },
    outdir: "dist",
    format: "esm",
    platform: "node",
    splitting: true,
    chunkNames: "cli/[name]-[hash]",
    // Bundled CommonJS libraries still call require() for Node's own modules.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  }),
]);
markConstantsPure("dist/index.js");
chmodSync("dist/cli.js", 0o755);
writeNotices(
  bundles.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {})),
  "dist/THIRD-PARTY-NOTICES.txt",
);
