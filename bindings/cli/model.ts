import type { Command } from "commander";
import { OPTION_NAMES } from "../api/option-table.js";
import { checkModel, type Model } from "../api/table.js";
import { addOptionFlags, pickFlags } from "./flags.js";

export function addModelFlags(command: Command): void {
  addOptionFlags(command, OPTION_NAMES);
}

/** Checked before the file is read. */
export function modelFromFlags(flags: Record<string, unknown>): Model {
  const model = pickFlags<Model>(flags, OPTION_NAMES);
  // The flag names a file, where the library only asks for the rows.
  if (flags.save !== undefined) model.save = true;
  checkModel(model);
  return model;
}
