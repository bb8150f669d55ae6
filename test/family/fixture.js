import { readFileSync } from "node:fs";

export const { table, fits } = JSON.parse(readFileSync(new URL("fixtures/fixest.json", import.meta.url), "utf8"));

export const PLAIN = { penalty: "none", variance: "cgm" };

export const pick = (columns, rows) =>
  Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, rows.map((row) => column[row])]));

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

export const inference = ({ n, effects }) => ({
  n,
  effects: effects.map(({ estimate, se, df }) => ({ estimate, se, df })),
});
