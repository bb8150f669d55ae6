import type { Command } from "commander";
import { eachOutcome } from "../report/outcomes.js";
import { parseResult } from "../report/saved.js";
import type { FitResult } from "../result.js";
import { printWarnings } from "./flags.js";
import { readInput } from "./input.js";
import {
  addOutputFlags,
  checkOutput,
  checkRenaming,
  type OutputFlags,
  printTable,
  tableOptions,
  warnIfUnlabelled,
} from "./output.js";
import { writeFiles } from "./output-files.js";
import { readSaved } from "./saved-file.js";

const HELP = `
Examples:
  multiway-lasso fit sales.csv --y sales --d price --controls . --cluster store --format json > lasso.json
  multiway-lasso report ols.json lasso.json --label OLS --label Lasso --format latex --stars > table.tex`;

async function readResult(path: string): Promise<FitResult> {
  return parseResult(await readSaved(path, "bad-result"), path);
}

export function addReportCommand(program: Command): void {
  const command = program
    .command("report")
    .description("put saved results side by side in one table")
    .argument("<files...>", "results saved from fit --format json");
  addOutputFlags(command);
  command.option("--variable-labels <file>", "print the variable labels of this Stata, SPSS or R file");
  command.addHelpText("after", HELP).action(async (paths: string[], flags: OutputFlags) => {
    const results: FitResult[] = [];
    for (const path of paths) results.push(await readResult(path));
    await checkOutput(flags, paths, results.flatMap(eachOutcome).length);
    for (const [at, { warnings }] of results.entries())
      printWarnings(warnings.map(({ code, message }) => ({ code, message: `${paths[at]}: ${message}` })));
    checkRenaming(results, flags);
    const labels = typeof flags.variableLabels === "string" ? (await readInput(flags.variableLabels, {})).labels : {};
    warnIfUnlabelled(flags, labels);
    const options = tableOptions(flags, labels);
    printTable(results, flags.format, options);
    await writeFiles(results, flags, options);
  });
}
