// The tables of the defaults' coverage in docs/replication.md.
import { fixed, grouped, table } from "./markdown.mjs";
import { COMPARED, comparedId, EFFECTS, ROWS, TABLE_1 } from "./rows.mjs";

/** @typedef {import("./results.mjs").Figures} Figures @typedef {(figures: Figures) => number | undefined} Read */

/** @type {Read} */
const coverage = (figures) => figures.coverage.twoWay;
/** @type {Read} */
const rmse = (figures) => figures.rmse;
/** @type {Read} */
const length = (figures) => figures.length;
/** @type {[string, Read][]} */
const JOINT = [
  ["Simultaneous", (figures) => figures.coverage.simultaneous],
  ["Anderson–Rubin", (figures) => figures.coverage.andersonRubin],
];

/** @param {Figures} figures @param {Read} read */
function shown(figures, read) {
  if (figures.failed === figures.reps) return "none";
  const value = read(figures);
  return value === undefined ? "" : fixed(value);
}

/** @param {Record<string, Figures>} results @returns {Record<string, string>} */
export function coverageTables(results) {
  /** @type {(method: string, label: string) => Figures[]} */
  const atEffects = (method, label) => EFFECTS.map((effect) => results[comparedId(method, label, effect)]);
  /** @type {(rows: Figures[], read: Read) => string} */
  const cell = (rows, read) =>
    rows
      .map((figures) => shown(figures, read))
      .filter(Boolean)
      .join(" / ");
  const header = ["Coverage", "Length", "RMSE", "Failed", "`auto`: coverage", "`auto`: RMSE", "`auto`: failed"];
  /** @param {string} label */
  const compared = (label) => {
    const [defaults, auto] = [atEffects("defaults", label), atEffects("auto", label)];
    const [failed, autoFailed] = [defaults, auto].map((rows) => rows.map((row) => grouped(row.failed)).join(" / "));
    const ours = [coverage, length, rmse].map((read) => cell(defaults, read));
    return [...ours, failed, cell(auto, coverage), cell(auto, rmse), autoFailed];
  };
  /** @param {string} group @param {[string, Read][]} columns */
  const byLabel = (group, columns) =>
    table(
      ["Design", "Failed", ...columns.map(([name]) => name)],
      ROWS.filter(({ id }) => id.startsWith(group)).map(({ id, label }) => [
        label,
        grouped(results[id].failed),
        ...columns.map(([, read]) => shown(results[id], read)),
      ]),
    );
  /** @type {[string, Read][]} */
  const usual = [
    ["Mean", ({ mean }) => mean],
    ["RMSE", rmse],
    ["Length", length],
    ["Coverage", coverage],
  ];
  return {
    hard: table(
      ["Design", ...header],
      COMPARED.hard.map(([label]) => [label, ...compared(label)]),
    ),
    joint: table(
      ["Design", ...header, ...JOINT.map(([name]) => name)],
      COMPARED.joint.map(([label]) => [
        label,
        ...compared(label),
        ...JOINT.map(([, read]) => cell(atEffects("defaults", label), read)),
      ]),
    ),
    defaults: table(
      ["N = M", "dim", ...header, "Paper: RMSE"],
      TABLE_1.map(({ size, design, published }) => [
        ...[design.n, design.dim].map(grouped),
        ...compared(size),
        fixed(published.rmse),
      ]),
      0,
    ),
    designs: byLabel("designs/", [
      ...usual,
      ["0-way", (figures) => figures.coverage.zeroWay],
      ["1-way", (figures) => figures.coverage.oneWay],
    ]),
    estimators: byLabel("estimators/", [...usual, ...JOINT]),
  };
}
