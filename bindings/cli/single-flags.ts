import type { Command } from "commander";
import { UsageError } from "../errors.js";

/** Makes a second value an error for each flag that takes one, in this command and those under it. */
export function refuseSecondValues(command: Command): void {
  for (const option of command.options.filter(({ required, optional }) => required || optional)) {
    let first: string | undefined;
    command.on(`option:${option.name()}`, (text: string) => {
      first ??= text;
      // A flag that may be repeated gathers a list.
      if (text === first || Array.isArray(command.getOptionValue(option.attributeName()))) return;
      throw new UsageError(
        "bad-option",
        `${option.long} takes one value, and was given both "${first}" and "${text}". Give it once.`,
      );
    });
  }
  command.commands.forEach(refuseSecondValues);
}
