import { Doubles, Lanes, List } from "./pointers";
import { subtractCombination } from "./vectors";

export const ROWS_PER_TASK = 1024;

/** target_j −= Σ_k factors[j · columnCount + k] · column_k, on this task's rows. */
export function subtractProducts(
  task: i32,
  _thread: i32,
  targets: List<Doubles>,
  targetCount: i32,
  columns: List<Doubles>,
  columnCount: i32,
  factors: Doubles,
  stride: i32,
): void {
  const row = task * ROWS_PER_TASK;
  const rows = min(ROWS_PER_TASK, stride - row);
  // Four columns stay in the L1 cache while every target takes its share of them.
  for (let k = 0; k < columnCount; k += 4) {
    const width = min(4, columnCount - k);
    let j = 0;
    for (; width === 4 && j + 2 <= targetCount; j += 2) {
      const own = factors.from(j * columnCount + k);
      subtractFromTwo(targets.from(j), columns.from(k), own, own.from(columnCount), row, rows);
    }
    for (; j < targetCount; j++)
      subtractCombination(targets[j], columns.from(k), factors.from(j * columnCount + k), width, row, rows);
  }
}

/** As `subtractFour`, for two targets, which share each load of the columns. */
function subtractFromTwo(
  targets: List<Doubles>,
  columns: List<Doubles>,
  p: Doubles,
  q: Doubles,
  first: i32,
  rows: i32,
): void {
  const u = targets[0],
    v = targets[1];
  const a = columns[0],
    b = columns[1],
    c = columns[2],
    d = columns[3];
  const pa = f64x2.splat(p[0]),
    pb = f64x2.splat(p[1]),
    pc = f64x2.splat(p[2]),
    pd = f64x2.splat(p[3]);
  const qa = f64x2.splat(q[0]),
    qb = f64x2.splat(q[1]),
    qc = f64x2.splat(q[2]),
    qd = f64x2.splat(q[3]);
  for (let i = first, end = first + rows; i < end; i += 2) {
    const w = a.pair(i),
      x = b.pair(i),
      y = c.pair(i),
      z = d.pair(i);
    const fromU = f64x2.add(Lanes.addProduct(f64x2.mul(w, pa), x, pb), Lanes.addProduct(f64x2.mul(y, pc), z, pd));
    u.setPair(i, f64x2.sub(u.pair(i), fromU));
    const fromV = f64x2.add(Lanes.addProduct(f64x2.mul(w, qa), x, qb), Lanes.addProduct(f64x2.mul(y, qc), z, qd));
    v.setPair(i, f64x2.sub(v.pair(i), fromV));
  }
}
