// L L' = S for a sparse S, with each row of L stored from its first non-zero to the diagonal. No entry outside that
// envelope fills in (George and Liu 1981, "Computer Solution of Large Sparse Positive Definite Systems", chapter 4).
import { Doubles, List } from "./pointers";
import { addScaled, dot } from "./vectors";

@unmanaged
class Envelope {
  size: i32;
  /** The row of S that stands at each place. */
  order: List<i32>;
  /** The first column of each row. */
  firsts: List<i32>;
  /** Entry (i, j) is values[origins[i] + j]. The diagonal of L is stored as its reciprocal. */
  origins: List<i32>;
  values: Doubles;
}

/** Solves the rows from…to of L y = x in place, for an x that is zero before `from`. */
function forward(factor: Envelope, x: Doubles, from: i32, to: i32): void {
  for (let i = from; i < to; i++) {
    const row = factor.values.from(factor.origins[i]);
    const first = max(from, factor.firsts[i]);
    x[i] = (x[i] - dot(row.from(first), x.from(first), i - first)) * row[i];
  }
}

/** Turns S into L. Rounding cannot take a pivot below its floor, which is given by row of S. */
export function factorEnvelope(factor: Envelope, floors: Doubles): void {
  for (let i = 0; i < factor.size; i++) {
    const row = factor.values.from(factor.origins[i]);
    const first = factor.firsts[i];
    forward(factor, row, first, i);
    row[i] = 1 / sqrt(max(row[i] - dot(row.from(first), row.from(first), i - first), floors[factor.order[i]]));
  }
}

/** x ← S⁻¹x */
export function solveEnvelope(
  task: i32,
  thread: i32,
  factor: Envelope,
  vectors: List<Doubles>,
  scratch: List<Doubles>,
): void {
  const x = vectors[task],
    work = scratch[thread];
  for (let i = 0; i < factor.size; i++) work[i] = x[factor.order[i]];
  forward(factor, work, 0, factor.size);
  for (let i = factor.size - 1; i >= 0; i--) {
    const row = factor.values.from(factor.origins[i]);
    const first = factor.firsts[i];
    const solved = work[i] * row[i];
    x[factor.order[i]] = solved;
    addScaled(work.from(first), -solved, row.from(first), i - first);
  }
}
