import type { Progress } from "../engine/engine.js";
import { counted } from "../errors.js";

const WIDTH = 24;
/** A job that ends sooner than this shows no bar. */
const QUIET_MS = 300;
const REDRAW_MS = 80;
/** Between the lines of a log. */
const LOG_MS = 5000;
/** Rows times columns. A job of this size takes seconds at the least. */
const LARGE_CELLS = 5e8;
const CLEAR_LINE = "\r\u001b[2K";

export interface ProgressBar {
  update(label: string, fraction: number): void;
  /** As `update`, for a fit. A large one also has its size printed, and its progress logged if there is no terminal. */
  follow(progress: Progress): void;
  clear(): void;
}

const percent = (fraction: number): string => `${Math.floor(100 * fraction)}%`;

/** A bar on standard error, if that is a terminal. */
export function progressBar(): ProgressBar {
  const started = performance.now();
  let nextDraw = started + QUIET_MS;
  let isShown = false;
  let isLarge = false;
  const bar: ProgressBar = {
    update(label, fraction) {
      const { isTTY } = process.stderr;
      const now = performance.now();
      if (!(isTTY || isLarge) || now < nextDraw) return;
      nextDraw = now + (isTTY ? REDRAW_MS : LOG_MS);
      isShown = isTTY;
      const done = `${percent(fraction)}${isLarge ? `, ${Math.round((now - started) / 1000)} s so far` : ""}`;
      const filled = "#".repeat(Math.round(WIDTH * fraction)).padEnd(WIDTH, "-");
      process.stderr.write(
        isTTY ? `${CLEAR_LINE}${label.padEnd(10)} [${filled}] ${done}` : `progress: ${label} ${done}\n`,
      );
    },
    follow({ stage, fraction, size, pass }) {
      if (size && size.rows * size.columns >= LARGE_CELLS) {
        isLarge = true;
        nextDraw = 0;
        bar.clear();
        process.stderr.write(
          `note: A large job: ${counted(size.rows, "row")} by ${counted(size.columns, "candidate column")}.\n`,
        );
      }
      // How many passes a selection needs is not known beforehand, so only the share of this one is shown.
      if (pass) bar.update(`${stage}, pass ${pass.number}:`, pass.fraction);
      else bar.update(stage, fraction);
    },
    clear() {
      if (isShown) process.stderr.write(CLEAR_LINE);
      isShown = false;
    },
  };
  return bar;
}
