// The time column of a panel, as a count of periods.
import { counted, DataError, type Warning } from "../errors.js";
import { type Column, isFactor } from "../table/column.js";
import { DAY, holdsDates, levelDays, storedDays } from "../table/dates.js";
import { levelNumbers } from "../table/text-column.js";

/** 2019Q3, 2019-q3 or 2019m11. */
const QUARTER_OR_MONTH = /^\s*(\d{4})[- ]?(?:q([1-4])|m(0?[1-9]|1[0-2]))\s*$/i;
/** 20193, 201911 or 20191130, which look like numbers but jump at the end of a year. */
const DATE_IN_DIGITS = /^(?:19|20)\d\d(?:[1-4]|(?:0[1-9]|1[0-2])(?:[0-3]\d)?)$/;

export interface Periods {
  /** The number of each time's period. */
  numbers: number[];
  /** The length of one, such as "3 months". */
  step: string;
  /** For a model that uses a lag. */
  warnings: Warning[];
}

/**
 * `rows` has one row for each distinct time. As with fixest's `time.step = "unitary"`, a period is the greatest common
 * divisor of the gaps between them. Dates that share their day of the month, or all end a month, are counted in months.
 */
export function periodsOf(name: string, column: Column, rows: Int32Array): Periods {
  const { times, unit } = countTimes(column, rows);
  const bad = times.findIndex((time) => !Number.isSafeInteger(time));
  if (bad >= 0) {
    const cell = isFactor(column) ? `"${column.levels[column.codes[rows[bad]]]}"` : column[rows[bad]];
    throw new DataError(
      "bad-panel",
      `The panel's time "${name}" is ${cell} in row ${rows[bad] + 1}. Give whole numbers, dates such as 2020-03-01, or quarters such as 2020Q1, and name the unit first.`,
    );
  }
  const length = times.reduce((divisor, time) => commonDivisor(divisor, Math.abs(time - times[0])), 0) || 1;
  const step = unit === "millisecond" ? clockStep(length) : unit ? counted(length, unit) : String(length);
  const warnings: Warning[] = [];
  const warn = (message: string): number => warnings.push({ code: "panel-step", message });
  if (!/^(1|(3|12) months|7 days|1 (month|day))$/.test(step))
    warn(`The times in "${name}" are multiples of ${step} apart, so one lag is ${step}, and lag(x, 2) is twice that.`);
  if (!unit && times.every((time) => DATE_IN_DIGITS.test(String(time))))
    warn(
      `The times in "${name}" look like dates in digits, such as ${times[0]}. They are taken as numbers, so no lag crosses the end of a year. Write them as 2020-03-01, 2020-03 or 2020Q1.`,
    );
  return { numbers: times.map((time) => (time - times[0]) / length), step, warnings };
}

function countTimes(column: Column, rows: Int32Array): { times: number[]; unit?: string } {
  const pick = (byLevel: ArrayLike<number>): number[] =>
    Array.from(rows, (row) => byLevel[isFactor(column) ? column.codes[row] : row]);
  if (holdsDates(column)) return countDates(isFactor(column) ? pick(levelDays(column)) : [...storedDays(column, rows)]);
  if (!isFactor(column)) return { times: pick(column) };
  if (column.values || !column.levels.some((level) => QUARTER_OR_MONTH.test(level)))
    return { times: pick(levelNumbers(column)) };
  const months = column.levels.map((level) => {
    const [, year, quarter, month] = QUARTER_OR_MONTH.exec(level) ?? [];
    return 12 * Number(year) + (quarter ? 3 * Number(quarter) : Number(month));
  });
  return { times: pick(months), unit: "month" };
}

function countDates(days: number[]): { times: number[]; unit: string } {
  const dates = days.map((day) => new Date(Math.round(day * DAY)));
  const times = dates.map(Number);
  const isMonthly =
    times.every((time) => (time - times[0]) % DAY === 0) &&
    (dates.every((date) => date.getUTCDate() === dates[0].getUTCDate()) ||
      times.every((time) => new Date(time + DAY).getUTCDate() === 1));
  if (!isMonthly) return { times, unit: "millisecond" };
  return { times: dates.map((date) => 12 * date.getUTCFullYear() + date.getUTCMonth()), unit: "month" };
}

function clockStep(milliseconds: number): string {
  const units = Object.entries({ day: DAY, hour: 3_600_000, minute: 60_000, second: 1000 });
  const [unit, length] = units.find(([, length]) => milliseconds % length === 0) ?? ["millisecond", 1];
  return counted(milliseconds / length, unit);
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}
