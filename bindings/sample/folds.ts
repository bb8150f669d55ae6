import { wholeNumber } from "../checks.js";
import { counted, DataError, UsageError } from "../errors.js";
import { dealFolds, uniforms } from "../random.js";
import type { ColumnInput } from "../table/column.js";
import type { Codes } from "./partition.js";
import { partitionOf } from "./partition.js";
import type { NamedColumn, Sample } from "./sample.js";

const DEFAULT_FOLDS = 10;
/** Each fold holds a lasso in memory. */
const MOST_FOLDS = 200;

export interface FoldChoice {
  /** How many folds (default 10), or each row's fold: an array, or with a table the name of a column. */
  folds?: number | string | ColumnInput;
  /** Ids whose rows stay together in a fold: an array, or with a table the name of a column. */
  foldBy?: string | ColumnInput;
}

/** Finds the ids that an option names or gives. */
export type IdReader = (option: string, ids: string | ColumnInput) => NamedColumn;

/** Each row's fold: as given, or dealt at random, by rows or by the groups of `foldBy`. */
export function assignFolds(sample: Sample, { folds, foldBy }: FoldChoice, seed: number, readIds: IdReader): Codes {
  const groups = (option: string, ids: string | ColumnInput): Codes => {
    const { name, column } = readIds(option, ids);
    const partition = partitionOf(name, column, sample.rows);
    if (partition.count < 2)
      throw new DataError("bad-folds", `Cross-validation needs two folds or more, and "${name}" has one value.`);
    return partition;
  };
  if (folds !== undefined && typeof folds !== "number") {
    if (foldBy !== undefined)
      throw new UsageError("bad-option", "Give each row's fold in folds, or ids to follow in foldBy, not both.");
    return fewEnough(groups("folds", folds));
  }
  const units = foldBy === undefined ? undefined : groups("foldBy", foldBy);
  const unitCount = units?.count ?? sample.n;
  const count = folds === undefined ? Math.min(DEFAULT_FOLDS, unitCount) : wholeNumber("folds", folds, 2);
  if (count > unitCount) {
    throw new DataError(
      "bad-folds",
      `${count} folds cannot be made of ${counted(unitCount, units ? "group" : "row")}. Ask for fewer.`,
    );
  }
  const dealt = dealFolds(unitCount, count, uniforms(seed));
  return fewEnough({ codes: units ? units.codes.map((unit) => dealt[unit]) : dealt, count });
}

function fewEnough(folds: Codes): Codes {
  if (folds.count <= MOST_FOLDS) return folds;
  throw new UsageError(
    "bad-folds",
    `There are ${counted(folds.count, "fold")}, and the most is ${MOST_FOLDS}. To keep groups of rows together, use foldBy.`,
  );
}
