import type { Warning } from "../errors.js";

/** What terms may refer to, and who hears of what they do. */
export interface Scope {
  names: readonly string[];
  has(name: string): boolean;
  /** The unused columns that start with a prefix; `.` asks with none. Absent where that makes no sense. */
  unused?(prefix: string): string[];
  /** Hears of each column in the terms, also of one that is only taken out. */
  mention?(name: string): void;
  /** Whether `columns(first, last)` passes over this column, as `.` would. */
  skips?(name: string): boolean;
  /** Hears of a spaced minus that removes nothing. Without it, that is an error. */
  warn?(warning: Warning): void;
}
