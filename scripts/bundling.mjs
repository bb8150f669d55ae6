// How the source is bundled, for the build and for the tests alike.
import { readFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { build } from "esbuild";

/** @type {import("esbuild").BuildOptions} */
export const SHARED_OPTIONS = {
  bundle: true,
  target: "es2022",
  external: ["node:*"],
  legalComments: "none",
  minifySyntax: true,
  minifyWhitespace: true,
  logLevel: "warning",
};

/** The script of the R package, for a V8 with no modules. @type {import("esbuild").BuildOptions} */
export const R_ENGINE = {
  ...SHARED_OPTIONS,
  entryPoints: ["bindings/client/r.ts"],
  format: "iife",
  globalName: "multiwayLasso",
  plugins: [embedWorkers(), withoutTextDecoder()],
};

/** `import source from "./file.ts?bundled"` gives that file as one script, so a worker needs no file of its own. */
export const BUNDLED = /\?bundled$/;

/** @param {string} path @returns {Promise<string>} */
export async function bundleScript(path) {
  const options = { ...SHARED_OPTIONS, minify: true, plugins: [embedWorkers()] };
  const { outputFiles } = await build({ ...options, entryPoints: [path], format: "iife", write: false });
  return outputFiles[0].text;
}

/**
 * The text that bindings/engine/instance.ts decodes. Base64 hides repeats from gzip, and this gzips a quarter smaller.
 * Each byte plus 3 is written in base 80 with no leading zero, so the commonest, from 0xfd to 0x4c, take one character.
 * @param {Uint8Array} bytes
 */
export function engineAsText(bytes) {
  const digits = (/** @type {number} */ value) =>
    (value < 80 ? "" : String.fromCharCode(119 + Math.floor(value / 80))) + String.fromCharCode(40 + (value % 80));
  return Array.from(bytes, (byte) => digits((byte + 3) % 256)).join("");
}

/** Embeds the workers' scripts and the engine. @returns {import("esbuild").Plugin} */
export function embedWorkers() {
  return {
    name: "embed-workers",
    setup(bundler) {
      bundler.onLoad({ filter: /\.wasm$/ }, async ({ path }) => ({
        contents: engineAsText(await readFile(path)),
        loader: "text",
      }));
      bundler.onResolve({ filter: BUNDLED }, ({ path, importer }) => ({
        path: resolve(dirname(importer), path.replace(BUNDLED, "")),
        suffix: "?bundled",
      }));
      bundler.onLoad({ filter: /\.ts$/ }, async ({ path, suffix }) =>
        suffix === "?bundled" ? { contents: await bundleScript(path), loader: "text" } : undefined,
      );
    },
  };
}

/**
 * AssemblyScript's loader makes a TextDecoder as it loads, and a bare V8 has none. It is for strings, which no kernel uses.
 * @returns {import("esbuild").Plugin}
 */
export function withoutTextDecoder() {
  return {
    name: "without-text-decoder",
    setup(bundler) {
      bundler.onLoad({ filter: /@assemblyscript[\\/]loader[\\/]index\.js$/ }, async ({ path }) => ({
        contents: (await readFile(path, "utf8")).replace(/new TextDecoder\(.*?\)/, "undefined"),
      }));
    },
  };
}
