// Dates in columns. Text and typed dates are read from their ISO 8601 labels, and plain numbers by their calendar.
import { type Calendar, calendarOf } from "./calendar.js";
import { type Column, type Factor, isFactor } from "./column.js";

export const DAY = 86_400_000;
const ISO = /^(\d{4})-(\d\d?)(?:-(\d\d?)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|[+-]\d\d:\d\d)?)?)?$/;

/** Days since 1970, or NaN if the text is no date. A month is its first day, and a time with no zone is in UTC. */
export function daysOf(text: string): number {
  const [, year, month, day = "1", time = "00:00", zone = "Z"] = ISO.exec(String(text).trim()) ?? [];
  if (year === undefined) return Number.NaN;
  const date = `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`;
  // JavaScript would turn 30 February into March.
  if (new Date(date).getUTCDate() !== Number(day)) return Number.NaN;
  return Date.parse(`${date}T${time}${zone}`) / DAY;
}

export function holdsDates(column: Column): boolean {
  if (!isFactor(column)) return calendarOf(column) !== undefined;
  return column.levels.some((level) => !Number.isNaN(daysOf(level)));
}

/** Days since 1970 of numbers that have a calendar. A row of -1 is missing. */
export function storedDays(column: Float64Array, rows: Int32Array): Float64Array {
  const { origin, unitsPerDay } = calendarOf(column) as Calendar;
  // One division, as in `daysOf`, so that equal times are equal doubles.
  return Float64Array.from(rows, (row) => (row < 0 ? Number.NaN : (column[row] + origin * unitsPerDay) / unitsPerDay));
}

/** Days since 1970 of each level, or NaN. A time finer than a millisecond is labelled by its number. */
export function levelDays({ levels, values }: Factor): number[] {
  return levels.map((level, at) => (values && level === String(values[at]) ? values[at] / DAY : daysOf(level)));
}
