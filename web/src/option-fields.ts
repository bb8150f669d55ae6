// The form's field for each option of a model, drawn from the table of options.
import { MODEL_OPTIONS, OPTION_NAMES, type OptionEntry } from "../../bindings/api/option-table.js";
import type { Setting } from "./settings.js";
import type { Role } from "./term-field.js";

/** Where the command's description speaks of flags, or is too long to stand beside a label. */
const HINTS: Record<string, string> = {
  y: "a column or term, or several as a, b",
  d: "one or several",
  controls: "to choose among; a dot is all the rest",
  absorb: "such as those of firm or year",
  keep: "controls that no lasso may drop",
};

/** The id of the part of the form that holds an option. */
export function sectionOf({ group, rare }: OptionEntry): string {
  return group === "Dependence" ? "dependence" : `${group.toLowerCase()}-${rare ? "rare" : "usual"}`;
}

function roleFor(name: string, { label, description, argument = "", required }: OptionEntry): Role {
  return {
    name,
    label,
    hint: HINTS[name] ?? description.replace(", as a,b", ""),
    placeholder: required ? "" : "none",
    isRequired: required,
    isSingle: ["term", "column", "time"].includes(argument),
    isTypedOnly: argument === "condition",
    takesRest: name === "controls",
  };
}

/** The first entry leaves the choice to the library, whose default may depend on the data. */
function menu({ choices = {}, default: usual }: OptionEntry): Record<string, string> {
  const named = Object.entries(choices).map(([name, { description }]) => [
    name,
    description ? `${name}: ${description}` : name,
  ]);
  return { "": usual === undefined ? "default" : `default: ${usual}`, ...Object.fromEntries(named) };
}

function settingFor(name: string, entry: OptionEntry): Setting {
  const { kind, label, description, choices, repeats } = entry;
  const common = { name, label, hint: description };
  if (kind === "switch") return { ...common, kind, whenTicked: !entry.default };
  if (choices) return { ...common, kind: "choice", choices: menu(entry), takesNumber: kind === "number-or-text" };
  const placeholder = String(entry.default ?? "none");
  if (repeats) return { ...common, kind: "lines", placeholder, hint: `${description}; one on each line` };
  return { ...common, kind: kind === "terms" ? "text" : kind, placeholder };
}

const namesColumns = (name: keyof typeof MODEL_OPTIONS): boolean => MODEL_OPTIONS[name].kind === "terms";

export const ROLES = OPTION_NAMES.filter(namesColumns).map((name) => roleFor(name, MODEL_OPTIONS[name]));
export const SETTINGS = OPTION_NAMES.filter((name) => !namesColumns(name)).map((name) =>
  settingFor(name, MODEL_OPTIONS[name]),
);
