/** Finds by bisection the point where a condition turns false. It must hold at `from`, and not at `to`. */
export function bisect(holds: (at: number) => boolean, from: number, to: number, steps: number): number {
  const middle = (from + to) / 2;
  if (steps === 0) return middle;
  return holds(middle) ? bisect(holds, middle, to, steps - 1) : bisect(holds, from, middle, steps - 1);
}
