import { lasso, lassoPath } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { inPython, inR, type PeerAnswer } from "../peers.js";
import { lastRelease } from "../release.js";
import { type Sample, sampleOf } from "../shapes.js";
import { duration, printHeader, printRow, versus } from "../table.js";
import { warmTimes } from "../timing.js";

const ABOUT_SELECTED = 25;
/** Of the objective. The peers run at their default tolerances, which are looser than ours. */
export const LASSO_AGREEMENT = 1e-3;

/** The first penalty on the path that selects about 25 columns. */
export function benchmarkPenalty({ y, x }: Sample): number {
  const { penalties, selectedCounts } = lassoPath({ y, x }, { standardize: false, ratio: 1e-2 });
  return penalties.find((_, step) => selectedCounts[step] >= ABOUT_SELECTED) ?? penalties[penalties.length - 1];
}

function objective({ y, x }: Sample, coefficients: readonly number[], penalty: number): number {
  const residual = y.slice();
  let size = 0;
  coefficients.forEach((b, k) => {
    if (b === 0) return;
    size += Math.abs(b);
    if ("order" in x) for (let row = 0; row < x.rows; row++) residual[row] -= b * x.data[k * x.rows + row];
    else
      for (let at = x.columnStarts[k]; at < x.columnStarts[k + 1]; at++) residual[x.rowIndices[at]] -= b * x.data[at];
  });
  const mean = residual.reduce((sum, value) => sum + value) / y.length;
  return residual.reduce((sum, value) => sum + (value - mean) ** 2, penalty * size);
}

export function lassoDistance(
  sample: Sample,
  coefficients: readonly number[],
  penalty: number,
): (peer: { coefficients: number[] }) => number {
  const ours = objective(sample, coefficients, penalty);
  return (peer) => Math.abs(objective(sample, peer.coefficients, penalty) / ours - 1);
}

interface PeerLasso {
  coefficients: number[];
  /** Of its first call in a fresh process. */
  firstMs: number;
}

/** scikit-learn's and glmnet's. */
export function peerLassos(sample: Sample, penalty: number): PeerAnswer<PeerLasso>[] {
  const args = [sample.path, "order" in sample.x ? "dense" : "sparse", penalty / (2 * sample.y.length)];
  return [inPython(...args), inR("glmnet", ["lasso", ...args])];
}

export async function lassoSuite({ shapes, folder }: Context): Promise<void> {
  const release = await lastRelease(folder);
  printHeader("One lasso", ["Shape", "Selected", "Ours", "scikit-learn", "glmnet", "Last release"]);
  for (const shape of shapes) {
    const sample = sampleOf(shape, folder);
    const { y, x } = sample;
    const options = { penalty: benchmarkPenalty(sample), standardize: false };
    const [{ ms, answer }, old] = warmTimes([lasso, release.lasso].map((run) => () => run({ y, x }, options)));
    const distance = lassoDistance(sample, answer.coefficients, options.penalty);
    const peers = [...peerLassos(sample, options.penalty), { ...old.answer, ms: old.ms }];
    const cells = peers.map((peer) => versus(ms, peer, distance, LASSO_AGREEMENT));
    printRow([shape.name, answer.selected.length, duration(ms), ...cells]);
  }
}
