import { counted, grouped } from "../../bindings/errors.js";
import type { ColumnDescription, FileFormat } from "../../bindings/io/index.js";
import { html, type Markup } from "../../bindings/report/markup.js";
import { scrolling } from "../../bindings/report/result-section.js";
import { byId, create, render } from "./dom.js";
import { readSettings, type Setting, settingField } from "./settings.js";
import type { Source, Survey } from "./task-worker.js";

const MOST_LISTED = 500;

const FORMATS: Record<FileFormat, string> = {
  delimited: "delimited text",
  stata: "Stata",
  r: "R",
  spss: "SPSS",
  parquet: "Parquet",
  arrow: "Arrow",
  xlsx: "Excel",
};

const READING: Setting[] = [
  {
    name: "delimiter",
    label: "Delimiter",
    kind: "choice",
    choices: { "": "guess", ",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", " ": "space" },
  },
  { name: "decimal", label: "Decimal mark", kind: "choice", choices: { "": "guess", ".": "point", ",": "comma" } },
  { name: "encoding", label: "Encoding", kind: "text", placeholder: "guess" },
  { name: "skip", label: "Lines to skip", kind: "number", placeholder: "guess" },
  { name: "missing", label: "Missing values", kind: "list", placeholder: "the usual" },
  { name: "text", label: "Columns of text", kind: "list", placeholder: "guess" },
  { name: "sheet", label: "Sheet", kind: "text", placeholder: "the first" },
  { name: "quotes", label: "Read double quotes as plain text", kind: "switch", whenTicked: false },
];

/** Where a file comes in, and what was found in it. */
export class DataPanel {
  private readonly reading = byId<HTMLFormElement>("reading-form");
  private readonly onSource: (source: Source) => void;
  private file?: File;

  constructor(onSource: (source: Source) => void) {
    this.onSource = onSource;
    this.reading.append(...READING.map(settingField), create("button", {}, "Read again"));
    this.reading.addEventListener("submit", (event) => {
      event.preventDefault();
      this.announce();
    });
    const input = byId<HTMLInputElement>("file");
    byId("choose").addEventListener("click", () => input.click());
    input.addEventListener("change", () => {
      if (input.files?.[0]) this.open(input.files[0]);
      // Otherwise the same file, once mended, could not be chosen again.
      input.value = "";
    });
    this.acceptDrops();
  }

  open(file: File): void {
    this.file = file;
    this.reading.reset();
    byId("reading").hidden = false;
    this.announce();
  }

  show(file: File, { rows, names, format, dialect, columns, warnings }: Survey): void {
    const sheet = dialect.sheet !== undefined && `, sheet ${dialect.sheet}`;
    const size = `${counted(rows, "row")}, ${counted(names.length, "column")}`;
    render("file-summary", html`${file.name}<small>${size} · ${FORMATS[format]}${sheet}</small>`);
    const notes = warnings.map(({ message }) => html`<li>${message}</li>`);
    render(
      "file-details",
      html`${notes.length > 0 && html`<div class="warnings"><ul>${notes}</ul></div>`}
<details><summary>Columns</summary>${columnTable(columns)}</details>`,
    );
  }

  private announce(): void {
    if (!this.file) return;
    render("file-summary", html`${this.file.name}<small>not read</small>`);
    render("file-details", html``);
    this.onSource({ file: this.file, options: readSettings(this.reading, READING) });
  }

  /** Anywhere on the page, since a browser would leave the page for a file that missed the box. */
  private acceptDrops(): void {
    const { classList } = byId("drop");
    document.addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      classList.add("over");
    });
    document.addEventListener("dragleave", () => classList.remove("over"));
    document.addEventListener("drop", (event) => {
      classList.remove("over");
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      this.open(file);
    });
  }
}

function columnTable(columns: readonly ColumnDescription[]): Markup {
  const rows = columns
    .slice(0, MOST_LISTED)
    .map(
      ({ name, type, missing, examples, fault }) =>
        html`<tr><th scope="row">${name}</th><td>${type}</td><td>${grouped(missing)}</td><td>${fault ?? examples.join(", ")}</td></tr>`,
    );
  const head = ["Name", "Type", "Missing", "Examples"].map((label) => html`<th scope="col">${label}</th>`);
  const rest =
    columns.length > MOST_LISTED && html`<p class="absent">and ${grouped(columns.length - MOST_LISTED)} more</p>`;
  return html`${scrolling("Columns", html`<table class="columns"><thead><tr>${head}</tr></thead><tbody>${rows}</tbody></table>`)}${rest}`;
}
