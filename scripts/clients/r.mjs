// The source package that `R CMD build` would write, with the engine bundled into it.
import { appendFileSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { create } from "tar";
import { R_ENGINE, SHARED_OPTIONS } from "../bundling.mjs";
import { writeNotices } from "../notices.mjs";

const STAGE = "build/r";
const PACKAGE = `${STAGE}/multiwaylasso`;

/** @param {{ version: string }} manifest @returns {Promise<string>} the path of the tarball */
export async function writeRPackage({ version }) {
  rmSync(STAGE, { recursive: true, force: true });
  cpSync("clients/r", PACKAGE, { recursive: true });
  const { metafile } = await build({ ...R_ENGINE, outfile: `${PACKAGE}/inst/engine.js`, metafile: true });
  writeNotices(Object.keys(metafile.inputs), `${PACKAGE}/inst/COPYRIGHTS`);
  appendFileSync(`${PACKAGE}/man/fit.Rd`, await optionsSection());

  const description = readFileSync("clients/r/DESCRIPTION", "utf8").replace(/^Version: .*/m, `Version: ${version}`);
  const time = new Date().toISOString().replace("T", " ").slice(0, 19);
  writeFileSync(
    `${PACKAGE}/DESCRIPTION`,
    `${description}NeedsCompilation: no\nPackaged: ${time} UTC; multiway-lasso\n`,
  );

  const file = `build/multiwaylasso_${version}.tar.gz`;
  await create({ file, cwd: STAGE, gzip: true, portable: true }, ["multiwaylasso"]);
  return file;
}

/** The help page lists the options from the library's own table of them. */
async function optionsSection() {
  const outfile = `${STAGE}/options.mjs`;
  await build({ ...SHARED_OPTIONS, entryPoints: ["bindings/api/option-table.ts"], format: "esm", outfile });
  /** @type {typeof import("../../bindings/api/option-table.js")} */
  const { MODEL_OPTIONS, flagOf } = await import(pathToFileURL(outfile).href);
  const items = Object.entries(MODEL_OPTIONS).map(([name, { kind, label, description, default: usual, choices }]) => {
    const notes = [
      kind === "switch"
        ? `${usual ? "FALSE" : "TRUE"}: ${label.replace(/^./, (first) => first.toLowerCase())}`
        : description,
      choices && `one of ${Object.keys(choices).join(", ")}`,
      kind !== "switch" && usual !== undefined && `default ${usual}`,
    ];
    const text = notes.filter(Boolean).join("; ");
    return `\\item{\\code{${flagOf(name).slice(2).replaceAll("-", "_")}}}{${text.replace(/[\\%{}]/g, "\\$&")}}\n`;
  });
  return `\\section{Options}{\n\\describe{\n${items.join("")}}\n}\n`;
}
