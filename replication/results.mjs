// The summary figures of the long runs, as committed.
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";

const FILE = new URL("../docs/replication.json", import.meta.url);

/**
 * @typedef {import("../bindings/simulate/index.js").SimulationResult} Result
 * @typedef {Omit<Result, "failures" | "truth" | "settings"> & { failures: Record<string, number[]>,
 *   stamp?: string }} Figures
 */

/** @returns {Record<string, Figures>} */
export function readResults() {
  return existsSync(FILE) ? JSON.parse(readFileSync(FILE, "utf8")).rows : {};
}

/** @param {string} id @param {Result} result @param {string} stamp */
export function saveResult(id, { failures, truth: _truth, settings: _settings, ...figures }, stamp) {
  const byCode = Object.fromEntries(failures.map(({ code, replications }) => [code, replications]));
  saveFigures(id, { ...figures, failures: byCode, stamp });
}

/** One line a row, to five significant digits. @param {string} id @param {Partial<Figures>} figures */
export function saveFigures(id, figures) {
  const rows = { ...readResults(), [id]: figures };
  /** @type {(key: string, value: unknown) => unknown} */
  const rounded = (_, value) =>
    typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(5)) : value;
  const lines = Object.entries(rows).map(([key, row]) => `${JSON.stringify(key)}: ${JSON.stringify(row, rounded)}`);
  // A run may be stopped at any time, and must not leave half a file.
  const draft = new URL(`${FILE}.draft`);
  writeFileSync(draft, `{ "version": 1, "rows": {\n${lines.sort().join(",\n")}\n} }\n`);
  renameSync(draft, FILE);
}
