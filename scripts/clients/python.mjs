// A wheel is a zip archive, laid out as "Binary distribution format" in the Python Packaging User Guide says.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { zipSync } from "fflate";

/** @param {{ version: string, description: string }} manifest @returns {string} the path of the wheel */
export function writeWheel({ version, description }) {
  const info = `multiway_lasso-${version}.dist-info`;
  /** @type {Record<string, Uint8Array>} */
  const files = {};
  /** @param {string} path @param {string[]} lines */
  const addText = (path, lines) => {
    files[path] = Buffer.from(`${lines.join("\n")}\n`);
  };

  for (const name of readdirSync("clients/python/multiway_lasso").filter((name) => /\.(py|typed)$/.test(name)))
    files[`multiway_lasso/${name}`] = readFileSync(`clients/python/multiway_lasso/${name}`);
  for (const name of ["cli.js", ...readdirSync("dist/cli").map((chunk) => `cli/${chunk}`)])
    files[`multiway_lasso/command/${name}`] = readFileSync(`dist/${name}`);
  addText("multiway_lasso/command/package.json", ['{ "type": "module" }']);

  files[`${info}/LICENSE`] = readFileSync("LICENSE");
  files[`${info}/THIRD-PARTY-NOTICES.txt`] = readFileSync("dist/THIRD-PARTY-NOTICES.txt");
  addText(`${info}/METADATA`, [
    "Metadata-Version: 2.1",
    "Name: multiway-lasso",
    `Version: ${version}`,
    `Summary: ${description}`,
    "License: MIT",
    "Requires-Python: >=3.10",
    "Requires-Dist: numpy",
    "Requires-Dist: pandas>=1.5",
  ]);
  addText(`${info}/WHEEL`, [
    "Wheel-Version: 1.0",
    "Generator: multiway-lasso",
    "Root-Is-Purelib: true",
    "Tag: py3-none-any",
  ]);
  const record = Object.entries(files).map(
    ([path, bytes]) => `${path},sha256=${createHash("sha256").update(bytes).digest("base64url")},${bytes.length}`,
  );
  addText(`${info}/RECORD`, [...record, `${info}/RECORD,,`]);

  const wheel = `build/multiway_lasso-${version}-py3-none-any.whl`;
  writeFileSync(wheel, zipSync(files));
  return wheel;
}
