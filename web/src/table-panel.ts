import { TABLE_FORMATS, type TableFormat } from "../../bindings/report/formats.js";
import { tableMarkup } from "../../bindings/report/html.js";
import { htmlReport } from "../../bindings/report/html-report.js";
import { scrolling } from "../../bindings/report/result-section.js";
import type { TableOptions } from "../../bindings/report/table-options.js";
import type { FitResult } from "../../bindings/result.js";
import { byId, create, render } from "./dom.js";
import type { Fit } from "./fitting.js";
import { commandFor } from "./repeat.js";
import { copyOnClick, download } from "./saving.js";

type Format = TableFormat | "json";

const FORMATS: Record<Format, { label: string; file: string }> = {
  latex: { label: "LaTeX", file: "table.tex" },
  markdown: { label: "Markdown", file: "table.md" },
  html: { label: "HTML", file: "table.html" },
  csv: { label: "Tidy CSV", file: "table.csv" },
  text: { label: "Plain text", file: "table.txt" },
  json: { label: "JSON of the last fit", file: "result.json" },
};

/** The last fit beside those that were kept, and the ways to take them away. */
export class TablePanel {
  private readonly format = byId<HTMLSelectElement>("format");
  private readonly stars = byId<HTMLInputElement>("stars");
  private readonly keep = byId<HTMLButtonElement>("keep");
  /** The last is the one on show, and the others were kept. */
  private fits: Fit[] = [];
  private keepsLast = false;

  constructor() {
    this.format.append(...Object.entries(FORMATS).map(([value, { label }]) => new Option(label, value)));
    this.stars.addEventListener("change", () => this.draw());
    this.keep.addEventListener("click", () => {
      this.keepsLast = !this.keepsLast;
      this.draw();
    });
    copyOnClick("copy-table", () => this.written());
    byId("download-table").addEventListener("click", () => this.downloadTable());
    byId("download-report").addEventListener("click", () => this.downloadReport());
  }

  add(fit: Fit): void {
    this.fits = [...(this.keepsLast ? this.fits : this.fits.slice(0, -1)), fit];
    this.keepsLast = false;
    this.draw();
  }

  private get results(): FitResult[] {
    return this.fits.map(({ result }) => result);
  }

  private get options(): TableOptions {
    return { stars: this.stars.checked };
  }

  private written(): string {
    const format = this.format.value as Format;
    if (format === "json") return `${JSON.stringify(this.results.at(-1), null, 2)}\n`;
    return TABLE_FORMATS[format](this.results, this.options);
  }

  private downloadTable(): void {
    const format = this.format.value as Format;
    // A bare table has nowhere else to say that it is UTF-8.
    download(FORMATS[format].file, `${format === "html" ? "\uFEFF" : ""}${this.written()}`);
  }

  private async downloadReport(): Promise<void> {
    const plots = this.fits.map((fit) => fit.plots);
    const commands = this.fits.map(({ source, model }) => commandFor(source.file.name, source.options, model));
    download("report.html", await htmlReport(this.results, { ...this.options, plots, command: commands.join("\n") }));
  }

  private draw(): void {
    render("table", scrolling("Table", tableMarkup(this.results, this.options)));
    this.keep.ariaPressed = String(this.keepsLast);
    const removers = this.fits.slice(0, -1).map((_, at) => {
      const onclick = (): void => {
        this.fits.splice(at, 1);
        this.draw();
        this.keep.focus();
      };
      return create("button", { type: "button", className: "link", onclick }, `Remove (${at + 1})`);
    });
    byId("kept").replaceChildren(...removers);
  }
}
