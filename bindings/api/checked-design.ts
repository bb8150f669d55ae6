// What must hold between a design and the way that it is to be fitted.
import type { Design } from "../design/design.js";
import { clusterDummyWarnings, hasDummiesOf } from "../design/group-dummies.js";
import type { Arena } from "../engine/arena.js";
import { DataError } from "../errors.js";
import { designFor } from "../estimators/estimate.js";
import { requireTrainingRoom } from "../estimators/training.js";
import type { Dataset } from "../formula/dataset.js";
import type { LassoOptions, Settings } from "../options.js";
import { hasLassos } from "../penalty/table.js";
import type { Codes } from "../sample/partition.js";

type Method = Pick<Settings, "penalty" | "crossFit">;

/** The design for one call. Its size is announced, and what cannot fit is refused, before the slow part starts. */
export function sizedDesign(arena: Arena, dataset: Dataset, { penalty, crossFit }: Method, whole?: boolean): Design {
  const size = { rows: dataset.sample.n, columns: dataset.controls.names.length };
  if (crossFit) requireTrainingRoom(size.rows, size.columns);
  arena.engine.onProgress?.({ stage: "preparing", fraction: 0, size });
  return designFor(arena, dataset, penalty, whole);
}

/** Warns of the dummies of clusters among the candidates, and refuses them where no training set could hold them. */
export function checkDummies(
  design: Design,
  { penalty, crossFit }: Method,
  { folds, foldBy }: LassoOptions,
  foldsOf: () => Codes,
): Design {
  const [dimension] = design.dummiedClusters;
  if (crossFit && dimension !== undefined) throw untrainable(dimension, "Cross-fitting");
  const followed = foldBy ?? (typeof folds === "number" ? undefined : folds);
  if (followed !== undefined && hasDummiesOf(design, foldsOf()))
    throw untrainable(typeof followed === "string" ? followed : "the groups that the folds follow", "Cross-validation");
  if (hasLassos(penalty)) design.sample.warnings.push(...clusterDummyWarnings(design));
  return design;
}

function untrainable(groups: string, method: string): DataError {
  return new DataError(
    "untrainable-dummies",
    `The candidates hold dummies for ${groups}. ${method} holds out whole groups, so it can never learn their coefficients. Take them out of the controls, and absorb them instead.`,
  );
}
