import { expect } from "vitest";
import { expectClose } from "../support/close.js";
import { clusteredData } from "../support/random.js";

const { y, d, x, clusters, weights } = clusteredData(11, { n: 400, p: 8, counts: [20, 15] });

export const PANEL = { y, d, ...x, firm: clusters[0], year: clusters[1] };
export const WEIGHTS = weights;
export const CONTROLS = Object.keys(x).join(" + ");
export const MODEL = { y: "y", d: "d", controls: CONTROLS, cluster: "firm, year" };

export const perRow = (make) => y.map((_, row) => make(row));

export const takeRows = (table, rows) =>
  Object.fromEntries(Object.entries(table).map(([name, column]) => [name, rows.map((row) => column[row])]));

export const refusal = (name, message) => expect.objectContaining({ name, message: expect.stringMatching(message) });

export const warning = ({ warnings }, code) => warnings.find((one) => one.code === code)?.message;

export function expectSameInference(result, { effects, n }, tolerance = 1e-9) {
  expectClose(result, { n, effects: effects.map(({ estimate, se, df }) => ({ estimate, se, df })) }, tolerance);
}
