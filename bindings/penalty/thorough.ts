// The rule `thorough` (docs/method.md). A penalty that keeps every irrelevant control out also misses small confounders,
// so a pilot under `auto` is followed by lassos at z / (C z_auto) of its penalty, which lets about m irrelevant ones in:
//   m = min(p/10, n/10, 10⁷/n),   z = min(z_auto, Φ⁻¹(1 − m/2p)).

import { normalUpperQuantile } from "../distributions.js";
import { addScaled, norm, scale, subtractProducts } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { type FittedLasso, fittedFrom } from "../lasso/fitted.js";
import type { ColumnPool } from "../lasso/pool.js";
import { asStepOfSelecting, reportSelecting } from "../lasso/progress.js";
import { solve } from "../lasso/solve.js";
import { leastSquares } from "../regression/least-squares.js";
import { auto, autoLoading } from "./auto.js";
import { EXACT_FIT } from "./iterate.js";
import { RuleProblem } from "./loadings.js";
import type { LassoTask, NamedLasso, PenaltyRule, PenaltySettings, Roles } from "./rule.js";
import { solveLassos, unionOf } from "./rule.js";

const MOST_PILOT_LOAD = 1 / 2;
const MOST_LOAD = 1 / 3;
/** What every penalty is multiplied by while a load is too high. */
const RAISE = 1.25;
/** About the share of the time that the pilot takes. */
const PILOT_PROGRESS = 0.4;

export const thorough: PenaltyRule = {
  ...auto,
  description: "auto, and then a lower penalty that finds small confounders",
  select(task, roles) {
    const selection = selectThoroughly(task, roles);
    reportSelecting(task.pool.arena.engine, 1);
    return selection;
  },
  checksAllControls: true,
};

function selectThoroughly(task: LassoTask, roles: Roles): { pilot: FittedLasso[]; added: NamedLasso[] } {
  const { pool, specs, settings } = task;
  const { load, start } = roles;
  const { candidates } = specs[0];
  const { pilot, factor } = runPilot(task, roles);
  const first = unionOf(candidates, [{ ids: start }, ...pilot]);
  pool.include(first);
  const { effects, v, e } = estimateOn(pool.arena, pool, roles, first);
  // With no noise left there is no penalty to set, and the estimate will say what is wrong.
  if (candidates.length === 0 || [e, ...v].some((residual) => !(norm(residual) >= EXACT_FIT)))
    return { pilot, added: [] };

  const isCrowded = (ids: readonly number[]): boolean => ids.length > first.length && load(ids) > MOST_LOAD;
  const problemFor = (target: number, residual: Vector): RuleProblem =>
    new RuleProblem(pool, { target, candidates, extras: [] }, residual, settings.constant, autoLoading);
  // The lower lassos keep the loadings of `auto` at the pilot's residuals, which one pass bounds for all of them.
  const problems = [...roles.treatments, ...roles.instruments].map((target, at) => problemFor(target, v[at]));
  let outcomeProblem = problemFor(roles.spare, e);
  RuleProblem.updateLoadings([outcomeProblem, ...problems]);
  for (let raised = factor, progress = PILOT_PROGRESS; ; raised *= RAISE) {
    const lower = solveLower(problems, first, raised, settings).map((lasso, at) => ({
      ...lasso,
      name: at < roles.treatments.length ? "treatment-lower" : "instrument-lower",
    }));
    progress = (1 + progress) / 2;
    reportSelecting(pool.arena.engine, progress);
    const second = unionOf(candidates, [{ ids: first }, ...lower]);
    if (isCrowded(second)) continue;
    const revised =
      second.length > first.length
        ? pool.arena.scope((scratch) => estimateOn(scratch, pool, roles, second).effects)
        : effects;
    const length = subtractEffects(pool, roles, revised);
    if (!(length >= EXACT_FIT)) return { pilot, added: lower };
    outcomeProblem = problemFor(roles.spare, e).withLoadingsOf(outcomeProblem);
    // The loadings are for y of norm one, and the target now has that norm in its place.
    const [outcome] = solveLower([outcomeProblem], first, raised / length, settings);
    if (!isCrowded(unionOf(candidates, [{ ids: second }, outcome])))
      return { pilot, added: [...lower, { ...outcome, name: "outcome-lower" }] };
  }
}

