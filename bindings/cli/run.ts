import type { Command } from "commander";
import type { Model, ParsedCall } from "../api/table.js";
import type { Shared } from "../engine/worker-pool.js";
import { DEFAULT_PENALTY, ruleOf } from "../penalty/table.js";
import type { FitResult } from "../result.js";
import { lengthOf } from "../table/column.js";
import { type NamedColumns, TableView } from "../table/table.js";
import { runJob } from "../threads/job.js";
import { number } from "./flags.js";
import { progressBar } from "./progress.js";

/** Rows times terms. A smaller fit is over before a helper has started. */
const WORTH_THREADS = 3e7;
/** Roughly how many plain fits a cross-validated one costs. */
const CROSS_VALIDATION_COST = 10;

export function addRunFlags(command: Command): void {
  command
    .optionsGroup("Running:")
    .option("--threads <count>", "threads to use (default: all cores, for a job large enough to gain)", number);
}

function isLarge(table: NamedColumns, model: Model, { controls, keep, needed }: ParsedCall): boolean {
  const work = lengthOf(new TableView(table).column(needed[0])) * (controls.length + keep.length);
  return (
    work * (ruleOf(model.penalty ?? DEFAULT_PENALTY).options.includes("folds") ? CROSS_VALIDATION_COST : 1) >
    WORTH_THREADS
  );
}

/** The command has nothing else to do, so it leads the job itself, and the table is not copied to a worker. */
export async function runFit(
  table: NamedColumns,
  model: Model,
  parsed: ParsedCall,
  flags: Record<string, unknown>,
): Promise<FitResult> {
  const bar = progressBar();
  const lead = (threads: number, shared?: Shared): FitResult =>
    runJob({ call: "fit", args: [table, model, {}, parsed], threads, shared }, bar.follow);
  try {
    if (flags.threads === undefined && !isLarge(table, model, parsed)) return lead(1);
    const { usableThreads, withHelpers } = await import("../threads/helpers.js");
    const threads = await usableThreads(flags.threads as number | undefined);
    return await withHelpers(threads, (shared) => lead(threads, shared));
  } finally {
    bar.clear();
  }
}
