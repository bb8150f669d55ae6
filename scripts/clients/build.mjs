// Writes the R package and the Python wheel to build/, each with the engine inside. It needs only Node, and dist/ built.
import { readFileSync } from "node:fs";
import { writeWheel } from "./python.mjs";
import { writeRPackage } from "./r.mjs";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
console.log(await writeRPackage(manifest));
console.log(writeWheel(manifest));