function runPilot(task: LassoTask, { load, warnings }: Roles): { pilot: FittedLasso[]; factor: number } {
  const { pool, specs, settings } = task;
  for (let factor = settings.penaltyFactor, from = 0; ; factor *= RAISE, from = PILOT_PROGRESS) {
    const pilot = asStepOfSelecting(pool.arena.engine, from, PILOT_PROGRESS, () =>
      solveLassos(auto.solve, { ...task, settings: { ...settings, penaltyFactor: factor } }),
    );
    if (load(unionOf(specs[0].candidates, pilot)) > MOST_PILOT_LOAD) continue;
    if (factor > settings.penaltyFactor) {
      const times = (factor / settings.penaltyFactor).toPrecision(3);
      const message = `The candidates could use up the clusters or rows, so the penalty was raised ${times} times. Some confounders may be missing: use fewer candidates, and put those that matter under keep.`;
      warnings.push({ code: "penalty-raised", message });
    }
    return { pilot, factor };
  }
}

/** Least squares, in two stages if there are instruments. `v` is what the controls leave of each treatment and instrument. */
function estimateOn(
  arena: Arena,
  pool: ColumnPool,
  { outcome, treatments, instruments }: Roles,
  ids: readonly number[],
): { effects: Float64Array; v: Vector[]; e: Vector } {
  const [e, ...v] = pool.leastSquares(arena, [outcome, ...treatments, ...instruments], ids).map((fit) => fit.residual);
  const [d, z] = [v.slice(0, treatments.length), v.slice(treatments.length)];
  if (z.length === 0) return { effects: leastSquares(arena, d)(e), v, e };
  const firstStage = leastSquares(arena, z);
  const fitted = (treatment: Vector): Vector => {
    const [fit, residual] = [arena.copy(treatment), arena.copy(treatment)];
    firstStage(residual);
    addScaled(fit, -1, residual);
    return fit;
  };
  const effects = leastSquares(arena, d.map(fitted))(arena.copy(e));
  subtractProducts([e], d, effects);
  return { effects, v, e };
}

/** Puts y − α₀d in the spare place, with these effects as α₀. Returns its norm over that of y. */
function subtractEffects(pool: ColumnPool, roles: Roles, effects: Float64Array): number {
  const [vector] = pool.residuals(pool.arena, [
    { target: roles.outcome, ids: roles.treatments, coefficients: effects },
  ]);
  const length = norm(vector);
  const outcome = pool.targets[roles.outcome - pool.design.names.length];
  scale(vector, outcome.norm);
  pool.replace(roles.spare, { ...outcome, vector, norm: length * outcome.norm });
  return length;
}

/** The working sets begin with `likely`, columns of the pool, which saves the passes that would find them. */
function solveLower(
  problems: readonly RuleProblem[],
  likely: readonly number[],
  factor: number,
  settings: PenaltySettings,
): FittedLasso[] {
  const [{ pool, columnCount: p, quantile }] = problems;
  const { n } = pool.design.sample;
  const admitted = Math.min(p / 10, n / 10, 1e7 / n);
  const share = Math.min(quantile / settings.constant, normalUpperQuantile(admitted / (2 * p))) / quantile;
  RuleProblem.computeLoadings(problems.map((problem) => ({ problem, ids: likely })));
  for (const problem of problems) {
    problem.set.penaltyScale = factor * share;
    problem.admit(problem.set.nonMembersAmong(likely));
  }
  solve(problems, settings.maxIterations, RuleProblem.computeLoadings);
  return problems.map((problem) => fittedFrom(problem, problem.lambda));
}
