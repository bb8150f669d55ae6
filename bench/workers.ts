import { indices } from "../bindings/arrays.js";
import { uniforms } from "../bindings/random.js";
import { normals } from "./shapes.js";

const YEARS = 10;
const MOVING = 0.15;

export interface Panel {
  rows: number;
  controls: number;
  firms: number;
  /** Workers then move only to the next firm on a ring. */
  badlyConnected?: boolean;
}

export function controlNames({ controls }: Panel): string[] {
  return indices(controls).map((k) => `x${k + 1}`);
}

export function workerModel(panel: Panel): Record<"y" | "d" | "controls" | "absorb" | "cluster", string> {
  return {
    y: "y",
    d: "d",
    controls: controlNames(panel).join(" + "),
    absorb: "worker,firm,year",
    cluster: "worker,firm",
  };
}

/** Workers seen for ten years. Every column has a worker, a firm and a year effect, and control k confounds with 1/k². */
export function workerTable(panel: Panel): Record<string, Float64Array> {
  const { rows, firms, badlyConnected } = panel;
  const [uniform, normal] = [uniforms(1), normals(2)];
  const [worker, firm, year] = indices(3).map(() => new Float64Array(rows));
  for (let row = 0; row < rows; row++) {
    worker[row] = Math.floor(row / YEARS);
    year[row] = row % YEARS;
    if (year[row] > 0 && uniform() >= MOVING) firm[row] = firm[row - 1];
    else if (year[row] > 0 && badlyConnected) firm[row] = (firm[row - 1] + (uniform() < 0.5 ? 1 : firms - 1)) % firms;
    else firm[row] = Math.floor(uniform() * firms);
  }
  const draw = (): Float64Array => {
    const [a, b, c] = [Math.ceil(rows / YEARS), firms, YEARS].map((count) => new Float64Array(count).map(normal));
    const column = new Float64Array(rows);
    for (let row = 0; row < rows; row++) column[row] = normal() + 0.5 * (a[worker[row]] + b[firm[row]] + c[year[row]]);
    return column;
  };
  const [y, d] = [draw(), draw()];
  const controls = controlNames(panel).map((name, k) => {
    const x = draw();
    for (let row = 0; row < rows; row++) {
      d[row] += x[row] / (k + 1) ** 2;
      y[row] += x[row] / (k + 1) ** 2;
    }
    return [name, x];
  });
  for (let row = 0; row < rows; row++) y[row] += 0.5 * d[row];
  return { y, d, worker, firm, year, ...Object.fromEntries(controls) };
}
