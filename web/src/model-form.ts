import { DEPENDENCES } from "../../bindings/dependence/table.js";
import type { Model } from "../../bindings/index.js";
import type { ColumnDescription } from "../../bindings/io/index.js";
import { DEFAULT_PENALTY, PENALTIES } from "../../bindings/penalty/table.js";
import { VARIANCES } from "../../bindings/variance/table.js";
import { byId, create } from "./dom.js";
import { checkRow, readSettings, type Setting, settingField } from "./settings.js";
import { type Role, TermField } from "./term-field.js";

const MAIN_ROLES: Role[] = [
  { name: "y", label: "Outcome", hint: "a column, or a term such as log(a)", isSingle: true, isRequired: true },
  { name: "d", label: "Treatment", hint: "one or several", isRequired: true },
  { name: "cluster", label: DEPENDENCES.cluster.label, hint: DEPENDENCES.cluster.description, placeholder: "none" },
  {
    name: "controls",
    label: "Controls",
    hint: "to choose among; a dot is all the rest",
    placeholder: "none",
    takesRest: true,
  },
  { name: "absorb", label: "Absorbed effects", hint: "such as those of firm or year", placeholder: "none" },
];

const MORE_ROLES: Role[] = [
  { name: "keep", label: "Always in", hint: "controls that no lasso may drop", placeholder: "none" },
  { name: "weights", label: "Weights", hint: "sampling weights", placeholder: "none", isSingle: true },
  { name: "instruments", label: "Instruments", hint: "for one treatment", placeholder: "none" },
];

/** The first entry leaves the choice to the library. Its default variance gives way with many absorbed levels. */
function menu(table: Record<string, { description: string }>, first: string): Record<string, string> {
  const others = Object.entries(table).filter(([name]) => name !== first);
  return {
    "": first,
    ...Object.fromEntries(others.map(([name, { description }]) => [name, `${name}: ${description}`])),
  };
}

const METHOD: Setting[] = [
  { name: "penalty", label: "Penalty", kind: "choice", choices: menu(PENALTIES, DEFAULT_PENALTY) },
  { name: "variance", label: "Variance", kind: "choice", choices: menu(VARIANCES, "default") },
  { name: "level", label: "Level", kind: "number", placeholder: "0.95" },
  { name: "seed", label: "Seed", kind: "number", placeholder: "1" },
  { name: "crossFit", label: "Cross-fitting folds", kind: "number", placeholder: "none" },
  { name: "base", label: "Base level", kind: "text", placeholder: "the first" },
  { name: "selectInstruments", label: "Select among the instruments", kind: "switch", whenTicked: true },
];

/** Terms by role, and whether the controls are crossed with each other. */
export interface Preset {
  terms: Record<string, string>;
  hasPairs: boolean;
}

export class ModelForm {
  private readonly form = byId<HTMLFormElement>("model");
  private readonly fields = [...MAIN_ROLES, ...MORE_ROLES].map((role) => new TermField(role));
  private readonly pairs = create("input", { type: "checkbox" });
  private names: readonly string[] = [];

  constructor(onChange: () => void, onSubmit: () => void) {
    for (const { role, element } of this.fields) {
      byId(MAIN_ROLES.includes(role) ? "main-terms" : "more-terms").append(element);
      if (role.name === "controls") element.append(checkRow(this.pairs, "and their pairwise interactions"));
    }
    byId("method").append(...METHOD.map(settingField));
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
    return { ...terms, ...readSettings(this.form, METHOD) } as unknown as Model;
  }
}
