// Separation. Row i is separated if a combination c of the regressors has s_i c_i > 0, with s c ≥ 0 on every row and c = 0
// wherever s = 0. Its η then runs off to infinity, and it says nothing about the coefficients that stay finite (Correia,
// Guimarães and Zylkin 2021, "Verifying the existence of maximum likelihood estimates for generalized linear models").
import { Design } from "../design/design.js";
import { norm } from "../engine/algebra.js";
import type { Arena } from "../engine/arena.js";
import { type Columns, NO_COLUMNS } from "../formula/columns.js";
import { contributors } from "../regression/diagnose.js";
import { meanOne, type Sample } from "../sample/sample.js";
import { WeightedRegressors } from "./regressors.js";

/** Holds the fit to zero on the rows with s = 0. */
const INTERIOR_WEIGHT = 1e6;
const MOST_ROUNDS = 10_000;

export interface Separation {
  isSeparated: Uint8Array;
  /** Names of effects and columns. */
  by: string[];
}

/** The rows of each absorbed level whose sides are all −1 or all 1. Dropping some can make more such levels. */
export function separatedLevels({ n, absorbed }: Sample, sides: Int8Array): Separation | undefined {
  const isSeparated = new Uint8Array(n);
  const by = new Set<string>();
  for (let at = 0, unchanged = 0; unchanged < absorbed.length; at++, unchanged++) {
    const { name, codes, count } = absorbed[at % absorbed.length];
    // One bit for each side that the level holds: 1 for −1, 2 for 0 and 4 for 1.
    const held = new Uint8Array(count);
    for (let row = 0; row < n; row++) if (!isSeparated[row]) held[codes[row]] |= 1 << (sides[row] + 1);
    if (!held.includes(1) && !held.includes(4)) continue;
    for (let row = 0; row < n; row++) if (held[codes[row]] === 1 || held[codes[row]] === 4) isSeparated[row] = 1;
    by.add(name);
    unchanged = 0;
  }
  return by.size > 0 ? { isSeparated, by: [...by] } : undefined;
}

/**
 * The iterative rectifier. From u = s, it fits u on the regressors and sets the fitted values of the wrong sign to zero.
 * Either u ends as a separating combination, or it falls under 1 everywhere, which it cannot do if there is one.
 */
export function rectify(
  arena: Arena,
  sample: Sample,
  columns: Columns,
  sides: Int8Array,
): Separation | "none" | "unsettled" {
  const weights = meanOne(Float64Array.from(sides, (side) => (side === 0 ? INTERIOR_WEIGHT : 1)));
  const regressors = new WeightedRegressors(arena, sample, columns, weights);
  const [u, fitted] = [arena.copy(sides), arena.zeros(sample.n)];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    regressors.fit(u, fitted);
    const [values, fit] = [u.values, fitted.values];
    let [largest, gap] = [0, 0];
    for (let row = 0; row < sides.length; row++) {
      values[row] = sides[row] * fit[row] > 0 ? fit[row] : 0;
      largest = Math.max(largest, Math.abs(values[row]));
      gap = Math.max(gap, Math.abs(values[row] - fit[row]));
    }
    if (largest < 0.99) return "none";
    if (gap < 1e-7) {
      const isSeparated = Uint8Array.from(values, (value) => Number(Math.abs(value) > 0.01));
      return { isSeparated, by: partsOf(arena, sample, columns, values.slice()) };
    }
  }
  return "unsettled";
}

/** The columns that have a part in a combination of the regressors or, if none has, the absorbed effects. */
function partsOf(arena: Arena, sample: Sample, columns: Columns, combination: Float64Array): string[] {
  const design = new Design(arena, { sample: { ...sample, link: undefined }, keep: NO_COLUMNS, controls: NO_COLUMNS });
  const [whole] = design.targets(arena, { names: [""], recipes: [{ parts: [combination] }] });
  const left = design.targets(arena, columns).filter(({ norm, centredNorm }) => norm > 1e-6 * centredNorm);
  if (norm(whole.vector) < 1e-4 * whole.centredNorm) return sample.absorbed.map(({ name }) => name);
  const [vectors, names] = [left.map(({ vector }) => vector), left.map(({ name }) => name)];
  return contributors(arena, whole.vector, vectors, names);
}
