import { choice, flag, requireKnownKeys, wholeNumber } from "../checks.js";
import { UsageError } from "../errors.js";

export const FILE_FORMATS = ["delimited", "stata", "r", "spss", "parquet", "arrow", "xlsx"] as const;
export type FileFormat = (typeof FILE_FORMATS)[number];

export type DecimalMark = "." | ",";

/** Every guess has an option that overrides it. */
export interface ReadOptions {
  /** What messages call the file. */
  name?: string;
  /** The columns to read, or a function from the file's names to those. Default all. */
  columns?: readonly string[] | ((names: string[]) => readonly string[]);
  format?: FileFormat;
  /** One ASCII character. */
  delimiter?: string;
  decimal?: DecimalMark;
  /** A label that `TextDecoder` knows, such as `windows-1250`. */
  encoding?: string;
  /** The number of lines, or rows of a sheet, above the header. */
  skip?: number;
  /** Whether a double quote opens a quoted field. Default true. */
  quotes?: boolean;
  /** What stands for a missing value, in place of the usual list. An empty cell always does. */
  missing?: readonly string[];
  /** Columns to keep as text, exactly as written. */
  text?: readonly string[];
  /** A workbook's sheet or an R workspace's data frame, by name or counted from 1. */
  sheet?: string | number;
}

export const GUESS_OPTIONS = [
  "delimiter",
  "decimal",
  "encoding",
  "skip",
  "quotes",
  "missing",
  "text",
  "sheet",
] as const;

export function checkReadOptions(options: ReadOptions): void {
  requireKnownKeys("option", options, ["name", "columns", "format", ...GUESS_OPTIONS]);
  const { columns, format, delimiter, decimal, encoding, skip, quotes, missing, text, sheet } = options;
  if (columns !== undefined && typeof columns !== "function") requireTexts("columns", columns);
  if (format !== undefined) choice("format", format, FILE_FORMATS);
  if (delimiter !== undefined && !(typeof delimiter === "string" && /^[\t !#-~]$/.test(delimiter))) {
    throw new UsageError("bad-option", `delimiter must be one ASCII character other than a quote, not "${delimiter}".`);
  }
  if (decimal !== undefined && decimal !== "." && decimal !== ",")
    throw new UsageError("bad-option", `decimal is "." or ",", not "${decimal}".`);
  if (encoding !== undefined) requireEncoding(encoding);
  if (skip !== undefined) wholeNumber("skip", skip, 0);
  if (quotes !== undefined) flag("quotes", quotes);
  if (missing !== undefined) requireTexts("missing", missing);
  if (text !== undefined) requireTexts("text", text);
  if (sheet !== undefined && typeof sheet !== "string") wholeNumber("sheet", sheet, 1);
}

export function requireTexts(option: string, list: unknown): void {
  if (Array.isArray(list) && list.every((entry) => typeof entry === "string")) return;
  throw new UsageError("bad-option", `${option} must be a list of texts.`);
}

function requireEncoding(label: string): void {
  try {
    new TextDecoder(label);
  } catch {
    throw new UsageError("bad-option", `There is no encoding "${label}". Try utf-8, utf-16le or windows-1252.`);
  }
}

/** An option as both the library and the command spell it. */
export function theOption(name: (typeof GUESS_OPTIONS)[number]): string {
  return `the option ${name} (--${name === "quotes" ? "no-quotes" : name})`;
}
