import { checkedNumber, choice, flag, requireKnownKeys } from "../checks.js";
import { type LabelOptions, optionalText } from "./models.js";
import { type NameOptions, namer } from "./names.js";

export const UNCERTAINTIES = ["both", "errors", "intervals"] as const;

export interface TableOptions extends LabelOptions, NameOptions {
  caption?: string;
  /** Of estimates, errors and intervals. Default: three, or what shows two digits of each standard error. */
  decimals?: number;
  /** Whether to mark p-values under 0.1, 0.05 and 0.01. Default false. */
  stars?: boolean;
  /** What stands under an estimate: its standard error, its interval, or both. Default `both`. */
  uncertainty?: (typeof UNCERTAINTIES)[number];
  /** The width that a table for LaTeX or Word must fit, in points. Default: an article's 345, and 450 for Word. */
  textWidth?: number;
}

export const TABLE_OPTIONS = [
  "labels",
  "caption",
  "decimals",
  "stars",
  "uncertainty",
  "textWidth",
  "rename",
  "variableLabels",
] as const;

export interface Style {
  decimals?: number;
  stars: boolean;
  errors: boolean;
  intervals: boolean;
  nameOf(name: string): string;
}

/** Throws a `UsageError` if the options are wrong whatever the results. */
export function checkTableOptions(options: TableOptions): Style {
  requireKnownKeys("option", options, TABLE_OPTIONS);
  const { caption, decimals, stars = false, textWidth } = options;
  optionalText("caption", caption);
  const isCount = (count: number): boolean => Number.isInteger(count) && count >= 0 && count <= 20;
  if (decimals !== undefined) checkedNumber("decimals", decimals, "a whole number from 0 to 20", isCount);
  if (textWidth !== undefined) checkedNumber("textWidth", textWidth, "150 points or more", (width) => width >= 150);
  const shown = choice("uncertainty", options.uncertainty ?? "both", UNCERTAINTIES);
  return {
    decimals,
    stars: flag("stars", stars),
    errors: shown !== "intervals",
    intervals: shown !== "errors",
    nameOf: namer(options),
  };
}
