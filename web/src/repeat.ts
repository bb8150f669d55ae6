// The command and the code that repeat a fit.
import { flagOf } from "../../bindings/api/option-table.js";
import type { Model } from "../../bindings/index.js";
import type { ReadOptions } from "../../bindings/io/index.js";
import { shellCommand } from "../../bindings/report/shell.js";
import { SAVED_ROWS_FILE } from "./exports.js";

function flagsOf(options: object): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    if (key === "save") return [flagOf(key), SAVED_ROWS_FILE];
    if (typeof value === "boolean") return [flagOf(key, value)];
    // A tab would not survive being pasted into a terminal.
    return [value].flat().flatMap((each) => [flagOf(key), each === "\t" ? "tab" : String(each)]);
  });
}

export function commandFor(name: string, options: ReadOptions, model: Model): string {
  return shellCommand(["fit", name.startsWith("-") ? `./${name}` : name, ...flagsOf(model), ...flagsOf(options)]);
}

function properties(options: object): string {
  return Object.entries(options)
    .map(([key, value]) => `  ${key}: ${JSON.stringify(value)},\n`)
    .join("");
}

export function codeFor(name: string, options: ReadOptions, model: Model): string {
  return `import { createReadStream } from "node:fs";
import { columnsUsed, fit } from "multiway-lasso";
import { readTable } from "multiway-lasso/io";
import { formatText } from "multiway-lasso/report";

const model = {
${properties(model)}};
const { table } = await readTable(createReadStream(${JSON.stringify(name)}), {
${properties(options)}  columns: (names) => columnsUsed(names, model),
});
const result = fit(table, model);
console.log(formatText(result));`;
}
