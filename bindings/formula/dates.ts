// Dates in terms. Text and typed dates are read from their ISO 8601 labels, and plain numbers by their calendar.
import { DataError } from "../errors.js";
import type { Sample } from "../sample/sample.js";
import { calendarOf } from "../table/calendar.js";
import { type Column, isFactor, pickRows } from "../table/column.js";

const DAY = 86_400_000;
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

/** A column's dates on the rows of the sample. `quoted` is the date that they are to meet. */
export function daysIn(name: string, column: Column, sample: Sample, quoted: string): Float64Array {
  if (!isFactor(column)) {
    const calendar = calendarOf(column);
    // One division, as in `daysOf`, so that equal times are equal doubles.
    if (calendar)
      return pickRows(column, sample.rows).map(
        (count) => (count + calendar.origin * calendar.unitsPerDay) / calendar.unitsPerDay,
      );
  }
  if (!isFactor(column) || (column.values && !holdsDates(column))) {
    throw new DataError(
      "not-a-date",
      `Column "${name}" holds numbers, not dates, so it cannot be compared with "${quoted}". Write a number in the column's own units.`,
    );
  }
  const { codes, levels, values } = column;
  // A time finer than a millisecond is labelled by its number.
  const days = levels.map((level, at) => (values && level === String(values[at]) ? values[at] / DAY : daysOf(level)));
  return Float64Array.from(sample.rows, (row, at) => {
    if (!Number.isNaN(days[codes[row]])) return days[codes[row]];
    throw new DataError(
      "not-a-date",
      `Column "${name}" should hold dates such as 2020-03-01, but ${sample.describeRow(at)} has "${levels[codes[row]]}". Write its dates year first.`,
    );
  });
}
