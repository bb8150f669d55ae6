// Numbers that count time from an origin, as Stata's dates do. They stay a plain Float64Array, and their calendar lies
// behind them in the same buffer: of all that can be attached to an array, only that survives the copy to a worker.

export interface Calendar {
  /** The day that zero stands for, in days since 1970. */
  origin: number;
  unitsPerDay: number;
}

/** "CALNDR" in ASCII. */
const TAG = 0x43414c4e4452;
const TRAILER_LENGTH = 3;

/** A copy of the numbers, with the calendar if there is one. */
export function withCalendar(numbers: Float64Array, calendar: Calendar | undefined): Float64Array {
  if (!calendar) return numbers.slice();
  const whole = new Float64Array(numbers.length + TRAILER_LENGTH);
  whole.set(numbers);
  whole.set([TAG, calendar.origin, calendar.unitsPerDay], numbers.length);
  return whole.subarray(0, numbers.length);
}

export function calendarOf({ buffer, byteOffset, byteLength }: Float64Array): Calendar | undefined {
  if (byteOffset !== 0 || buffer.byteLength !== byteLength + 8 * TRAILER_LENGTH) return undefined;
  const [tag, origin, unitsPerDay] = new Float64Array(buffer, byteLength);
  return tag === TAG ? { origin, unitsPerDay } : undefined;
}
