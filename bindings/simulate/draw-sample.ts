// The random part of a replication: its cells, and the columns from which a design makes its data.
import { indices } from "../arrays.js";
import type { Arena, Vector } from "../engine/arena.js";
import { DESIGNS } from "./designs.js";
import type { ColumnDrawer } from "./draws.js";
import { type Cells, Draws } from "./draws.js";
import type { Source, Variables } from "./equations.js";
import type { LinkedRows } from "./linked.js";
import { linkedColumns } from "./linked.js";
import type { SimulationSettings } from "./options.js";
import { requireSampleRoom } from "./settings.js";

/** One replication's data, in the engine's memory. */
export interface DrawnSample extends Variables {
  cells: Cells;
  links?: LinkedRows;
}

/** One row a cell, or Poisson(a_i b_j) rows with a and b standard exponential. */
function drawCells(draws: Draws, settings: SimulationSettings): Cells {
  const { n, m, unbalanced } = settings;
  const sizes = new Int32Array(n * m).fill(1);
  if (unbalanced) {
    const [a, b] = [n, m].map((count) => indices(count).map(() => draws.exponential()));
    for (let cell = 0; cell < n * m; cell++) sizes[cell] = draws.poisson(a[Math.floor(cell / m)] * b[cell % m]);
  }
  const rows = sizes.reduce((sum, size) => sum + size, 0);
  requireSampleRoom(rows, settings);
  const [i, j] = [new Int32Array(rows), new Int32Array(rows)];
  for (let cell = 0, row = 0; cell < n * m; cell++) {
    for (const end = row + sizes[cell]; row < end; row++) {
      i[row] = Math.floor(cell / m);
      j[row] = cell % m;
    }
  }
  return { n, m, i, j };
}

/** Copies the columns out of the engine, and names them prefix1, prefix2, … */
export function numbered(prefix: string, columns: readonly Vector[] = []): Record<string, Float64Array> {
  return Object.fromEntries(columns.map((column, at) => [`${prefix}${at + 1}`, column.values.slice()]));
}

/** (1 − ω₁ − ω₂) a + ω₁ u_i + ω₂ u_j, where a is a stationary AR(1) of variance 1 within each cluster of i. */
function serialError(arena: Arena, draws: Draws, cells: Cells, settings: SimulationSettings, rho: number): Vector {
  const { n, m, i, j } = cells;
  const [first, second] = settings.omegaError;
  const [own, byI, byJ] = [i.length, n, m].map((count) => draws.normals(count).values.slice());
  for (let row = 1; row < own.length; row++) {
    if (i[row] === i[row - 1]) own[row] = rho * own[row - 1] + Math.sqrt(1 - rho * rho) * own[row];
  }
  return arena.copy(own.map((value, row) => (1 - first - second) * value + first * byI[i[row]] + second * byJ[j[row]]));
}

export function drawSample(arena: Arena, settings: SimulationSettings, replication: number): DrawnSample {
  const draws = new Draws(arena, settings.seed, replication);
  const links = DESIGNS[settings.design].linked?.draw(draws, settings, () => drawCells(draws, settings));
  const cells = links?.cells ?? drawCells(draws, settings);
  const columns: ColumnDrawer = links
    ? (...shape) => linkedColumns(draws, links, ...shape).map((column) => arena.copy(column))
    : draws.onCells(cells);
  const source: Source = {
    cells,
    draws,
    regressors: (count) => columns(count, settings.omega, settings.rho),
    errors: (count, correlation = 0) => columns(count, settings.omegaError, correlation),
    clusterLevel: (count) => columns(count, [1, 0], settings.rho),
    serialError: (correlation) => serialError(arena, draws, cells, settings, correlation),
    column: (values) => arena.copy(values),
  };
  return { cells, links, ...DESIGNS[settings.design].equations(source, settings) };
}
