// A lower-triangular factor L, stored row after row, that gains and loses one column of the matrix at a time.
import { Doubles, Lanes } from "./pointers";
import { addScaled, dot, subtractFour } from "./vectors";

export function factorRow(factor: Doubles, row: i32): Doubles {
  return factor.from((row * (row + 1)) >>> 1);
}

// Both solves take four rows at a time, which share each load and store of x.
export function solveLower(factor: Doubles, size: i32, x: Doubles): void {
  let i = 0;
  for (; i + 4 <= size; i += 4) {
    const a = factorRow(factor, i),
      b = a.from(i + 1),
      c = b.from(i + 2),
      d = c.from(i + 3);
    let sumA = f64x2.splat(0),
      sumB = sumA,
      sumC = sumA,
      sumD = sumA;
    for (let k = 0; k < i; k += 2) {
      const known = x.pair(k);
      sumA = Lanes.addProduct(sumA, a.pair(k), known);
      sumB = Lanes.addProduct(sumB, b.pair(k), known);
      sumC = Lanes.addProduct(sumC, c.pair(k), known);
      sumD = Lanes.addProduct(sumD, d.pair(k), known);
    }
    // Reciprocals do not wait for one another, as the quotients would.
    const p = (x[i] - Lanes.sum(sumA)) * (1 / a[i]);
    const q = (x[i + 1] - Lanes.sum(sumB) - b[i] * p) * (1 / b[i + 1]);
    const r = (x[i + 2] - Lanes.sum(sumC) - c[i] * p - c[i + 1] * q) * (1 / c[i + 2]);
    x[i + 3] = (x[i + 3] - Lanes.sum(sumD) - d[i] * p - d[i + 1] * q - d[i + 2] * r) * (1 / d[i + 3]);
    x[i] = p;
    x[i + 1] = q;
    x[i + 2] = r;
  }
  for (; i < size; i++) {
    const row = factorRow(factor, i);
    x[i] = (x[i] - dot(row, x, i)) / row[i];
  }
}

export function solveUpper(factor: Doubles, size: i32, x: Doubles): void {
  let end = size;
  for (; end & 3; end--) {
    const row = factorRow(factor, end - 1);
    x[end - 1] /= row[end - 1];
    addScaled(x, -x[end - 1], row, end - 1);
  }
  for (let i = end - 4; i >= 0; i -= 4) {
    const a = factorRow(factor, i),
      b = a.from(i + 1),
      c = b.from(i + 2),
      d = c.from(i + 3);
    const s = x[i + 3] * (1 / d[i + 3]);
    const r = (x[i + 2] - d[i + 2] * s) * (1 / c[i + 2]);
    const q = (x[i + 1] - d[i + 1] * s - c[i + 1] * r) * (1 / b[i + 1]);
    const p = (x[i] - d[i] * s - c[i] * r - b[i] * q) * (1 / a[i]);
    x[i] = p;
    x[i + 1] = q;
    x[i + 2] = r;
    x[i + 3] = s;
    subtractFour(x, i, p, a, q, b, r, c, s, d);
  }
}

/** x ← (L L')⁻¹ x */
export function choleskySolve(factor: Doubles, size: i32, x: Doubles): void {
  solveLower(factor, size, x);
  solveUpper(factor, size, x);
}

/**
 * Row `size` holds a new column's products with the others and itself. Turns it into a row of the factor, and returns
 * the squared distance of that column from the span of the others.
 */
export function choleskyAppend(factor: Doubles, size: i32): f64 {
  const row = factorRow(factor, size);
  solveLower(factor, size, row);
  const distance = row[size] - dot(row, row, size);
  row[size] = sqrt(max(0, distance));
  return distance;
}

/** Takes out one column by Givens rotations. `rotations` is scratch, two values a row. */
export function choleskyRemove(factor: Doubles, size: i32, removed: i32, rotations: Doubles): void {
  for (let i = removed + 1; i < size; i++) {
    const from = factorRow(factor, i);
    const to = factorRow(factor, i - 1);
    memory.copy(changetype<usize>(to), changetype<usize>(from), (<usize>removed) << 3);
    let carried = from[removed];
    for (let k = removed; k < i - 1; k++) {
      const cosine = rotations[2 * k],
        sine = rotations[2 * k + 1],
        next = from[k + 1];
      to[k] = cosine * carried + sine * next;
      carried = cosine * next - sine * carried;
    }
    const length = sqrt(carried * carried + from[i] * from[i]);
    rotations[2 * i - 2] = carried / length;
    rotations[2 * i - 1] = from[i] / length;
    to[i - 1] = length;
  }
}
