import { MODEL_OPTIONS, OPTION_NAMES } from "../../bindings/api/option-table.js";
import type { Model } from "../../bindings/index.js";
import type { ColumnDescription } from "../../bindings/io/index.js";
import { byId, create } from "./dom.js";
import { ROLES, SETTINGS, sectionOf } from "./option-fields.js";
import { checkRow, readSettings, settingField } from "./settings.js";
import { TermField } from "./term-field.js";
import { entriesOf } from "./term-list.js";

/** Terms by role, and whether the controls are crossed with each other. */
export interface Preset {
  terms: Record<string, string>;
  hasPairs: boolean;
}

export class ModelForm {
  private readonly form = byId<HTMLFormElement>("model");
  private readonly fields = ROLES.map((role) => new TermField(role));
  private readonly pairs = create("input", { type: "checkbox" });
  private names: readonly string[] = [];

  constructor(onChange: () => void, onSubmit: () => void) {
    const elements = new Map([
      ...this.fields.map(({ role, element }) => [role.name, element] as const),
      ...SETTINGS.map((setting) => [setting.name, settingField(setting)] as const),
    ]);
    elements.get("controls")?.append(checkRow(this.pairs, "and their pairwise interactions"));
    for (const name of OPTION_NAMES) byId(sectionOf(MODEL_OPTIONS[name])).append(elements.get(name) ?? "");
    this.form.addEventListener("input", onChange);
    // A browser cannot point at a fault inside a closed section.
    this.form.addEventListener(
      "invalid",
      ({ target }) => (target as Element).closest("details")?.setAttribute("open", ""),
      true,
    );
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      onSubmit();
    });
  }

  setEnabled(isEnabled: boolean): void {
    for (const id of ["model-fields", "fit"]) byId(id).toggleAttribute("disabled", !isEnabled);
  }

  /** What was typed stays, if the new table has every column of the last. */
  open(columns: readonly ColumnDescription[], preset?: Preset): void {
    const names = new Set(columns.map(({ name }) => name));
    if (preset || !this.names.every((name) => names.has(name))) this.form.reset();
    this.names = [...names];
    for (const field of this.fields) field.setColumns(columns);
    this.setEnabled(true);
    if (!preset) return;
    for (const field of this.fields) field.value = preset.terms[field.role.name] ?? "";
    this.pairs.checked = preset.hasPairs;
  }

  read(): Model {
    const terms = Object.fromEntries(
      this.fields.filter(({ value }) => value !== "").map(({ role, value }) => [role.name, value]),
    );
    if (this.pairs.checked && terms.controls) terms.controls = `(${terms.controls})^2`;
    // A column's own name may hold a comma.
    const outcomes = this.names.includes(terms.y) ? [] : entriesOf(terms.y ?? "", ",");
    return {
      ...terms,
      ...(outcomes.length > 1 && { y: outcomes }),
      ...readSettings(this.form, SETTINGS),
    } as unknown as Model;
  }
}
