/** Control characters in a name could move a terminal's cursor, or break a line. */
export function printable(text: string): string {
  return text.replace(/[^ -~\u00a0-\uffff]/g, " ");
}

/** Rows of cells as aligned lines: the first `left` columns flush left, the rest flush right. */
export function alignColumns(rows: readonly (readonly string[])[], left = 1): string[] {
  const widths: number[] = [];
  for (const row of rows) for (const [at, cell] of row.entries()) widths[at] = Math.max(widths[at] ?? 0, cell.length);
  return rows.map((row) =>
    row
      .map((cell, at) => (at < left ? printable(cell).padEnd(widths[at]) : printable(cell).padStart(widths[at])))
      .join("  ")
      .trimEnd(),
  );
}
