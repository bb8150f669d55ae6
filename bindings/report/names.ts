// The names that tables and plots print for columns and terms.
import { UsageError } from "../errors.js";
import { optionalText } from "./models.js";
import { isRecord } from "./shape.js";

export interface NameOptions {
  /** Names to print for outcomes, treatments, clusters and absorbed effects. They win over `variableLabels`. */
  rename?: Readonly<Record<string, string>>;
  /** Labels by column, as `readTable` returns them. They stand for the columns inside terms too. */
  variableLabels?: Readonly<Record<string, string>>;
}

/** A name in backticks, a quoted text, a comparison, the level of a dummy, or a word with the bracket of a call. */
const TOKEN = /`((?:\\.|[^`\\])*)`|"[^"]*"|'[^']*'|[=<>!]=|=[^:]*|[^\s`"'()[\]=<>!:,+*/^&|%-]+\(?/g;

function checkedNames(option: string, names: unknown = {}): Map<string, string | undefined> {
  if (!isRecord(names)) throw new UsageError("bad-option", `${option} must be an object of old names and new ones.`);
  return new Map(Object.entries(names).map(([old, name]) => [old, optionalText(`The name for ${old}`, name)]));
}

export function namer({ rename, variableLabels }: NameOptions): (name: string) => string {
  const names = checkedNames("rename", rename);
  const labels = checkedNames("variableLabels", variableLabels);
  const labelOf = (token: string, quoted?: string): string =>
    labels.get(quoted?.replace(/\\(.)/g, "$1") ?? token) || token;
  return (name) => names.get(name) ?? (labels.get(name) || name.replace(TOKEN, labelOf));
}
