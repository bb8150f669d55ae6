import type { Warning } from "../errors.js";

/** The columns that terms may refer to, and the callbacks of a parse. */
export interface Scope {
  names: readonly string[];
  has(name: string): boolean;
  /** The unused columns that start with a prefix; `.` asks with none. Absent where that makes no sense. */
  unused?(prefix: string): string[];
  /** Called for each column in the terms, also for one that is only taken out. */
  mention?(name: string): void;
  /** Whether `columns(first, last)` passes over this column, as `.` would. */
  skips?(name: string): boolean;
  /** Called for a spaced minus that removes nothing. Without it, that is an error. */
  warn?(warning: Warning): void;
}
