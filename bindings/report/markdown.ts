import { printable } from "./columns.js";
import { resultGrid } from "./grid.js";
import type { Cell, Row } from "./grid-rows.js";
import type { Results } from "./models.js";
import type { TableOptions } from "./table-options.js";

/** Not every dialect takes a backslash before these. */
const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

/** Covers GitHub's Markdown and Pandoc's, where `$`, `^`, `~` and `@` are markup too. */
function escapeText(text: string): string {
  return printable(text).replace(/[&<>\\`*_[\]|~$^@#]|:(?=\/\/)|(?<=www)\./g, (mark) => ENTITIES[mark] ?? `\\${mark}`);
}

function writeCell(cell: Cell): string {
  return typeof cell === "string" ? escapeText(cell) : cell.figure.replace(/[*<]/g, escapeText);
}

/** A pipe table. */
export function formatMarkdown(results: Results, options?: TableOptions): string {
  const { caption, outcomes, labels, blocks, note } = resultGrid(results, options);
  // A cell cannot span columns here, so an outcome that all share stands in the corner.
  const isShared = outcomes.length > 1 && outcomes.every((outcome) => outcome === outcomes[0]);
  const head: Row[] = labels ? [[isShared ? outcomes[0] : "", ...labels]] : [];
  if (!isShared) head.push(["", ...outcomes]);
  const rows = [head, ...blocks].flat().map((row) => row.map(writeCell));
  const widths = rows[0].map((_, at) => Math.max(3, ...rows.map((row) => row[at].length)));
  const line = (cells: string[]): string => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(" | ")} |`;
  const rule = widths.map((width, at) => (at === 0 ? ":".padEnd(width, "-") : `:${"-".repeat(width - 2)}:`));
  const table = [rows[0], rule, ...rows.slice(1)].map(line).join("\n");
  const title = caption?.trim() ? [`**${escapeText(caption).trim()}**`] : [];
  return `${[...title, table, escapeText(note)].join("\n\n")}\n`;
}
