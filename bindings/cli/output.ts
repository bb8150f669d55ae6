// The output flags of fit and report.
import { type Command, InvalidArgumentError, Option } from "commander";
import { flagOf } from "../api/option-table.js";
import { suggestion, UsageError, type Warning } from "../errors.js";
import { TABLE_FORMATS, type TableFormat } from "../report/formats.js";
import { resultGrid } from "../report/grid.js";
import { checkLabels } from "../report/models.js";
import { eachOutcome } from "../report/outcomes.js";
import { checkTableOptions, type TableOptions, UNCERTAINTIES } from "../report/table-options.js";
import type { FitResult } from "../result.js";
import { number, printWarnings, repeated } from "./flags.js";
import { checkFiles, type FileFlags, filesAsked, OUTPUT_FILES } from "./output-files.js";

export interface OutputFlags<Format extends string = TableFormat>
  extends Pick<TableOptions, "caption" | "decimals" | "stars" | "uncertainty" | "textWidth">,
    FileFlags {
  format: Format;
  label?: string[];
  rename?: [from: string, to: string][];
  /** A switch of fit, which has the data at hand. For report it names their file. */
  variableLabels?: true | string;
}

/** These name things in plots as well as in tables. */
const NAMING_FLAGS = ["label", "caption", "rename", "variableLabels"] as const;
const FIGURE_FLAGS = ["decimals", "stars", "uncertainty", "textWidth"] as const;
const TABLE_FLAGS = [...NAMING_FLAGS, ...FIGURE_FLAGS];

/** Split at the last sign, since the name of a dummy holds one. */
function renaming(text: string, earlier: [string, string][] = []): [string, string][] {
  const at = text.lastIndexOf("=");
  if (at < 1) throw new InvalidArgumentError('Write it as "old name=new name".');
  const [from, to] = [text.slice(0, at), text.slice(at + 1)];
  if (earlier.some(([old, name]) => old === from && name !== to))
    throw new InvalidArgumentError(`"${from}" is renamed twice.`);
  return [...earlier, [from, to]];
}

export function addOutputFlags(command: Command, moreFormats: readonly string[] = []): void {
  const formats = [...Object.keys(TABLE_FORMATS), ...moreFormats];
  command
    .optionsGroup("Output:")
    .addOption(new Option("--format <format>", "of what is printed").choices(formats).default("text"))
    .addOption(new Option("--uncertainty <kind>", "under each estimate (default: both)").choices(UNCERTAINTIES))
    .option("--text-width <points>", "that a table must fit (default: 345 for LaTeX, 450 for Word)", number)
    .option("--label <text>", "the heading of a table's column: give one for each result", repeated)
    .option("--caption <text>", "of the table")
    .option("--decimals <count>", "in the table (default: 3, or what shows two digits of the error)", number)
    .option("--stars", "mark p-values under 0.1, 0.05 and 0.01 in the table")
    .option("--rename <old=new>", "print another name in the table; may be repeated", renaming);
  for (const [name, { description }] of Object.entries(OUTPUT_FILES))
    command.option(`${flagOf(name)} <file>`, description);
}

export function tableOptions(flags: OutputFlags<string>, variableLabels?: Record<string, string>): TableOptions {
  const { label, caption, decimals, stars, uncertainty, textWidth, rename = [] } = flags;
  return {
    ...{ labels: label, caption, decimals, stars, uncertainty, textWidth, rename: Object.fromEntries(rename) },
    ...(flags.variableLabels !== undefined && { variableLabels }),
  };
}

/** Finds every fault that need not wait for the fit. `columns` is how many the table will have. */
export async function checkOutput(
  flags: OutputFlags<string>,
  inputs: readonly string[],
  columns: number,
): Promise<void> {
  checkTableOptions(tableOptions(flags));
  checkLabels(flags.label, columns);
  await checkFiles(flags, inputs);
  const files = filesAsked(flags);
  if (files.some(({ hasTable }) => hasTable)) return;
  const idle = (files.length > 0 ? FIGURE_FLAGS : TABLE_FLAGS).find(
    (flag) => flags[flag] !== undefined && (flags.format === "json" || (flags.format === "csv" && flag !== "label")),
  );
  if (idle) throw new UsageError("bad-option", `${flagOf(idle)} shapes a table, and does nothing to ${flags.format}.`);
}

export function warnIfUnlabelled(flags: OutputFlags<string>, labels: Record<string, string>): void {
  const warning: Warning = {
    code: "option-ignored",
    message: "The file has no variable labels for these columns, so their names are printed. Use --rename instead.",
  };
  if (flags.variableLabels !== undefined && Object.keys(labels).length === 0) printWarnings([warning]);
}

/** A name is in the table if renaming it changes the table. */
export function checkRenaming(results: readonly FitResult[], { rename = [] }: OutputFlags<string>): void {
  const table = (names: Record<string, string>): string => JSON.stringify(resultGrid(results, { rename: names }));
  const [idle] = rename.find(([from]) => table({ [from]: `${from}*` }) === table({})) ?? [];
  if (idle === undefined) return;
  const names = results
    .flatMap(eachOutcome)
    .flatMap(({ outcome, effects, clusters, absorbed }) => [
      outcome,
      ...effects.map(({ name }) => name),
      ...Object.keys({ ...clusters, ...absorbed }),
    ]);
  throw new UsageError(
    "bad-option",
    `--rename finds no "${idle}" in the table.${suggestion(idle, [...new Set(names)])}`,
  );
}

export function shapesTable(flags: Omit<OutputFlags, "format">): boolean {
  return TABLE_FLAGS.some((flag) => flags[flag] !== undefined);
}

export function printTable(results: readonly FitResult[], format: TableFormat, options: TableOptions): void {
  process.stdout.write(TABLE_FORMATS[format](results, options));
}
