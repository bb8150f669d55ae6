// Flags and messages that several commands share. The library checks the values.
import { type Command, InvalidArgumentError } from "commander";
import type { Warning } from "../errors.js";
import type { Options } from "../options.js";
import { DEFAULT_PENALTY, PENALTIES } from "../penalty/table.js";
import { printable } from "../report/columns.js";
import { DEFAULT_VARIANCE, VARIANCES } from "../variance/table.js";
import { ADJUSTMENTS } from "../variance/variance.js";

function numberOrText(text: string): number | string {
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

export function number(text: string): number {
  const value = numberOrText(text);
  if (typeof value === "string") throw new InvalidArgumentError("It must be a number.");
  return value;
}

/** A flag given twice adds to itself, so that the first is not lost. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function described(table: Record<string, { description: string }>): string {
  return Object.entries(table)
    .map(([name, { description }]) => `\n${name}: ${description}`)
    .join("");
}

export function addMethodFlags(command: Command): Command {
  return command
    .optionsGroup("Method:")
    .option(
      "--penalty <rule>",
      `a rule or a positive number (default: ${DEFAULT_PENALTY})${described(PENALTIES)}`,
      numberOrText,
    )
    .option("--constant <C>", "the constant of the penalty rules, above 1 (default: 1.1)", number)
    .option("--no-standardize", "give every column the same penalty, whatever its units")
    .option("--penalty-factor <number>", "multiply every penalty (default: 1)", number)
    .option(
      "--folds <count|column>",
      "folds of cross-validation, or a column that gives each row's (default: 10)",
      numberOrText,
    )
    .option("--no-stop-early", "cross-validate the whole path")
    .option("--max-iterations <count>", "most sweeps of coordinate descent in a solve (default: 1000)", number)
    .option("--variance <kind>", `(default: ${DEFAULT_VARIANCE})${described(VARIANCES)}`)
    .option("--adjust <factor>", `small-sample factor of cgm: ${ADJUSTMENTS.join(", ")} (default: min)`)
    .option("--level <share>", "of the interval (default: 0.95)", number)
    .option("--seed <integer>", "of every random draw (default: 1)", number);
}

/** The flags among `keys` that were given. */
export function pickFlags<Picked = Options>(flags: Record<string, unknown>, keys: readonly string[]): Picked {
  return Object.fromEntries(keys.filter((key) => flags[key] !== undefined).map((key) => [key, flags[key]])) as Picked;
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const { message } of warnings) process.stderr.write(`warning: ${printable(message)}\n`);
}
