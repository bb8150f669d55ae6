import { readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { BUNDLED, bundleScript, engineAsText } from "./scripts/bundling.mjs";

/** Loads the engine and embedded scripts as the build does. */
const embed = {
  name: "embed",
  enforce: "pre",
  async load(id) {
    if (id.endsWith(".wasm")) return `export default ${JSON.stringify(engineAsText(readFileSync(id)))}`;
    if (BUNDLED.test(id)) return `export default ${JSON.stringify(await bundleScript(id.replace(BUNDLED, "")))}`;
  },
};

export default defineConfig({
  plugins: [embed],
  // The default leaves a core idle, and loads the library anew for each file.
  test: {
    maxWorkers: "100%",
    isolate: false,
    include: ["test/**/*.test.{js,ts}"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
