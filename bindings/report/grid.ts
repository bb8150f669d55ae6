// The side-by-side table, before it is written in any one format.
import { coefficientRows, hypothesisRows, rSquaredRows } from "./detail-rows.js";
import {
  type Cell,
  distinct,
  effectRows,
  methodRows,
  type Row,
  reliabilityRows,
  sampleRows,
  testRows,
} from "./grid-rows.js";
import { labelled, type Results } from "./models.js";
import { explanation, splitShared } from "./note.js";
import { formatLevel } from "./numbers.js";
import { checkTableOptions, type TableOptions } from "./table-options.js";

export interface Grid {
  caption?: string;
  /** One for each column. */
  outcomes: string[];
  /** The columns' headings. A lone result has none unless it is given one. */
  labels?: string[];
  /** Rules go between these. */
  blocks: Row[][];
  note: string;
}

/** A heading over `count` columns, from the column `first`. */
export interface Span {
  text: string;
  first: number;
  count: number;
}

export function cellText(cell: Cell): string {
  return typeof cell === "string" ? cell : cell.figure;
}

/** Neighbours with the same outcome share one heading. */
export function outcomeSpans({ outcomes }: Pick<Grid, "outcomes">): Span[] {
  const starts = outcomes.flatMap((outcome, at) => (outcome === outcomes[at - 1] ? [] : [at]));
  return starts.map((first, at) => ({
    text: outcomes[first],
    first,
    count: (starts[at + 1] ?? outcomes.length) - first,
  }));
}

export function resultGrid(given: Results, options: TableOptions = {}): Grid {
  const style = checkTableOptions(options);
  const models = labelled(given, options.labels);
  const results = models.map(({ result }) => result);
  const levels = distinct(results.map(({ settings }) => formatLevel(settings.level)));
  const { own, shared } = splitShared([
    [...sampleRows(results, style), ...rSquaredRows(results)],
    reliabilityRows(results, style),
    methodRows(results, levels.length > 1),
  ]);
  return {
    caption: options.caption,
    outcomes: results.map(({ outcome }) => style.nameOf(outcome)),
    labels: results.length > 1 || options.labels ? models.map(({ label }) => label) : undefined,
    blocks: [
      effectRows(results, style),
      coefficientRows(results, style),
      hypothesisRows(results, style),
      testRows(results, style),
      ...own,
    ].filter((rows) => rows.length > 0),
    note: [explanation(results, levels, style), shared].filter(Boolean).join(" "),
  };
}
