import { formatHtml } from "./html.js";
import { formatLatex } from "./latex.js";
import { formatMarkdown } from "./markdown.js";
import type { Results } from "./models.js";
import { formatPlain } from "./plain.js";
import type { TableOptions } from "./table-options.js";
import { formatCsv } from "./tidy.js";

/** Every way to write a table, by its name in the command. */
export const TABLE_FORMATS = {
  text: formatPlain,
  markdown: formatMarkdown,
  latex: formatLatex,
  html: formatHtml,
  csv: (results, options) => formatCsv(results, { labels: options?.labels }),
} satisfies Record<string, (results: Results, options?: TableOptions) => string>;

export type TableFormat = keyof typeof TABLE_FORMATS;
