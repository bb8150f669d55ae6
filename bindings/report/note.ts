// The note under the table: how to read it, and what all of its models share.
import type { FitResult } from "../result.js";
import { STAR_NOTE } from "./figures.js";
import type { Row } from "./grid-rows.js";
import { WHY_NO_ERRORS } from "./model-details.js";
import type { Style } from "./table-options.js";

/** Readers look for these in the table, even when every model has the same. */
const ALWAYS_ROWS = ["Observations", "Controls selected"];

/** `levels` are those of the models' intervals, each once. */
export function explanation(results: readonly FitResult[], levels: readonly string[], style: Style): string {
  const intervals = `${levels.length === 1 ? `${levels[0]} ` : ""}confidence intervals in brackets`;
  const under = [style.errors && "standard errors in parentheses", style.intervals && intervals];
  const sentences = [
    under.filter(Boolean).join(", "),
    results.some(({ allControls }) => allControls) &&
      `Errors with all controls${style.errors ? "" : ", in parentheses,"} are cgm`,
    results.some(({ coefficients }) => coefficients) && WHY_NO_ERRORS.slice(0, -1),
    style.stars && STAR_NOTE,
  ];
  return `${sentences.filter(Boolean).join(". ")}.`.replace(/^./, (letter) => letter.toUpperCase());
}

/** Estimates stay in the table, and so does everything about a lone model. */
function isShared([label, ...cells]: Row): boolean {
  return (
    cells.length > 1 &&
    !["", ...ALWAYS_ROWS].includes(label) &&
    cells.every((cell) => typeof cell === "string" && cell === cells[0])
  );
}

/** Takes out the rows that say the same of every model. Rows such as "Clusters: store" gather under their first part. */
export function splitShared(blocks: readonly Row[][]): { own: Row[][]; shared: string } {
  const facts = new Map<string, string[]>();
  for (const [label, text] of blocks.flat().filter(isShared)) {
    const [topic, ...name] = label.split(": ");
    facts.set(topic, [...(facts.get(topic) ?? []), name.length > 0 ? `${name.join(": ")} (${text})` : `${text}`]);
  }
  return {
    own: blocks.map((rows) => rows.filter((row) => !isShared(row))),
    shared: [...facts].map(([topic, texts]) => `${topic}: ${texts.join(", ")}.`).join(" "),
  };
}
