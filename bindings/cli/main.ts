#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { MultiwayLassoError, UsageError } from "../errors.js";
import { printable } from "../report/columns.js";
import { addDescribeCommand } from "./describe.js";
import { addFitCommand } from "./fit.js";
import { addReportCommand } from "./report.js";
import { addSimulateCommands } from "./simulate.js";
import { refuseSecondValues } from "./single-flags.js";

const EXIT = { badData: 1, wrongCall: 2 } as const;

function report(error: unknown): number {
  // Commander has already printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.wrongCall;
  const message = error instanceof Error ? error.message : String(error);
  process.stderr.write(
    `error: ${error instanceof MultiwayLassoError ? "" : "unexpected failure: "}${printable(message)}\n`,
  );
  return error instanceof UsageError ? EXIT.wrongCall : EXIT.badData;
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : report(error)));

const program = new Command("multiway-lasso")
  .description("Post-double-selection lasso with multi-way cluster-robust inference.")
  .version(version)
  .exitOverride()
  .addHelpText(
    "after",
    `
Example:
  multiway-lasso fit sales.csv --y "log(sales)" --d price --controls . --cluster store,product

Exit status: 0 for a result, 1 for bad data, 2 for a wrong call.`,
  );
addFitCommand(program);
addDescribeCommand(program);
addReportCommand(program);
addSimulateCommands(program);
refuseSecondValues(program);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
