#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { addressLimitNote } from "../engine/address-space.js";
import { MultiwayLassoError, UsageError } from "../errors.js";
import { printable } from "../report/columns.js";
import { addDescribeCommand } from "./describe.js";
import { addFitCommand } from "./fit.js";
import { refuseHabits } from "./habits.js";
import { needsRelaunch, relaunch } from "./relaunch.js";
import { addReportCommand } from "./report.js";
import { addSimulateCommands } from "./simulate.js";
import { refuseSecondValues } from "./single-flags.js";

const EXIT = { badData: 1, wrongCall: 2 } as const;

function report(error: unknown): number {
  // Commander has already printed its own message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.wrongCall;
  const message = error instanceof Error ? error.message : String(error);
  const cause = error instanceof MultiwayLassoError ? message : `unexpected failure: ${message}${addressLimitNote()}`;
  process.stderr.write(`error: ${printable(cause)}\n`);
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
program.command("client", { hidden: true }).action(async () => (await import("./client.js")).serveClient());
refuseSecondValues(program);

try {
  const fit = program.commands.find((command) => command.name() === "fit");
  if (fit && process.argv[2] === "fit") refuseHabits(fit, process.argv.slice(3));
  if (needsRelaunch()) process.exitCode = await relaunch();
  else await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
