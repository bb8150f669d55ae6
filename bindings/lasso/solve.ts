// Working sets: solve on a few columns, check the rest with one cheap pass, admit those that fail, and repeat.
// Lassos advance together so that they share each pass.
import type { Vector } from "../engine/arena.js";
import type { LassoProblem } from "./problem.js";
import { anchorResiduals, descend } from "./working-set.js";

/** Every optimality condition holds to this share of its penalty. */
export const TOLERANCE = 1e-7;
const FIRST_ADMISSION = 16;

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
export type Tighten<Problem> = (requests: Request<Problem>[]) => void;

/** Bounds every column's product with each lasso's residual. */
export function screen(problems: readonly LassoProblem[], lower?: readonly Vector[]): void {
  if (problems.length === 0) return;
  const { arena, design } = problems[0].pool;
  arena.scope((scratch) => {
    const sets = problems.map(({ set }) => set);
    design.boundProducts(
      anchorResiduals(scratch, sets, design.sample.n),
      sets.map(({ bounds }) => bounds),
      lower,
    );
  });
}

/** Solves lassos that have been screened at least once, warm from their last solutions. */
export function solve<Problem extends LassoProblem>(
  problems: readonly Problem[],
  maxSweeps: number,
  tighten?: Tighten<Problem>,
): void {
  if (problems.length === 0) return;
  admit(nearest(problems), tighten);
  for (let pending = problems; pending.length > 0; ) {
    descend(
      problems[0].pool.arena,
      pending.map(({ set }) => set),
      TOLERANCE,
      maxSweeps,
    );
    const unsure = pending.filter((problem) => !problem.isCertified);
    screen(unsure);
    if (tighten) confirmViolations(unsure, tighten);
    pending = unsure.filter((problem) => !problem.isCertified);
    admit(nearest(pending), tighten);
  }
}

/** Tightens until a lasso has a true violation to act on, or is shown to have none. */
function confirmViolations<Problem extends LassoProblem>(
  problems: readonly Problem[],
  tighten: Tighten<Problem>,
): void {
  const requests = nearest(problems);
  tighten(requests);
  const cleared = requests.filter(({ problem, ids }) => problem.exceeding(ids, 1).length === 0);
  tighten(cleared.map(({ problem }) => ({ problem, ids: problem.violators(1) })));
}

/** A set at most doubles at a time: most early violators only echo a column that is about to enter. */
function nearest<Problem extends LassoProblem>(problems: readonly Problem[]): Request<Problem>[] {
  return problems.map((problem) => ({
    problem,
    ids: problem.violators(problem.near, Math.max(FIRST_ADMISSION, problem.set.members.length)),
  }));
}

function admit<Problem extends LassoProblem>(requests: Request<Problem>[], tighten?: Tighten<Problem>): void {
  tighten?.(requests);
  const confirmed = requests.map(({ problem, ids }) => problem.exceeding(ids, problem.near));
  requests[0]?.problem.pool.include(confirmed.flat());
  requests.forEach(({ problem }, at) => {
    problem.admit(confirmed[at]);
  });
}

/** Screens at zero, and returns for each lasso the `count` columns with the largest |x_k' target| / scale(k), exactly. */
export function strongestColumns(
  problems: readonly LassoProblem[],
  count: number,
  scale: (id: number) => number = () => 1,
): number[][] {
  const lower = problems.map(({ pool }) => pool.arena.blank(pool.cache.width));
  screen(problems, lower);
  return problems.map(({ pool, spec, set }, at) => {
    const [below, above] = [lower[at].values, set.bounds.values];
    // The `count` largest lower bounds, smallest first.
    const leaders = new Float64Array(count);
    for (const id of spec.candidates) {
      const floor = below[id] / scale(id);
      if (floor > leaders[0]) leaders.fill(floor, 0, 1).sort();
    }
    const contenders = [...spec.extras, ...spec.candidates.filter((id) => above[id] / scale(id) >= leaders[0])];
    pool.include(contenders);
    const strength = (id: number): number => Math.abs(pool.product(id, spec.target)) / scale(id);
    return contenders.sort((a, b) => strength(b) - strength(a)).slice(0, count);
  });
}
