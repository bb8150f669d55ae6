import { indices } from "../../bindings/arrays.js";
import { crossProducts } from "../../bindings/engine/algebra.js";
import { withArena } from "../../bindings/engine/default-engine.js";
import { Grouping } from "../../bindings/engine/grouping.js";
import type { Context } from "../context.js";
import { inC } from "../peers.js";
import { SHAPES, sampleOf } from "../shapes.js";
import { duration, printHeader, printRow, relativeDistance, versus } from "../table.js";
import { warmTime } from "../timing.js";

const GRAM_COLUMNS = 32;
const TURNS = 3;
const AGREEMENT = 1e-10;

function plainProducts(left: readonly Float64Array[], right: readonly Float64Array[]): Float64Array {
  const out = new Float64Array(left.length * right.length);
  for (let k = 0; k < left.length; k += 4) {
    const [a, b, c, d] = left.slice(k, k + 4);
    for (let j = 0; j < right.length; j++) {
      const r = right[j];
      let sumA = 0,
        sumB = 0,
        sumC = 0,
        sumD = 0;
      for (let row = 0; row < r.length; row++) {
        sumA += a[row] * r[row];
        sumB += b[row] * r[row];
        sumC += c[row] * r[row];
        sumD += d[row] * r[row];
      }
      out.set([sumA, sumB, sumC, sumD], j * left.length + k);
    }
  }
  return out;
}

function plainSums(column: Float64Array, r: Float64Array, ids: Int32Array, count: number): Float64Array {
  const sums = new Float64Array(count);
  for (let row = 0; row < r.length; row++) sums[ids[row]] += column[row] * r[row];
  return sums;
}

function squares(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value * value, 0);
}

export function kernelSuite({ folder }: Context): void {
  const shape = SHAPES[1];
  const { x, y, clusters, path } = sampleOf(shape, folder);
  const arrays = indices(x.cols).map((k) => (x.data as Float64Array).subarray(k * x.rows, (k + 1) * x.rows));
  const [codes, count] = [clusters[1], shape.grid[1]];
  printHeader(`Kernels on ${shape.name}, in doubles`, ["Kernel", "Ours", "C", "JavaScript"]);
  withArena((arena) => {
    const columns = arrays.map((array) => arena.copy(array));
    const r = arena.copy(y);
    const grouping = new Grouping(arena, { codes, count });
    const compare = (
      title: string,
      name: string,
      ours: () => ArrayLike<number>,
      plain: () => ArrayLike<number>,
    ): void => {
      // Memory bandwidth drifts on a shared machine, so the two take turns, and the middle ratio is the one shown.
      const turns = indices(TURNS).map(() => ({
        ms: warmTime(ours),
        peer: inC<{ values: number[] }>(folder, name, path, x.rows, x.cols),
      }));
      const lead = ({ ms, peer }: (typeof turns)[number]): number => (typeof peer === "string" ? 1 : peer.ms) / ms;
      const { ms, peer } = turns.sort((a, b) => lead(a) - lead(b))[TURNS >> 1];
      const distance = ({ values }: { values: ArrayLike<number> }): number => relativeDistance(ours(), values);
      const native = versus(ms, peer, distance, AGREEMENT);
      printRow([
        title,
        duration(ms),
        native,
        versus(ms, { ms: warmTime(plain), values: plain() }, distance, AGREEMENT),
      ]);
    };
    compare(
      "X'r",
      "products",
      () => crossProducts(columns, [r]),
      () => plainProducts(arrays, [y]),
    );
    compare(
      `${GRAM_COLUMNS} columns of X'X`,
      "gram",
      () => crossProducts(columns, columns.slice(0, GRAM_COLUMNS)),
      () => plainProducts(arrays, arrays.slice(0, GRAM_COLUMNS)),
    );
    compare(
      "Cluster sums, by period",
      "sums",
      () => columns.map((column) => squares(grouping.sums(column, r))),
      () => arrays.map((array) => squares(plainSums(array, y, codes, count))),
    );
  });
}
