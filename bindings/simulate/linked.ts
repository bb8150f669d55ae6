// The designs whose rows are linked: by persistent shocks, by the nodes of a network, or by distance (docs/simulation.md).
import { indices } from "../arrays.js";
import type { DesignArrays } from "../design/from-arrays.js";
import type { Cells, Draws, Omega } from "./draws.js";
import type { OwnOptions } from "./equations.js";

/** The side of the square that holds the places, in degrees. It lies on the equator. */
const SIDE = 10;
const KM_PER_DEGREE = (6376 * Math.PI) / 180;
/** It joins about one pair of places in 16. */
const CUTOFF = 165;

export interface LinkedRows {
  cells: Cells;
  /** What a fit is told: the link, and the clusters that one would use without it. */
  linked: DesignArrays;
  plain: DesignArrays;
  /** Further columns of the sample's table. */
  columns?: Record<string, Float64Array>;
  /** Draws the two standard normal shocks that each row shares with others. */
  shocks(): [first: (row: number) => number, second: (row: number) => number];
}

export interface LinkedDesign {
  /** If the rows do not fill an n × m table: what `n` counts. Then `m` and `unbalanced` have no meaning. */
  counts?: string;
  hasOneRowEach?: true;
  /** `table` draws the cells of an n × m table. */
  draw(draws: Draws, settings: OwnOptions & { n: number }, table: () => Cells): LinkedRows;
}

const normals = (draws: Draws, count: number): Float64Array => draws.normals(count).values.slice();
const uniform = (draws: Draws): number => Math.exp(-draws.exponential());

/** Units i in periods j, whose effects follow a stationary AR(1). */
export const persistentPeriods: LinkedDesign = {
  draw(draws, { persistence = 0 }, table) {
    const cells = table();
    const { n, m, i, j } = cells;
    return {
      cells,
      linked: { clusters: { i }, serial: j },
      plain: { clusters: { i, j } },
      shocks() {
        const [units, periods] = [normals(draws, n), normals(draws, m)];
        for (let t = 1; t < m; t++)
          periods[t] = persistence * periods[t - 1] + Math.sqrt(1 - persistence ** 2) * periods[t];
        return [(row) => units[i[row]], (row) => periods[j[row]]];
      },
    };
  },
};

/** Ordered pairs of two nodes. A node has the same effect at either end. */
export const network: LinkedDesign = {
  counts: "nodes",
  draw(draws, { n, density = 1 }) {
    const pairs = indices(n * n).filter((pair) => pair % (n + 1) !== 0 && uniform(draws) <= density);
    const [i, j] = [Int32Array.from(pairs, (pair) => Math.floor(pair / n)), Int32Array.from(pairs, (pair) => pair % n)];
    return {
      cells: { n, m: n, i, j },
      linked: { dyads: { i, j } },
      plain: { clusters: { i, j } },
      shocks() {
        const nodes = normals(draws, n);
        return [(row) => nodes[i[row]], (row) => nodes[j[row]]];
      },
    };
  },
};

/** Places in a square. There is one shock. It sums draws at all places within half the reach, so it ends at the reach. */
export const places: LinkedDesign = {
  counts: "places",
  hasOneRowEach: true,
  draw(draws, { n, reach = 0 }) {
    const [lat, lon] = [0, 1].map(() => new Float64Array(n).map(() => SIDE * (uniform(draws) - 0.5)));
    const radius = (reach * CUTOFF) / (2 * KM_PER_DEGREE);
    const all = indices(n);
    const near = all.map((a) => all.filter((b) => (lat[a] - lat[b]) ** 2 + (lon[a] - lon[b]) ** 2 <= radius ** 2));
    return {
      cells: { n, m: 1, i: Int32Array.from(all), j: new Int32Array(n) },
      linked: { spatial: { lat, lon }, cutoff: CUTOFF },
      plain: {},
      columns: { lat, lon },
      shocks() {
        const sources = normals(draws, n);
        const field = (row: number): number =>
          near[row].reduce((sum, b) => sum + sources[b], 0) / Math.sqrt(near[row].length);
        return [field, () => 0];
      },
    };
  },
};

/** Each column is (1 − ω₁ − ω₂) u + ω₁ · one shock + ω₂ · the other, with correlation ρ^|k − l| between columns. */
export function linkedColumns(
  draws: Draws,
  rows: LinkedRows,
  count: number,
  [a, b]: Omega,
  rho: number,
): Float64Array[] {
  const columns: Float64Array[] = [];
  for (let k = 0; k < count; k++) {
    const [first, second] = rows.shocks();
    const column = normals(draws, rows.cells.i.length);
    for (let row = 0; row < column.length; row++) {
      const fresh = (1 - a - b) * column[row] + a * first(row) + b * second(row);
      column[row] = k === 0 ? fresh : rho * columns[k - 1][row] + Math.sqrt(1 - rho * rho) * fresh;
    }
    columns.push(column);
  }
  return columns;
}
