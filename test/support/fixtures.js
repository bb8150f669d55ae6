import { readFileSync } from "node:fs";

/** One of the files that the scripts in test/core/fixtures write. */
export const fromR = (name) =>
  JSON.parse(readFileSync(new URL(`../core/fixtures/${name}.json`, import.meta.url), "utf8"));

export const tables = fromR("tables");

/** The arrays of a single lasso. A column such as `trade=a` is a dummy. */
export function lassoArrays({ table: name, columns, weighted, cluster = [] }) {
  const table = tables[name];
  const read = ([column, level]) => (level ? table[column].map((value) => Number(value === level)) : table[column]);
  return {
    y: table.y,
    x: Object.fromEntries(columns.map((column) => [column, read(column.split("="))])),
    clusters: cluster.map((column) => table[column]),
    weights: weighted ? table.w : undefined,
  };
}

export function asCsv(table) {
  const rows = table.y.map((_, row) => Object.values(table).map((column) => column[row] ?? "NA"));
  return `${[Object.keys(table), ...rows].join("\n")}\n`;
}
