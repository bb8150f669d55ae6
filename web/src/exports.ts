// What the page can give to take away, by its name in the menu.
import { formatDocx } from "../../bindings/report/docx.js";
import { periodFactors } from "../../bindings/report/effect-series.js";
import { TABLE_FORMATS, type TableFormat } from "../../bindings/report/formats.js";
import { savedRowPieces } from "../../bindings/report/saved-rows.js";
import { coefficientPlot, eventStudyPlot } from "../../bindings/report/svg.js";
import type { TableOptions } from "../../bindings/report/table-options.js";
import type { FitResult } from "../../bindings/result.js";
import type { Fit } from "./fitting.js";

export const SAVED_ROWS_FILE = "fitted.csv";

export interface Export {
  label: string;
  file: string;
  /** The file's parts. `fits` are those kept, and last the one on show. */
  write(fits: readonly Fit[], options: TableOptions): BlobPart[] | Promise<BlobPart[]>;
  /** Whether it is no text, and so cannot be copied. */
  isBinary?: boolean;
  isOffered?(fits: readonly Fit[]): boolean;
}

const resultsOf = (fits: readonly Fit[]): FitResult[] => fits.map(({ result }) => result);
const lastOf = (fits: readonly Fit[]): Fit => fits[fits.length - 1];

function table(format: TableFormat, label: string, file: string): Export {
  return { label, file, write: (fits, options) => [TABLE_FORMATS[format](resultsOf(fits), options)] };
}

export const EXPORTS: Record<string, Export> = {
  latex: table("latex", "LaTeX", "table.tex"),
  docx: {
    label: "Word",
    file: "table.docx",
    isBinary: true,
    write: async (fits, options) => [await formatDocx(resultsOf(fits), options)],
  },
  markdown: table("markdown", "Markdown", "table.md"),
  html: table("html", "HTML", "table.html"),
  csv: table("csv", "Tidy CSV", "table.csv"),
  text: table("text", "Plain text", "table.txt"),
  coefficients: {
    label: "Coefficient plot (SVG)",
    file: "coefficients.svg",
    write: async (fits, { variableLabels }) => [await coefficientPlot(resultsOf(fits), { variableLabels })],
  },
  "event-study": {
    label: "Event-study plot (SVG)",
    file: "event-study.svg",
    write: async (fits, { variableLabels }) => [await eventStudyPlot(resultsOf(fits), { variableLabels })],
    isOffered: (fits) => fits.every(({ result }) => periodFactors(result, true).length > 0),
  },
  json: {
    label: "JSON of the last fit",
    file: "result.json",
    write: (fits) => [`${JSON.stringify(lastOf(fits).result, null, 2)}\n`],
  },
};

/** What `--save` writes. */
export function savedRows(rows: FitResult): Blob {
  return new Blob([...savedRowPieces(rows)]);
}
