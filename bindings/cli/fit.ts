import type { Command } from "commander";
import { type Model, type ParsedCall, parseCall } from "../api/table.js";
import { MultiwayLassoError } from "../errors.js";
import type { TableFormat } from "../report/formats.js";
import { asAsked, type PlotData, resultPlotData, withInfluence } from "../report/plot-data.js";
import { withoutRows } from "../report/saved-rows.js";
import { shellCommand } from "../report/shell.js";
import type { TableOptions } from "../report/table-options.js";
import { formatText } from "../report/text.js";
import type { FitResult } from "../result.js";
import type { NamedColumns } from "../table/table.js";
import { printWarnings } from "./flags.js";
import { addInputFlags, readInput } from "./input.js";
import { addModelFlags, modelFromFlags } from "./model.js";
import {
  addOutputFlags,
  checkOutput,
  checkRenaming,
  type OutputFlags,
  printTable,
  shapesTable,
  tableOptions,
  warnIfUnlabelled,
} from "./output.js";
import { writeFiles } from "./output-files.js";
import { progressBar } from "./progress.js";
import { addRunFlags, runFit } from "./run.js";
import { checkSavePath, saveRows } from "./save.js";

const HELP = `
Terms use R's notation:
  a + b   a:b   a * b   (a + b + c)^2   - a   factor(a)   poly(a, 3)   log(a / b)   I(a^2)   \`odd name\`
  .  is every column not used elsewhere, and starts_with(x_) those with a prefix.
  I(a > 0 & b %in% c(1, 2))   ifelse(is.na(a), 0, a)   and with --panel: lag(a, 1:3)   lead(a)   diff(a)

Examples:
  multiway-lasso fit sales.csv --y "log(sales)" --d price --controls . --cluster store,product
  multiway-lasso fit panel.csv --y wage --d union --controls "(age + tenure + factor(region))^2" \\
      --absorb year --cluster firm,year --format json
  multiway-lasso fit panel.csv --y wage --d union --keep "age + tenure" --cluster firm,year \\
      --penalty none --variance cgm --format latex --stars
  multiway-lasso fit panel.csv --y wage --d union --controls . --cluster firm,year --report report.html`;

type FitFlags = OutputFlags<TableFormat | "json"> & { save?: string } & Record<string, unknown>;

/** Text is the full summary, unless a flag asks for the table that the other formats print. */
function printResult(result: FitResult, { format, ...flags }: FitFlags, options: TableOptions): void {
  if (format === "json") process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
  else if (format === "text" && !shapesTable(flags)) process.stdout.write(formatText(result));
  else printTable([result], format, options);
}

async function plotsOf(table: NamedColumns, model: Model, result: FitResult): Promise<PlotData> {
  const { plotData } = await import("../report/sensitivity.js");
  const bar = progressBar();
  try {
    return plotData(table, model, { result, onProgress: (fraction) => bar.update("plotting", fraction) });
  } catch (error) {
    // A limit that only the refits meet must not cost the report.
    if (error instanceof MultiwayLassoError) return resultPlotData(result, error.message);
    throw error;
  } finally {
    bar.clear();
  }
}

export function addFitCommand(program: Command): void {
  const command = program
    .command("fit")
    .description("estimate the effect of a treatment, with controls chosen by lasso");
  addModelFlags(command);
  addInputFlags(command);
  addOutputFlags(command, ["json"]);
  command.option("--variable-labels", "print the file's variable labels in tables and plots, in place of names");
  addRunFlags(command);
  command.addHelpText("after", HELP).action(async (path: string, flags: FitFlags) => {
    const model = modelFromFlags(flags);
    await checkOutput(flags, [path], [model.y].flat().length);
    if (flags.save !== undefined) await checkSavePath(flags.save, path);
    let parsed!: ParsedCall;
    const { table, warnings, labels } = await readInput(path, flags, (names) => {
      parsed = parseCall(names, model);
      return parsed.needed;
    });
    printWarnings(warnings);
    warnIfUnlabelled(flags, labels);
    const fitted = await runFit(table, flags.report === undefined ? model : withInfluence(model), parsed, flags);
    const result = withoutRows(asAsked(fitted, model));
    printWarnings(result.warnings);
    result.warnings.unshift(...warnings);
    checkRenaming([result], flags);
    if (flags.save !== undefined) await saveRows(flags.save, fitted);
    const options = tableOptions(flags, labels);
    printResult(result, flags, options);
    const plots = flags.report === undefined ? undefined : await plotsOf(table, model, fitted);
    await writeFiles([result], flags, options, { plots, command: shellCommand(process.argv.slice(2)) });
  });
}
