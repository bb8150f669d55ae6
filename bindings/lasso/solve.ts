// Minimises ½‖y − Xb‖² + Σ_k t_k |b_k| by working sets (docs/internals.md): solve on a few columns, check the KKT
// conditions |x_k' r| ≤ t_k of the rest with one cheap pass, admit those that fail, and repeat.
// Lassos advance together so that they share each pass.
import type { Vector } from "../engine/arena.js";
import type { LassoProblem } from "./problem.js";
import { boundFromGram, descend, writeResiduals } from "./working-set.js";

/** Every optimality condition holds to this share of its penalty. */
export const TOLERANCE = 1e-7;
const FIRST_ADMISSION = 16;
// What it costs, for each row, to screen a column and to bring one into the pool, in units of one Gram entry.
const SCREENING_COST = 0.3;
const LOADING_COST = 10;

export interface SolverSettings {
  standardize: boolean;
  stopEarly: boolean;
  maxIterations: number;
}

export interface Request<Problem> {
  problem: Problem;
  ids: readonly number[];
}

/** Replaces lower bounds on loadings by the exact values. */
export type ComputeLoadings<Problem> = (requests: Request<Problem>[]) => void;

/** Bounds every column's product with each lasso's residual. A whole design has only members, whose bounds stay zero. */
export function screen(problems: readonly LassoProblem[], lower?: readonly Vector[]): void {
  if (problems.length === 0) return;
  const { arena, design, cache } = problems[0].pool;
  arena.scope((scratch) => {
    const sets = problems.map(({ set }) => set);
    const upper = sets.map(({ bounds }) => bounds);
    if (problems[0].hasAllProducts) boundFromGram(scratch, sets, cache);
    else if (!design.isWhole) design.screens.products(writeResiduals(scratch, sets, design.sample.n), upper, lower);
  });
  for (const problem of problems) problem.isScreened = true;
}

/** Solves lassos, warm from their last solutions. */
export function solve<Problem extends LassoProblem>(
  problems: readonly Problem[],
  maxSweeps: number,
  computeLoadings?: ComputeLoadings<Problem>,
): void {
  if (problems.length === 0) return;
  admit(nextColumns(problems), computeLoadings);
  for (let pending = problems; pending.length > 0; ) {
    descend(pending, TOLERANCE, maxSweeps);
    const unsure = pending.filter((problem) => !problem.isCertified);
    screen(unsure);
    if (computeLoadings) confirmViolations(unsure, computeLoadings);
    pending = unsure.filter((problem) => !problem.isCertified);
    admit(nextColumns(pending), computeLoadings);
  }
}

/** Computes exact loadings until each lasso has a true violation to act on, or is shown to have none. */
function confirmViolations<Problem extends LassoProblem>(
  problems: readonly Problem[],
  computeLoadings: ComputeLoadings<Problem>,
): void {
  const requests = nextColumns(problems);
  computeLoadings(requests);
  const cleared = requests.filter(({ problem, ids }) => problem.exceeding(ids, 1).length === 0);
  computeLoadings(cleared.map(({ problem }) => ({ problem, ids: problem.violators(1) })));
}

/** The columns to admit next. A set grows by steps, as most early violators are only correlated with one that belongs. */
function nextColumns<Problem extends LassoProblem>(problems: readonly Problem[]): Request<Problem>[] {
  return problems.map((problem) => {
    const most = Math.max(FIRST_ADMISSION, worthOnePass(problem), problem.set.members.length >> 1);
    return { problem, ids: problem.violators(problem.admissionShare, most) };
  });
}

/** How many new columns cost as much as one pass: the m with m (loading + size + m/2) = p · screening. */
function worthOnePass({ pool, columnCount }: LassoProblem): number {
  const each = LOADING_COST + pool.cache.ids.length;
  return Math.ceil(Math.sqrt(each * each + 2 * SCREENING_COST * columnCount) - each);
}

function admit<Problem extends LassoProblem>(
  requests: Request<Problem>[],
  computeLoadings?: ComputeLoadings<Problem>,
): void {
  computeLoadings?.(requests);
  // All the violators enter. Those that only come near may save a pass, so they enter while they cost less than one.
  const confirmed = requests.map(({ problem, ids }) => {
    const most = Math.max(problem.exceeding(ids, 1).length, worthOnePass(problem));
    return problem.furthestPast(problem.exceeding(ids, problem.admissionShare), most);
  });
  requests[0]?.problem.pool.include(confirmed.flat());
  for (const [at, { problem }] of requests.entries()) problem.admit(confirmed[at]);
}

/** Screens at zero, and returns for each lasso the `count` columns with the largest |x_k' target| / scales[k], exactly. */
export function strongestColumns(
  problems: readonly LassoProblem[],
  count: number,
  scales: Float64Array = new Float64Array(problems[0].pool.cache.width).fill(1),
): number[][] {
  const lower = problems.map(({ pool }) => pool.arena.zeros(pool.cache.width));
  screen(problems, lower);
  return problems.map(({ pool, spec, set }, at) => {
    const [below, above] = [lower[at].values, set.bounds.values];
    // The `count` largest lower bounds, smallest first.
    const largest = new Float64Array(count);
    const near: number[] = [];
    for (let k = 0, { candidates } = spec; k < candidates.length; k++) {
      const id = candidates[k];
      if (above[id] / scales[id] < largest[0]) continue;
      near.push(id);
      if (below[id] / scales[id] > largest[0]) largest.fill(below[id] / scales[id], 0, 1).sort();
    }
    const contenders = [...spec.extras, ...near.filter((id) => above[id] / scales[id] >= largest[0])];
    pool.include(contenders);
    const strength = (id: number): number => Math.abs(pool.product(id, spec.target)) / scales[id];
    return contenders.sort((a, b) => strength(b) - strength(a)).slice(0, count);
  });
}
