import { tableMarkup } from "../../bindings/report/html.js";
import { htmlReport } from "../../bindings/report/html-report.js";
import { eachOutcome } from "../../bindings/report/outcomes.js";
import { scrolling } from "../../bindings/report/result-section.js";
import type { TableOptions } from "../../bindings/report/table-options.js";
import type { FitResult } from "../../bindings/result.js";
import { byId, create, render } from "./dom.js";
import { EXPORTS } from "./exports.js";
import type { Fit } from "./fitting.js";
import { commandFor } from "./repeat.js";
import { copyOnClick, download } from "./saving.js";

/** The last fit beside those that were kept, and the ways to take them away. */
export class TablePanel {
  private readonly format = byId<HTMLSelectElement>("format");
  private readonly stars = byId<HTMLInputElement>("stars");
  private readonly uncertainty = byId<HTMLSelectElement>("uncertainty");
  private readonly usesLabels = byId<HTMLInputElement>("variable-labels");
  private readonly keep = byId<HTMLButtonElement>("keep");
  /** The last is the one on show, and the others were kept. */
  private fits: Fit[] = [];
  private keepsLast = false;

  constructor() {
    this.format.append(...Object.entries(EXPORTS).map(([value, { label }]) => new Option(label, value)));
    for (const control of [this.stars, this.uncertainty, this.usesLabels, this.format])
      control.addEventListener("change", () => this.draw());
    this.keep.addEventListener("click", () => {
      this.keepsLast = !this.keepsLast;
      this.draw();
    });
    copyOnClick("copy-table", async () => (await this.written()).join(""));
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

  private get variableLabels(): Record<string, string> {
    return Object.assign({}, ...this.fits.map(({ labels }) => labels));
  }

  private get options(): TableOptions {
    return {
      stars: this.stars.checked,
      uncertainty: this.uncertainty.value as TableOptions["uncertainty"],
      ...(this.usesLabels.checked && { variableLabels: this.variableLabels }),
    };
  }

  private async written(): Promise<BlobPart[]> {
    return EXPORTS[this.format.value].write(this.fits, this.options);
  }

  private async downloadTable(): Promise<void> {
    const format = this.format.value;
    // A bare table has nowhere else to say that it is UTF-8.
    download(EXPORTS[format].file, new Blob([format === "html" ? "\uFEFF" : "", ...(await this.written())]));
  }

  private async downloadReport(): Promise<void> {
    const plots = this.fits.map((fit) => fit.plots);
    const commands = this.fits.map(({ source, model }) => commandFor(source.file.name, source.options, model));
    download("report.html", await htmlReport(this.results, { ...this.options, plots, command: commands.join("\n") }));
  }

  private draw(): void {
    for (const option of this.format.options) option.disabled = EXPORTS[option.value].isOffered?.(this.fits) === false;
    if (this.format.selectedOptions[0].disabled) this.format.selectedIndex = 0;
    byId<HTMLButtonElement>("copy-table").disabled = EXPORTS[this.format.value].isBinary === true;
    byId("labels-choice").hidden = Object.keys(this.variableLabels).length === 0;
    render("table", scrolling("Table", tableMarkup(this.results, this.options)));
    this.keep.ariaPressed = String(this.keepsLast);
    let column = 0;
    const removers = this.fits.slice(0, -1).map(({ result }, at) => {
      const columns = eachOutcome(result).map(() => `(${++column})`);
      const onclick = (): void => {
        this.fits.splice(at, 1);
        this.draw();
        this.keep.focus();
      };
      return create("button", { type: "button", className: "link", onclick }, `Remove ${columns.join(" ")}`);
    });
    byId("kept").replaceChildren(...removers);
  }
}
