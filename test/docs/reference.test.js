import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/command.js";
import { PAGES } from "./pages.js";

const CODE = /(?:new \w+Error\(\s*|code: |\.warn\(\s*)"([a-z-]+)"/g;

test("the reference lists the errors' and warnings' codes that the source spells out", () => {
  const folder = join(ROOT, "bindings");
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const source = files.map((name) => readFileSync(join(folder, name), "utf8")).join("\n");
  const codes = [...new Set([...source.matchAll(CODE)].map(([, code]) => code))];
  const { prose } = PAGES.find(({ path }) => path === "docs/reference.md");
  expect(codes).toContain("few-clusters");
  expect(codes.filter((code) => !prose.includes(`\`${code}\``))).toEqual([]);
});
