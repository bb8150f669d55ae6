// Flags and messages that several commands share. The library checks the values.
import { type Command, InvalidArgumentError, Option } from "commander";
import { flagOf, MODEL_OPTIONS, numberOrText, type OptionEntry } from "../api/option-table.js";
import type { Model } from "../api/table.js";
import type { Warning } from "../errors.js";
import type { Options } from "../options.js";
import { printable } from "../report/columns.js";

export function number(text: string): number {
  const value = numberOrText(text);
  if (typeof value === "string") throw new InvalidArgumentError("It must be a number.");
  return value;
}

/** A flag given twice adds to itself, so that the first is not lost. */
export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function helpOf({ kind, description, required, default: usual, choices = {} }: OptionEntry): string {
  const note = required ? " (required)" : usual === undefined || kind === "switch" ? "" : ` (default: ${usual})`;
  const lines = Object.entries(choices).map(([name, { description }]) =>
    description ? `${name}: ${description}` : name,
  );
  return [description + note, ...lines].join("\n");
}

function flagFor(name: keyof Model): Option {
  const entry = MODEL_OPTIONS[name];
  if (entry.argument === undefined) return new Option(flagOf(name, !entry.default), helpOf(entry));
  const parse = entry.kind === "number" ? number : entry.kind === "number-or-text" ? numberOrText : String;
  return new Option(`${flagOf(name)} <${entry.argument}>`, helpOf(entry)).argParser(
    (text, earlier: unknown = []): unknown => (entry.repeats ? [earlier, parse(text)].flat() : parse(text)),
  );
}

/** Adds the flags of these options of a model, each under its group's heading. */
export function addOptionFlags(command: Command, names: readonly (keyof Model)[]): Command {
  for (const name of names) command.optionsGroup(`${MODEL_OPTIONS[name].group}:`).addOption(flagFor(name));
  return command;
}

/** The flags among `keys` that were given. */
export function pickFlags<Picked = Options>(flags: Record<string, unknown>, keys: readonly string[]): Picked {
  return Object.fromEntries(keys.filter((key) => flags[key] !== undefined).map((key) => [key, flags[key]])) as Picked;
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const { message } of warnings) process.stderr.write(`warning: ${printable(message)}\n`);
}
