import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cached } from "../bindings/arrays.js";
import type { DenseMatrix, SparseMatrix } from "../bindings/index.js";
import { dealFolds, uniforms } from "../bindings/random.js";

export interface Shape {
  name: string;
  /** Clusters in each dimension. There is one row a cell. */
  grid: [number, number];
  cols: number;
  kind: "chained" | "correlated" | "dummies";
  /** Whether the rows are drawn independently. Clustered noise takes a cross-validated path much deeper. */
  independent?: boolean;
}

export const SHAPES: readonly Shape[] = [
  { name: "1,600 × 1,600", grid: [40, 40], cols: 1600, kind: "chained" },
  { name: "20,000 × 600", grid: [200, 100], cols: 600, kind: "chained" },
  { name: "500 × 20,000", grid: [25, 20], cols: 20_000, kind: "chained" },
  { name: "2,500 × 1,000, correlated at 0.95", grid: [50, 50], cols: 1000, kind: "correlated" },
  { name: "20,000 × 1,000, mostly dummies", grid: [200, 100], cols: 1000, kind: "dummies" },
];

/** The first two shapes, for suites whose peers would take minutes on the others. */
export function mainShapes(shapes: readonly Shape[]): Shape[] {
  return shapes.filter((shape) => SHAPES.indexOf(shape) < 2);
}

export interface Sample {
  y: Float64Array;
  d: Float64Array;
  x: DenseMatrix | SparseMatrix;
  clusters: Int32Array[];
  folds: Int32Array;
  /** Where the peers find the same numbers. */
  path: string;
}

const CONFOUNDERS = 20;
const DENSE_AMONG_DUMMIES = 20;
const LEVELS = 98;

export function normals(seed: number): () => number {
  const uniform = uniforms(seed);
  return () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** Draws of ½ u_ij + ¼ u_i + ¼ u_j, the paper's form of two-way dependence. */
export function twoWayDraws([first, second]: readonly [number, number], seed: number): () => Float64Array {
  const normal = normals(seed);
  return () => {
    const [byFirst, bySecond] = [first, second].map((length) => Float64Array.from({ length }, normal));
    const draw = new Float64Array(first * second);
    for (let row = 0; row < draw.length; row++)
      draw[row] = normal() / 2 + (byFirst[Math.floor(row / second)] + bySecond[row % second]) / 4;
    return draw;
  };
}

export function gridClusters([first, second]: readonly [number, number]): Int32Array[] {
  const rows = new Int32Array(first * second);
  return [rows.map((_, row) => Math.floor(row / second)), rows.map((_, row) => row % second)];
}

function drawColumns({ grid, cols, kind }: Shape, draw: () => Float64Array): Float64Array {
  const rows = grid[0] * grid[1];
  const data = new Float64Array(rows * cols);
  const dense = kind === "dummies" ? DENSE_AMONG_DUMMIES : cols;
  // Chained columns correlate at 0.5 with their neighbours; correlated ones at 0.95 with every other.
  const link = kind === "correlated" ? Math.sqrt(0.95) : 0.5;
  let base = draw();
  for (let k = 0; k < dense; k++) {
    const column = draw().map((own, row) => link * base[row] + Math.sqrt(1 - link * link) * own);
    data.set(column, k * rows);
    if (kind !== "correlated") base = column;
  }
  const uniform = uniforms(2);
  for (let first = dense; first < cols; first += LEVELS) {
    for (let row = 0; row < rows; row++) data[(first + Math.floor(LEVELS * uniform())) * rows + row] = 1;
  }
  return data;
}

function compress({ data, rows, cols }: DenseMatrix): SparseMatrix {
  const entries: number[] = [];
  const columnStarts = new Int32Array(cols + 1);
  for (let k = 0; k < cols; k++) {
    for (let at = k * rows; at < (k + 1) * rows; at++) if (data[at] !== 0) entries.push(at);
    columnStarts[k + 1] = entries.length;
  }
  return {
    data: Float64Array.from(entries, (at) => data[at]),
    rowIndices: Int32Array.from(entries, (at) => at % rows),
    columnStarts,
    rows,
    cols,
  };
}

const samples = new Map<Shape, Sample>();

/** Twenty confounders, on every fourth column. Made once, and written where the peers can read it. */
export function sampleOf(shape: Shape, folder: string): Sample {
  return cached(samples, shape, () => {
    const rows = shape.grid[0] * shape.grid[1];
    const normal = normals(1);
    const draw = shape.independent ? () => Float64Array.from({ length: rows }, normal) : twoWayDraws(shape.grid, 1);
    const data = drawColumns(shape, draw);
    const confounding = new Float64Array(rows);
    for (let k = 0; k < CONFOUNDERS; k++) {
      for (let row = 0; row < rows; row++) confounding[row] += 0.5 * data[4 * k * rows + row];
    }
    const d = draw().map((own, row) => confounding[row] + own);
    const y = draw().map((own, row) => 0.5 * d[row] + confounding[row] + own);
    const clusters = gridClusters(shape.grid);
    const folds = dealFolds(rows, 10, uniforms(3));
    const path = join(folder, `shape-${samples.size}`);
    mkdirSync(path);
    for (const [name, values] of Object.entries({ x: data, y, d, first: clusters[0], second: clusters[1], folds })) {
      writeFileSync(join(path, name), Float64Array.from(values));
    }
    const dense: DenseMatrix = { data, rows, cols: shape.cols, order: "column" };
    return { y, d, x: shape.kind === "dummies" ? compress(dense) : dense, clusters, folds, path };
  });
}
