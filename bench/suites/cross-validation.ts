import { type CrossValidation, lasso } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { inR } from "../peers.js";
import { lastRelease } from "../release.js";
import { mainShapes, sampleOf } from "../shapes.js";
import { duration, printHeader, printRow, relativeDistance, versus } from "../table.js";
import { warmTimes } from "../timing.js";

/** Of the least error. cv.glmnet interpolates between each fold's own penalties, and stops at a looser tolerance. */
const AGREEMENT = 1e-2;

export async function crossValidationSuite({ shapes, folder }: Context): Promise<void> {
  const release = await lastRelease(folder);
  printHeader("Ten-fold cross-validation", ["Shape", "Steps of 100", "Ours", "cv.glmnet", "Last release"]);
  const independent = mainShapes(shapes).map((shape) => ({
    ...shape,
    name: `${shape.name}, independent rows`,
    independent: true,
  }));
  for (const shape of [...independent, ...mainShapes(shapes)]) {
    const { y, x, folds, path } = sampleOf(shape, folder);
    const runs = [lasso, release.lasso].map(
      (run) => () => run({ y, x }, { penalty: "cv", standardize: false, folds }).crossValidation as CrossValidation,
    );
    const [{ ms, answer }, old] = warmTimes(runs);
    const distance = (peer: { error: number[] }): number =>
      Math.abs(Math.min(...peer.error) / Math.min(...answer.error) - 1);
    printRow([
      shape.name,
      answer.penalties.length,
      duration(ms),
      versus(ms, inR("glmnet", ["cv", path, "dense"]), distance, AGREEMENT),
      versus(ms, old, (peer) => relativeDistance(answer.error, peer.answer.error), 1e-6),
    ]);
  }
}
