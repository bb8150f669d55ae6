import { grouped } from "../../bindings/errors.js";
import { quoteName } from "../../bindings/formula/tokens.js";
import type { ColumnDescription } from "../../bindings/io/index.js";
import { create } from "./dom.js";
import { checkRow } from "./settings.js";
import { entriesOf, withEntry } from "./term-list.js";

export interface Role {
  name: string;
  label: string;
  hint: string;
  placeholder?: string;
  isSingle?: boolean;
  isRequired?: boolean;
  /** Whether there is no list to tick, as for a condition. */
  isTypedOnly?: boolean;
  /** Whether `.` is offered. */
  takesRest?: boolean;
}

const MOST_SHOWN = 200;
const MOST_LINES = 12;
const WORTH_FILTERING = 20;

/** Terms that can be typed, or ticked in a list of the columns. The text is the only state. */
export class TermField {
  readonly element: HTMLElement;
  readonly role: Role;
  private readonly text: HTMLTextAreaElement;
  private readonly toggle: HTMLButtonElement;
  private readonly filter = create("input", {
    type: "search",
    placeholder: "Find a column",
    ariaLabel: "Find a column",
  });
  private readonly choices = create("div", { className: "choices" });
  private readonly picker = create(
    "div",
    { className: "picker", role: "group", hidden: true },
    this.filter,
    this.choices,
  );
  private columns: readonly ColumnDescription[] = [];

  constructor(role: Role) {
    const { name, label, hint, placeholder = "", isRequired = false } = role;
    const id = `terms-${name}`;
    this.role = role;
    this.text = create("textarea", {
      id,
      rows: 1,
      placeholder,
      required: isRequired,
      spellcheck: false,
      autocapitalize: "off",
    });
    this.toggle = create(
      "button",
      {
        type: "button",
        ariaLabel: `Pick ${label.toLowerCase()}`,
        ariaExpanded: "false",
        hidden: role.isTypedOnly === true,
      },
      "Pick",
    );
    this.picker.ariaLabel = `Columns for ${label.toLowerCase()}`;
    const title = create("label", { htmlFor: id }, `${label} `, create("small", {}, hint));
    this.element = create("div", { className: "terms" }, title, this.text, this.toggle, this.picker);

    this.toggle.addEventListener("click", () => this.setOpen(Boolean(this.picker.hidden)));
    this.filter.addEventListener("input", () => this.listColumns());
    this.text.addEventListener("input", () => this.listColumns());
    // Where the sheet cannot size a box to its text, a long term would be cut off.
    if (!CSS.supports("field-sizing", "content")) this.element.addEventListener("input", () => this.growToFit());
    this.text.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      this.text.form?.requestSubmit();
    });
    this.picker.addEventListener("keydown", (event) => {
      if (event.key !== "Escape" && event.key !== "Enter") return;
      event.preventDefault();
      this.setOpen(false);
      this.toggle.focus();
    });
  }

  get value(): string {
    return this.text.value.trim();
  }

  set value(terms: string) {
    this.text.value = terms;
  }

  setColumns(columns: readonly ColumnDescription[]): void {
    this.columns = columns;
    this.filter.value = "";
    this.filter.hidden = columns.length <= WORTH_FILTERING;
    this.setOpen(false);
  }

  private growToFit(): void {
    this.text.rows = 1;
    while (this.text.scrollHeight > this.text.clientHeight + 1 && this.text.rows < MOST_LINES) this.text.rows++;
  }

  private setOpen(isOpen: boolean): void {
    this.picker.hidden = !isOpen;
    this.toggle.ariaExpanded = String(isOpen);
    this.listColumns();
  }

  private listColumns(): void {
    if (this.picker.hidden) return;
    const sought = this.filter.value.toLowerCase();
    const found = this.columns.filter(({ name }) => name.toLowerCase().includes(sought));
    const ticked = new Set(entriesOf(this.value));
    const rows = found
      .slice(0, MOST_SHOWN)
      .map(({ name, type, distinct }) =>
        this.choice(quoteName(name), ticked, name || "(no name)", `${type}, ${grouped(distinct)} distinct`),
      );
    if (this.role.takesRest) rows.unshift(this.choice(".", ticked, "Every column not used elsewhere"));
    this.choices.replaceChildren(...rows);
    if (found.length > MOST_SHOWN || found.length === 0) {
      const note =
        found.length === 0
          ? "No column has that in its name."
          : `Type above to find the other ${grouped(found.length - MOST_SHOWN)}.`;
      this.choices.append(create("p", { className: "absent" }, note));
    }
  }

  private choice(entry: string, ticked: ReadonlySet<string>, label: string, detail?: string): HTMLElement {
    const { name, isSingle } = this.role;
    const box = create("input", {
      type: isSingle ? "radio" : "checkbox",
      name: `pick-${name}`,
      checked: ticked.has(entry),
    });
    box.addEventListener("input", () => {
      const names = this.columns.map((column) => column.name);
      this.value = isSingle ? entry : withEntry(this.value, entry, box.checked, names);
    });
    return checkRow(box, label, detail);
  }
}
