// The files that fit and report write beside what they print.
import { constants } from "node:fs";
import { access, stat, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { flagOf } from "../api/option-table.js";
import { DataError, UsageError } from "../errors.js";
import type { ReportOptions } from "../report/html-report.js";
import type { PlotOptions } from "../report/svg.js";
import type { TableOptions } from "../report/table-options.js";
import type { FitResult } from "../result.js";
import { describeFault } from "./file-faults.js";

/** What only the HTML report shows. */
export type ReportExtras = Pick<ReportOptions, "plots" | "command">;

interface OutputFile {
  /** What messages call it. */
  noun: string;
  description: string;
  endings: readonly string[];
  /** Whether it holds the table, and so takes all of the table's options. */
  hasTable: boolean;
  make(results: readonly FitResult[], options: TableOptions, extras: ReportExtras): Promise<string | Uint8Array>;
}

function plotOptions({ labels, caption, rename, variableLabels }: TableOptions): PlotOptions {
  return { labels, caption, rename, variableLabels };
}

/** By the name of the flag. Each loads its code only when it is asked for. */
export const OUTPUT_FILES = {
  report: {
    noun: "report",
    description: "also write one self-contained HTML report, with plots",
    endings: [".html", ".htm"],
    hasTable: true,
    make: async (results, options, extras) =>
      (await import("../report/html-report.js")).htmlReport(results, { ...options, ...extras }),
  },
  docx: {
    noun: "table",
    description: "also write the table for Word",
    endings: [".docx"],
    hasTable: true,
    make: async (results, options) => (await import("../report/docx.js")).formatDocx(results, options),
  },
  coefficientPlot: {
    noun: "plot",
    description: "also draw the effects and their intervals, as SVG",
    endings: [".svg"],
    hasTable: false,
    make: async (results, options) => (await import("../report/svg.js")).coefficientPlot(results, plotOptions(options)),
  },
  eventStudyPlot: {
    noun: "plot",
    description: "also draw the effects of a factor of periods, as SVG",
    endings: [".svg"],
    hasTable: false,
    make: async (results, options) => (await import("../report/svg.js")).eventStudyPlot(results, plotOptions(options)),
  },
} satisfies Record<string, OutputFile>;

export type FileFlags = Partial<Record<keyof typeof OUTPUT_FILES, string>>;

export function filesAsked(flags: FileFlags): (OutputFile & { flag: string; path: string })[] {
  return Object.entries(OUTPUT_FILES).flatMap(([name, file]) => {
    const path = flags[name as keyof FileFlags];
    return path === undefined ? [] : [{ ...file, flag: flagOf(name), path }];
  });
}

function unwritable(noun: string, path: string, why: string): DataError {
  return new DataError("unwritable-file", `Cannot write the ${noun} ${path}: ${why}.`);
}

/** `--report *.json` or a slip of the finger must not cost a file of data, so only a file of the same kind is replaced. */
export async function checkFiles(flags: FileFlags, inputs: readonly string[]): Promise<void> {
  const files = filesAsked(flags);
  for (const [at, { flag, noun, endings, path }] of files.entries()) {
    if (!endings.some((ending) => path.toLowerCase().endsWith(ending)))
      throw new UsageError(
        "bad-option",
        `${flag} names the file to write, so it must end in ${endings[0]}, not "${path}".`,
      );
    const twin = files.slice(0, at).find((other) => resolve(other.path) === resolve(path));
    if (twin) throw new UsageError("bad-option", `${twin.flag} and ${flag} both name ${path}. Give each its own file.`);
    const [existing, ...sources] = await Promise.all(
      [path, ...inputs].map((file) => stat(file).catch(() => undefined)),
    );
    if (existing?.isDirectory()) throw unwritable(noun, path, "it is a folder");
    if (existing && sources.some((source) => source?.ino === existing.ino && source.dev === existing.dev))
      throw new UsageError(
        "bad-option",
        `The ${noun} ${path} would replace a file that it is made from. Name another.`,
      );
    await access(existing ? path : dirname(path), constants.W_OK).catch((error) => {
      throw unwritable(noun, path, describeFault(error));
    });
  }
}

export async function writeFiles(
  results: readonly FitResult[],
  flags: FileFlags,
  options: TableOptions,
  extras: ReportExtras = {},
): Promise<void> {
  for (const { noun, path, make } of filesAsked(flags))
    await writeFile(path, await make(results, options, extras)).catch((error) => {
      throw unwritable(noun, path, describeFault(error));
    });
}
