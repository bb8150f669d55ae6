// A Cholesky factor of a sparse matrix, with its rows in the reverse of a breadth-first order (Cuthill and McKee 1969).
// That keeps the non-zeros near the diagonal, and does best on the long, thin graphs on which iteration does worst.
import type { Arena, Vector } from "../engine/arena.js";
import { EnvelopeRecord } from "../engine/boundary.generated.js";
import type { SparseMatrix } from "./assemble.js";

export interface Ordering {
  /** The row of the matrix at each place, and the place of each row. */
  order: Int32Array;
  places: Int32Array;
  /** By place: the first non-zero of the row. */
  firsts: Int32Array;
  /** The entries of the factor, and the multiplications that make it. */
  entries: number;
  cost: number;
  /** The most steps from one row of the graph to another. */
  depth: number;
}

export function orderLevels({ starts, columns }: SparseMatrix): Ordering {
  const size = starts.length - 1;
  const order = new Int32Array(size);
  // Each row's distance from where its search began, counted from one.
  const distances = new Int32Array(size);
  let [placed, depth] = [0, 1];
  // A level that meets most others, as a year does, would hide the shape of the graph. Such levels go last.
  const isHub = (row: number): boolean => starts[row + 1] - starts[row] > Math.min(10 * Math.sqrt(size), size / 2);
  for (let row = 0; row < size; row++) {
    if (!isHub(row)) continue;
    order[placed++] = row;
    distances[row] = 1;
  }
  const search = (root: number): number => {
    let end = placed;
    order[end++] = root;
    distances[root] = 1;
    for (let next = placed; next < end; next++) {
      const row = order[next];
      for (let at = starts[row]; at < starts[row + 1]; at++) {
        if (distances[columns[at]] > 0) continue;
        distances[columns[at]] = distances[row] + 1;
        order[end++] = columns[at];
      }
    }
    return end;
  };
  for (let row = 0; row < size; row++) {
    if (distances[row] > 0) continue;
    // The first search finds a far end of this connected part, from which the second begins.
    const end = search(row);
    for (let at = placed; at < end; at++) distances[order[at]] = 0;
    placed = search(order[end - 1]);
    depth = Math.max(depth, distances[order[end - 1]]);
  }
  order.reverse();
  const places = new Int32Array(size);
  for (let place = 0; place < size; place++) places[order[place]] = place;
  const firsts = new Int32Array(size);
  // The entries before each row. Row i costs at most those of the rows that it reaches back to.
  const before = new Float64Array(size + 1);
  let cost = 0;
  for (let place = 0; place < size; place++) {
    let first = place;
    for (let at = starts[order[place]]; at < starts[order[place] + 1]; at++)
      first = Math.min(first, places[columns[at]]);
    firsts[place] = first;
    before[place + 1] = before[place] + place - first + 1;
    cost += Math.min(before[place] - before[first], (place - first) ** 2 / 2);
  }
  return { order, places, firsts, entries: before[size], cost, depth };
}

/** Returns a function that overwrites each b with S⁻¹b. No pivot falls below its row's floor. */
export function factorEnvelope(
  arena: Arena,
  { starts, columns, values }: SparseMatrix,
  { order, places, firsts, entries }: Ordering,
  floors: Vector,
): (vectors: readonly Vector[]) => void {
  const size = order.length;
  const lower = arena.zeros(entries);
  const [cells, origins] = [lower.values, new Int32Array(size)];
  for (let place = 0, start = 0; place < size; start += place - firsts[place] + 1, place++) {
    origins[place] = start - firsts[place];
    for (let at = starts[order[place]]; at < starts[order[place] + 1]; at++)
      if (places[columns[at]] <= place) cells[origins[place] + places[columns[at]]] = values[at];
  }
  const factor = arena.record(EnvelopeRecord, {
    size,
    order: arena.words(order),
    firsts: arena.words(firsts),
    origins: arena.words(origins),
    values: lower,
  });
  arena.engine.kernels.factorEnvelope({ factor, floors });
  const scratch = arena.perThread(() => arena.bytes(8 * size));
  return (vectors) =>
    arena.scope((list) =>
      list.engine.run("solveEnvelope", vectors.length, { factor, vectors: list.list(vectors), scratch }),
    );
}
