// Small form controls from a description, and their values as options of the library.
import { numberOrText } from "../../bindings/api/option-table.js";
import { create } from "./dom.js";

/** A `list` has its items apart by commas, and `lines` one on each line. */
export type Setting = { name: string; label: string; hint?: string } & (
  | { kind: "choice"; choices: Record<string, string>; takesNumber?: boolean }
  | { kind: "number" | "text" | "number-or-text" | "list" | "lines"; placeholder: string }
  | { kind: "switch"; whenTicked: boolean }
);

/** The entry of a menu that opens a box for a number. */
const A_NUMBER = "a number";
/** A box with a longer placeholder takes a whole row. */
const LONGEST_HALF_WIDTH = 14;

export function checkRow(input: HTMLInputElement, label: string, detail = ""): HTMLLabelElement {
  return create("label", { className: "check" }, input, create("span", {}, label), create("small", {}, detail));
}

function menuControls({ name, label, choices, takesNumber }: Setting & { kind: "choice" }, id: string): HTMLElement[] {
  const options = Object.entries(choices).map(([value, text]) => new Option(text, value));
  const select = create("select", { id, name }, ...options);
  if (!takesNumber) return [select];
  select.append(create("option", { value: A_NUMBER, className: "opens-number" }, `${A_NUMBER}…`));
  const number = create("input", {
    name: `${name}-number`,
    type: "number",
    step: "any",
    className: "own-number",
    ariaLabel: `${label}, as a number`,
  });
  return [select, number];
}

export function settingField(setting: Setting): HTMLElement {
  const { name, label, hint = "" } = setting;
  if (setting.kind === "switch")
    return Object.assign(checkRow(create("input", { name, type: "checkbox" }), label), { title: hint });
  const id = `setting-${name}`;
  const title = create("label", { htmlFor: id }, label);
  if (setting.kind === "choice")
    return create("div", { className: "whole", title: hint }, title, ...menuControls(setting, id));
  const shared = { id, name, placeholder: setting.placeholder, spellcheck: false, autocapitalize: "off" };
  if (setting.kind === "lines") {
    title.append(" ", create("small", {}, hint));
    return create("div", { className: "whole" }, title, create("textarea", { ...shared, rows: 2 }));
  }
  const className = setting.placeholder.length > LONGEST_HALF_WIDTH ? "whole" : "";
  const type = setting.kind === "number" ? "number" : "text";
  return create("div", { title: hint, className }, title, create("input", { ...shared, type, step: "any" }));
}

function readValue(setting: Setting, text: string, data: FormData): unknown {
  switch (setting.kind) {
    case "switch":
      return setting.whenTicked;
    case "list":
      return text.split(",").map((item) => item.trim());
    case "lines":
      return text.split("\n").flatMap((line) => line.trim() || []);
    case "number":
    case "number-or-text":
      return numberOrText(text);
    default:
      // An empty box reads as zero, which the library refuses by name.
      return setting.kind === "choice" && text === A_NUMBER ? Number(data.get(`${setting.name}-number`)) : text;
  }
}

/** A blank control gives no option, so that the library's default holds. */
export function readSettings(form: HTMLFormElement, settings: readonly Setting[]): Record<string, unknown> {
  const data = new FormData(form);
  return Object.fromEntries(
    settings.flatMap((setting) => {
      const text = String(data.get(setting.name) ?? "");
      const isBlank = (setting.kind === "lines" ? text.trim() : text) === "";
      return isBlank ? [] : [[setting.name, readValue(setting, text, data)]];
    }),
  );
}
