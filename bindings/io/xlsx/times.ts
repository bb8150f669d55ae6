// A sheet stores dates and times as numbers of days, and only a cell's format tells them from amounts.
// After ECMA-376, part 1: 18.8.30 and 18.8.31 for formats, and 18.17.4 for dates.
import { unescaped, walk } from "./xml.js";

/** `clock` is a time of day, and `elapsed` may run past 24 hours. */
export type FormatKind = "number" | "date" | "clock" | "elapsed";

/** A duration, or a time since midnight. */
export class Duration {
  readonly milliseconds: number;

  constructor(milliseconds: number) {
    this.milliseconds = Math.round(milliseconds);
  }

  static ofHours(hours: number): Duration {
    return new Duration(hours * HOUR);
  }

  get hours(): number {
    return this.milliseconds / HOUR;
  }

  /** As 37:30, with seconds if it has any. */
  toString(): string {
    const size = Math.abs(this.milliseconds);
    const hours = String(Math.floor(size / HOUR)).padStart(2, "0");
    const rest = new Date(size % HOUR).toISOString().slice(13, 23);
    return `${this.milliseconds < 0 ? "-" : ""}${hours}${rest.replace(/(?::00)?\.000$/, "")}`;
  }
}

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
/** The day after 9999-12-31. A sheet shows no date from there on. */
const END_SERIAL = 2_958_466;

/** The ranges of formats that are known by number, with those of East Asian and Thai locales. */
const BUILT_IN: [first: number, last: number, kind: FormatKind][] = [
  [14, 17, "date"],
  [18, 21, "clock"],
  [22, 22, "date"],
  [27, 31, "date"],
  [32, 33, "clock"],
  [34, 36, "date"],
  [45, 47, "clock"],
  [50, 58, "date"],
  [71, 74, "date"],
  [75, 76, "clock"],
  [77, 77, "date"],
  [78, 80, "clock"],
  [81, 81, "date"],
];
const BUILT_IN_ELAPSED = [46, 79];

function builtInKind(id: number): FormatKind {
  if (BUILT_IN_ELAPSED.includes(id)) return "elapsed";
  return BUILT_IN.find(([first, last]) => first <= id && id <= last)?.[2] ?? "number";
}

function kindOfCode(code: string): FormatKind {
  const bare = code.replace(/"[^"]*"|[\\_*]./g, "");
  if (/\[(?:h+|m+|s+)\]/i.test(bare)) return "elapsed";
  const [symbols] = bare.replace(/\[[^\]]*\]|General/gi, "").split(";");
  // A place for digits, other than a fraction of a second, means that the letters are a unit.
  if (/[0#?]/.test(symbols.replace(/s[.,]0+/i, "s"))) return "number";
  if (/[yd]/i.test(symbols)) return "date";
  if (/[hs]/i.test(symbols)) return "clock";
  return /m/i.test(symbols) ? "date" : "number";
}

/** The kind of each style that a cell can name. */
export function styleKinds(xml: Uint8Array): FormatKind[] {
  const custom = new Map<number, FormatKind>();
  const ids: number[] = [];
  // Named styles and conditional formats use the same elements in other lists.
  let list = "";
  walk(xml, {
    open(name, attributes) {
      if (name === "numFmts" || name === "cellXfs") list = name;
      else if (name === "xf" && list === "cellXfs") ids.push(Number(attributes().numFmtId ?? 0));
      else if (name === "numFmt" && list === "numFmts")
        custom.set(Number(attributes().numFmtId), kindOfCode(unescaped(attributes().formatCode)));
    },
    close(name) {
      if (name === list) list = "";
    },
  });
  return ids.map((id) => custom.get(id) ?? builtInKind(id));
}

/** To the nearest millisecond, since a fraction of a day is seldom exact. */
export function fromSerial(days: number, kind: FormatKind, from1904: boolean): Date | Duration | number {
  if (kind === "number" || !(Math.abs(days) < END_SERIAL)) return days;
  // A clock format on more than a year of days hides a date.
  if (kind === "elapsed" || (kind === "clock" && days <= 366)) return new Duration(days * DAY);
  // Excel counts a 29 February 1900, so the days before it are one off.
  const epoch = from1904 ? EPOCH_1904 : EPOCH_1900 + (days >= 1 && days < 60 ? DAY : 0);
  return new Date(epoch + Math.round(days * DAY));
}

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](.+))?$/;
const ISO_TIME = /^T?(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?:Z|[+-]\d\d:?\d\d)?$/;
const ISO_DURATION = /^PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?$/;

/** The date and time as written, whatever the time zone of the text or of this machine. */
export function fromIso(text: string): Date | Duration | undefined {
  const [, day, time = day ? "00:00" : text] = ISO_DATE.exec(text) ?? [];
  const parts = ISO_TIME.exec(time) ?? ISO_DURATION.exec(time);
  if (!parts) return undefined;
  const [, hours = 0, minutes = 0, seconds = 0] = parts;
  const duration = new Duration(1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)));
  if (!day) return duration;
  const midnight = new Date(day);
  // Date would take 30 February for a day in March.
  if (midnight.getUTCDate() !== Number(day.slice(8))) return undefined;
  return new Date(midnight.getTime() + duration.milliseconds);
}
