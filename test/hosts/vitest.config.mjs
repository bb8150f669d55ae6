// The checks that need more than Node: R, Python, Deno, Bun and the current Node. `npm run test:hosts` runs them.
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["test/hosts/*.check.js"], testTimeout: 300_000, hookTimeout: 300_000 },
});
