// The side-by-side table, before it is written in any one format.
import { checkedNumber, flag, requireKnownKeys } from "../checks.js";
import { UsageError } from "../errors.js";
import { STAR_NOTE } from "./figures.js";
import {
  type Cell,
  distinct,
  effectRows,
  methodRows,
  type Row,
  reliabilityRows,
  type Style,
  sampleRows,
  testRows,
} from "./grid-rows.js";
import { type LabelOptions, labelled, optionalText, type Results } from "./models.js";
import { formatLevel } from "./numbers.js";
import { isRecord } from "./shape.js";

export interface TableOptions extends LabelOptions {
  caption?: string;
  /** Of estimates, errors and intervals. Default: three, or what shows two digits of each standard error. */
  decimals?: number;
  /** Whether to mark p-values under 0.1, 0.05 and 0.01. Default false. */
  stars?: boolean;
  /** Names to print for outcomes, treatments, clusters and absorbed effects. */
  rename?: Readonly<Record<string, string>>;
}

export const TABLE_OPTIONS = ["labels", "caption", "decimals", "stars", "rename"] as const;

export interface Grid {
  caption?: string;
  head: Row[];
  /** Rules go between these. */
  blocks: Row[][];
  note: string;
}

export function cellText(cell: Cell): string {
  return typeof cell === "string" ? cell : cell.figure;
}

function checkedStyle({ decimals, stars = false, rename = {} }: TableOptions): Style {
  if (!isRecord(rename)) throw new UsageError("bad-option", "rename must be an object of old names and new ones.");
  const names = new Map(Object.entries(rename).map(([old, name]) => [old, optionalText(`The name for ${old}`, name)]));
  const isCount = (count: number): boolean => Number.isInteger(count) && count >= 0 && count <= 20;
  if (decimals !== undefined) checkedNumber("decimals", decimals, "a whole number from 0 to 20", isCount);
  return { decimals, stars: flag("stars", stars), nameOf: (name) => names.get(name) ?? name };
}

/** Throws a `UsageError` if the options are wrong whatever the results. */
export function checkTableOptions(options: TableOptions): void {
  requireKnownKeys("option", options, TABLE_OPTIONS);
  optionalText("caption", options.caption);
  checkedStyle(options);
}

export function resultGrid(given: Results, options: TableOptions = {}): Grid {
  checkTableOptions(options);
  const style = checkedStyle(options);
  const models = labelled(given, options.labels);
  const results = models.map(({ result }) => result);
  const levels = distinct(results.map(({ settings }) => formatLevel(settings.level)));
  const intervals = levels.length === 1 ? `${levels[0]} confidence intervals` : "confidence intervals";
  const outcomes: Row = ["", ...results.map(({ outcome }) => style.nameOf(outcome))];
  const aside = results.some(({ allControls }) => allControls) ? " Errors with all controls are cgm." : "";
  const isHeaded = results.length > 1 || options.labels !== undefined;
  return {
    caption: options.caption,
    head: isHeaded ? [["", ...models.map(({ label }) => label)], outcomes] : [outcomes],
    blocks: [
      effectRows(results, style),
      testRows(results, style),
      sampleRows(results, style),
      reliabilityRows(results, style),
      methodRows(results, levels.length > 1),
    ].filter((rows) => rows.length > 0),
    note: `Standard errors in parentheses, ${intervals} in brackets.${aside}${style.stars ? ` ${STAR_NOTE}.` : ""}`,
  };
}
