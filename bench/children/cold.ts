// The first call of a fresh process, on a built package: node cold.js CHECKOUT FOLDER PENALTY
import { readFileSync } from "node:fs";
import { libraryIn } from "../release.js";

const [checkout, folder, penalty] = process.argv.slice(2);
const [y, data] = ["y", "x"].map((name) => new Float64Array(new Uint8Array(readFileSync(`${folder}/${name}`)).buffer));
const started = performance.now();
const { lasso } = await libraryIn(checkout);
const loaded = performance.now();
const x = { data, rows: y.length, cols: data.length / y.length, order: "column" } as const;
const { coefficients } = lasso({ y, x }, { penalty: Number(penalty), standardize: false });
console.log(JSON.stringify({ loadMs: loaded - started, ms: performance.now() - loaded, coefficients }));
