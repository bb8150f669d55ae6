import type { Command } from "commander";
import { parseResult } from "../report/saved.js";
import type { FitResult } from "../result.js";
import { printWarnings } from "./flags.js";
import { addOutputFlags, checkOutput, checkRenaming, type OutputFlags, printTable, writeReport } from "./output.js";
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
  command.addHelpText("after", HELP).action(async (paths: string[], flags: OutputFlags) => {
    await checkOutput(flags, paths);
    const results: FitResult[] = [];
    for (const path of paths) results.push(await readResult(path));
    for (const [at, { warnings }] of results.entries())
      printWarnings(warnings.map(({ code, message }) => ({ code, message: `${paths[at]}: ${message}` })));
    checkRenaming(results, flags);
    printTable(results, flags);
    if (flags.report !== undefined) await writeReport(flags.report, results, flags);
  });
}
