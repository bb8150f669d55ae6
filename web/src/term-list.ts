// The text of a field as a sum of entries, which ticking a column adds to and takes from.

/** Splits at those of the `separators` that are outside brackets and quotes. */
export function entriesOf(text: string, separators = "+,"): string[] {
  const entries = [""];
  let depth = 0;
  for (const [token] of text.matchAll(/`(?:\\.|[^`\\])*`|"[^"]*"|'[^']*'|./gsu)) {
    if (token === "(") depth++;
    if (token === ")") depth--;
    if (depth <= 0 && separators.includes(token)) entries.push("");
    else entries[entries.length - 1] += token;
  }
  return entries.map((entry) => entry.trim()).filter((entry) => entry !== "");
}

export function withEntry(text: string, entry: string, isIn: boolean, columns: readonly string[]): string {
  const entries = [...entriesOf(text).filter((other) => other !== entry), ...(isIn ? [entry] : [])];
  let plus = " + ";
  // Terms that spell a column's exact name, such as "a + b", would mean that column.
  while (entries.length > 1 && columns.includes(entries.join(plus))) plus += " ";
  return entries.join(plus);
}
