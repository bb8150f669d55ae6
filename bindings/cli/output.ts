// The output flags of fit and report.
import { constants } from "node:fs";
import { access, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { DataError, suggestion, UsageError } from "../errors.js";
import { TABLE_FORMATS, type TableFormat } from "../report/formats.js";
import { checkTableOptions, resultGrid, type TableOptions } from "../report/grid.js";
import type { ReportOptions } from "../report/html-report.js";
import { checkLabels } from "../report/models.js";
import type { FitResult } from "../result.js";
import { describeFault } from "./file-faults.js";
import { number, repeated } from "./flags.js";

export interface OutputFlags<Format extends string = TableFormat>
  extends Pick<TableOptions, "caption" | "decimals" | "stars"> {
  format: Format;
  report?: string;
  label?: string[];
  rename?: [from: string, to: string][];
}

const TABLE_FLAGS = ["label", "caption", "decimals", "stars", "rename"] as const;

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
    .option("--report <file>", "also write one self-contained HTML report, with plots")
    .option("--label <text>", "the heading of a table's column: give one for each result", repeated)
    .option("--caption <text>", "of the table")
    .option("--decimals <count>", "in the table (default: 3, or what shows two digits of the error)", number)
    .option("--stars", "mark p-values under 0.1, 0.05 and 0.01 in the table")
    .option("--rename <old=new>", "print another name in the table; may be repeated", renaming);
}

function tableOptions({ label, caption, decimals, stars, rename = [] }: OutputFlags<string>): TableOptions {
  return { labels: label, caption, decimals, stars, rename: Object.fromEntries(rename) };
}

/** Finds every fault that need not wait for the fit. There is one result for each of the `inputs`. */
export async function checkOutput(flags: OutputFlags<string>, inputs: readonly string[]): Promise<void> {
  checkTableOptions(tableOptions(flags));
  checkLabels(flags.label, inputs.length);
  const idle = TABLE_FLAGS.find(
    (flag) => flags[flag] !== undefined && (flags.format === "json" || (flags.format === "csv" && flag !== "label")),
  );
  if (flags.report !== undefined) await checkReportPath(flags.report, inputs);
  else if (idle) throw new UsageError("bad-option", `--${idle} shapes a table, and does nothing to ${flags.format}.`);
}

/** A name is in the table if renaming it changes the table. */
export function checkRenaming(results: readonly FitResult[], { rename = [] }: OutputFlags<string>): void {
  const table = (names: Record<string, string>): string => JSON.stringify(resultGrid(results, { rename: names }));
  const [idle] = rename.find(([from]) => table({ [from]: `${from}*` }) === table({})) ?? [];
  if (idle === undefined) return;
  const names = results.flatMap(({ outcome, effects, clusters, absorbed }) => [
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

function unwritable(path: string, why: string): DataError {
  return new DataError("unwritable-file", `Cannot write the report ${path}: ${why}.`);
}

/** `--report *.json` or a slip of the finger must not cost a file of data, so only HTML is ever replaced. */
async function checkReportPath(path: string, inputs: readonly string[]): Promise<void> {
  if (!/\.html?$/i.test(path))
    throw new UsageError(
      "bad-option",
      `--report names the HTML file to write, so it must end in .html, not "${path}".`,
    );
  const [existing, ...sources] = await Promise.all([path, ...inputs].map((file) => stat(file).catch(() => undefined)));
  if (existing?.isDirectory()) throw unwritable(path, "it is a folder");
  if (existing && sources.some((source) => source?.ino === existing.ino && source.dev === existing.dev))
    throw new UsageError("bad-option", `The report ${path} would replace a file that it is made from. Name another.`);
  await access(existing ? path : dirname(path), constants.W_OK).catch((error) => {
    throw unwritable(path, describeFault(error));
  });
}

export function printTable(results: readonly FitResult[], flags: OutputFlags): void {
  process.stdout.write(TABLE_FORMATS[flags.format](results, tableOptions(flags)));
}

export async function writeReport(
  path: string,
  results: readonly FitResult[],
  flags: OutputFlags<string>,
  more: Pick<ReportOptions, "plots" | "command"> = {},
): Promise<void> {
  const { htmlReport } = await import("../report/html-report.js");
  await writeFile(path, await htmlReport(results, { ...tableOptions(flags), ...more })).catch((error) => {
    throw unwritable(path, describeFault(error));
  });
}
