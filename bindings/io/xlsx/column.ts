// What a column of a sheet holds: dates, times, or cells that follow the rules of text files.
import { cached } from "../../arrays.js";
import { type Column, dateLabel, readLabels } from "../../table/column.js";
import { interpretColumn, isMissingText } from "../cells/interpret.js";
import type { FileMark } from "../cells/numerals.js";
import type { RawColumn } from "../cells/raw-column.js";
import { theOption } from "../options.js";
import { missingNumbers } from "../overrides.js";
import type { Reading } from "../reading.js";
import type { SheetCell } from "./sheet.js";
import { Duration, fromIso } from "./times.js";

/** Nothing if the column has a fault, which `reading` then holds. */
export function sheetColumn(name: string, cells: SheetCell[], mark: FileMark, reading: Reading): Column | undefined {
  const { options } = reading;
  const first = cells.find((cell) => typeof cell === "object");
  if (!first || options.text?.includes(name)) return interpretColumn(name, rawColumn(cells), mark, reading);
  const codes = missingNumbers(options);
  const times = cells.map((cell) => {
    if (typeof cell === "number") return codes.has(cell) ? undefined : cell;
    if (typeof cell === "string") return isMissingText(cell, options) ? undefined : (fromIso(cell) ?? cell);
    return options.missing?.includes(textOf(cell)) ? undefined : cell;
  });
  const kind = first instanceof Date ? Date : Duration;
  const stray = times.findIndex((cell) => cell !== undefined && !(cell instanceof kind));
  if (stray < 0) return kind === Date ? readLabels(name, times as Date[]) : hoursColumn(name, times, reading);
  const lead = times.reduce((sum: number, cell) => sum + (cell === undefined ? 0 : cell instanceof kind ? 1 : -1), 0);
  if (lead < 0) return interpretColumn(name, rawColumn(cells), mark, reading);
  reading.columnFault(
    name,
    "not-numeric",
    `Column "${name}" holds ${kind === Date ? "dates" : "times"}, but row ${stray + 1} has "${textOf(cells[stray])}". Correct that cell, list it in ${theOption("missing")}, or name the column in ${theOption("text")}.`,
  );
  return undefined;
}

function hoursColumn(name: string, times: readonly SheetCell[], reading: Reading): Column {
  const hours = times.map((time) => (time as Duration | undefined)?.hours);
  const factor = readLabels(name, hours);
  const levels = Array.from(factor.values ?? [], (value) => String(Duration.ofHours(value)));
  reading.warn("times-as-hours", `Column "${name}" holds times or durations, and was read in hours: 1:30 is 1.5.`);
  return { ...factor, levels };
}

export function textOf(cell: SheetCell): string {
  if (typeof cell === "boolean") return cell ? "TRUE" : "FALSE";
  return cell instanceof Date ? dateLabel(cell) : String(cell ?? "");
}

function rawColumn(column: readonly SheetCell[]): RawColumn {
  const cells: (string | number)[] = [];
  const known = new Map<string | number, number>();
  const codes = Int32Array.from(column, (given) => {
    const cell = typeof given === "number" ? given : textOf(given);
    return cached(known, cell, () => cells.push(cell) - 1);
  });
  return { cells, codes, textOf: (at) => String(cells[at]), spell: String, usesMark: false, isQuoted: () => false };
}
