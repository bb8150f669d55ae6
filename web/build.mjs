// Builds the page into static files. It is one plain script, so it runs on any host and straight from a disk.
import { appendFileSync, copyFileSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { embedWorkers, SHARED_OPTIONS } from "../scripts/bundling.mjs";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** @returns {Promise<string>} */
async function reportStyle() {
  const entryPoints = [join(ROOT, "bindings/report/style.ts")];
  const { outputFiles } = await build({ entryPoints, format: "esm", write: false });
  return (await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`)).REPORT_STYLE;
}

/** Needs the package to be built. @param {string} folder @returns {Promise<string>} */
export async function buildPage(folder = join(ROOT, "build/web")) {
  mkdirSync(folder, { recursive: true });
  await build({
    ...SHARED_OPTIONS,
    entryPoints: [join(ROOT, "web/src/main.ts")],
    outfile: join(folder, "page.js"),
    format: "iife",
    minify: true,
    loader: { ".csv": "text" },
    // A page has a document of its own, and never asks for this one.
    external: ["node:*", "linkedom"],
    plugins: [embedWorkers()],
  });
  const sheets = ["layout.css", "form.css"].map((name) => readFileSync(join(ROOT, "web", name), "utf8"));
  writeFileSync(join(folder, "page.css"), [await reportStyle(), ...sheets].join("\n"));
  for (const name of ["index.html", "icon.svg"]) copyFileSync(join(ROOT, "web", name), join(folder, name));
  copyFileSync(join(ROOT, "LICENSE"), join(folder, "licences.txt"));
  appendFileSync(
    join(folder, "licences.txt"),
    `\n\n${readFileSync(join(ROOT, "dist/THIRD-PARTY-NOTICES.txt"), "utf8")}`,
  );
  return folder;
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url))
  console.log(`The page is in ${await buildPage(process.argv[2] && resolve(process.argv[2]))}`);
