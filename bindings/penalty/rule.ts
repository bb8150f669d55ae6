import type { Warning } from "../errors.js";
import type { FittedLasso } from "../lasso/fitted.js";
import { unpenalised } from "../lasso/fitted.js";
import type { ColumnPool } from "../lasso/pool.js";
import type { LassoSpec } from "../lasso/problem.js";
import type { SolverSettings } from "../lasso/solve.js";
import type { Codes } from "../sample/partition.js";
import type { LoadOf } from "./load.js";

export interface PenaltySettings extends SolverSettings {
  constant: number;
  penaltyFactor: number;
}

/** Lassos on one pool of columns. They are solved together, so that they share the passes over the design. */
export interface LassoTask {
  pool: ColumnPool;
  specs: readonly LassoSpec[];
  settings: PenaltySettings;
  folds(): Codes;
}

/** The parts that the pool's ids play in a model, for a rule that goes by them. */
export interface Roles {
  outcome: number;
  treatments: readonly number[];
  instruments: readonly number[];
  /** A target's place that the rule may fill as it likes. */
  spare: number;
  /** Controls that are in whatever the lassos choose. */
  start: readonly number[];
  load: LoadOf;
  warnings: Warning[];
}

export type NamedLasso = FittedLasso & { name: string };

/** A way to choose the lassos' penalties. */
export interface PenaltyRule {
  /** For help texts and menus. */
  description: string;
  /** The options that it reads, of those that not every rule does. */
  options: readonly ("constant" | "standardize" | "folds")[];
  /** Absent if nothing is selected, and every control enters. */
  solve?(task: LassoTask): FittedLasso[];
  /** Whether y is also regressed on the candidates alone, which finds confounders that the treatment would soak up. */
  hasReducedForm?: boolean;
  /** Takes the place of `solve` in choosing a model's controls, and may add lassos of its own. */
  select?(task: LassoTask, roles: Roles): { pilot: FittedLasso[]; added: NamedLasso[] };
  /** Whether the estimate is then held against that with all the candidates. */
  checksAllControls?: boolean;
  /** Whether it holds for the working problem of Poisson and logit, whose noise differs from row to row. */
  suitsFamilies?: boolean;
}

/** Runs a rule on those lassos that have a column to choose. */
export function solveLassos(solve: NonNullable<PenaltyRule["solve"]>, task: LassoTask): FittedLasso[] {
  const specs = task.specs.filter(({ candidates, extras }) => candidates.length + extras.length > 0);
  const fitted = specs.length > 0 ? solve({ ...task, specs }) : [];
  return task.specs.map(
    (spec) => fitted[specs.indexOf(spec)] ?? unpenalised({ target: spec.target, ids: [], coefficients: [] }),
  );
}

/** The candidates that any of these selections holds, in their own order. */
export function unionOf(candidates: readonly number[], selections: readonly { ids: readonly number[] }[]): number[] {
  const chosen = new Set(selections.flatMap(({ ids }) => ids));
  return candidates.filter((id) => chosen.has(id));
}
