import type { Design } from "../design/design.js";
import type { Arena } from "../engine/arena.js";
import { DataError, type Warning } from "../errors.js";
import type { Columns } from "../formula/columns.js";
import { crossValidate } from "../lasso/cross-validate.js";
import type { CrossValidation } from "../lasso/fitted.js";
import { numericProblems, solveAt } from "../lasso/fixed-penalty.js";
import { penaltyGrid } from "../lasso/path.js";
import { ColumnPool } from "../lasso/pool.js";
import type { SolverSettings } from "../lasso/solve.js";
import { varyingTargets } from "../regression/diagnose.js";
import type { Dropped } from "../result.js";
import type { Codes } from "../sample/partition.js";
import { inOwnUnits } from "./single-lasso.js";
import { designWarnings, droppedFrom } from "./summary.js";

export interface PathSettings extends SolverSettings {
  /** In falling order. */
  penalties?: number[];
  count?: number;
  ratio?: number;
}

export interface LassoPath {
  /** Of the columns of x. */
  names: string[];
  /** In falling order. The next three have one entry for each. */
  penalties: number[];
  coefficients: number[][];
  intercepts: number[];
  selectedCounts: number[];
  /** If folds were asked for. The path then ends where this does. */
  crossValidation?: CrossValidation;
  converged: boolean;
  n: number;
  dropped: Dropped;
  warnings: Warning[];
}

/** The lasso at each of a falling list of numeric penalties, each starting from the solution before it. */
export function estimatePath(
  arena: Arena,
  design: Design,
  outcome: Columns,
  settings: PathSettings,
  folds?: Codes,
): LassoPath {
  const { candidates, sample } = design;
  if (candidates.length === 0) throw new DataError("no-candidates", "A path needs a column of x that is not constant.");
  const pool = new ColumnPool(arena, design, varyingTargets(arena, design, outcome, "outcome"));
  const specs = [{ target: pool.idOf(pool.targets[0]), candidates, extras: [] }];
  const { problems, largest } = numericProblems(pool, specs, settings.standardize);
  const grid =
    settings.penalties ?? penaltyGrid(largest[0], sample.n, candidates.length, settings.count, settings.ratio);
  const validated = folds && crossValidate(pool, specs, [grid], folds, settings)[0];
  const penalties = [...(validated?.curve.penalties ?? grid)];
  const steps = penalties.map((penalty) => solveAt(problems, [penalty], settings)[0]);
  const models = steps.map((step) => inOwnUnits(pool, step));
  const converged = steps.every((step) => step.converged) && validated?.converged !== false;
  return {
    names: [...design.names],
    penalties,
    coefficients: models.map(({ coefficients }) => coefficients),
    intercepts: models.map(({ intercept }) => intercept),
    selectedCounts: steps.map(({ ids }) => ids.length),
    ...(validated && { crossValidation: validated.curve }),
    converged,
    n: sample.n,
    dropped: droppedFrom(design),
    warnings: designWarnings(design, { ...settings, penalty: grid[0] }, converged ? [] : outcome.names),
  };
}
