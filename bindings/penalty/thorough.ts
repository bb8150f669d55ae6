// The rule `thorough` (docs/method.md). A penalty that keeps every irrelevant control out also misses small confounders,
// so a pilot under `auto` is followed by lassos at z / (C z_auto) of its penalty, which lets about m irrelevant ones in:
//   m = min(p/10, n/10, 10⁷/n),   z = min(z_auto, Φ⁻¹(1 − m/2p)).
import { normalUpperQuantile } from "../distributions.js";
import { addScaled, norm, scale, subtractProducts } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { type FittedLasso, fittedFrom } from "../lasso/fitted.js";
import type { ColumnPool } from "../lasso/pool.js";
import { screen, solve } from "../lasso/solve.js";
import { leastSquares } from "../regression/least-squares.js";
import { auto, autoLoading } from "./auto.js";
import { EXACT_FIT } from "./iterate.js";
import { RuleProblem } from "./loadings.js";
import type { LassoTask, NamedLasso, PenaltyRule, PenaltySettings, Roles } from "./rule.js";
import { solveLassos } from "./rule.js";

const MOST_PILOT_LOAD = 1 / 2;
const MOST_LOAD = 1 / 3;
/** What every penalty is multiplied by while a load is too high. */
const RAISE = 1.25;

export const thorough: PenaltyRule = {
  ...auto,
  description: "auto, and then a lower penalty that finds small confounders",
  select: selectThoroughly,
  checksAllControls: true,
};

function selectThoroughly(task: LassoTask, roles: Roles): { pilot: FittedLasso[]; added: NamedLasso[] } {
  const { pool, specs, settings } = task;
  const { load, start } = roles;
  const { candidates } = specs[0];
  const { pilot, factor } = runPilot(task, roles);
  const first = unionOf(candidates, [{ ids: start }, ...pilot]);
  pool.include(first);
  const { v, e } = estimateOn(pool.arena, pool, roles, first);
  // With no noise left there is no penalty to set, and the estimate will say what is wrong.
  if (candidates.length === 0 || [e, ...v].some((residual) => !(norm(residual) >= EXACT_FIT)))
    return { pilot, added: [] };

  const isCrowded = (ids: readonly number[]): boolean => ids.length > first.length && load(ids) > MOST_LOAD;
  const explained = [...roles.treatments, ...roles.instruments];
  const problems = lowerProblems(pool, candidates, explained, v, settings);
  for (let raised = factor; ; raised *= RAISE) {
    const lower = solveLower(problems, raised, settings).map((lasso, at) => ({
      ...lasso,
      name: at < roles.treatments.length ? "treatment-lower" : "instrument-lower",
    }));
    const second = unionOf(candidates, [{ ids: first }, ...lower]);
    if (isCrowded(second)) continue;
    const length = subtractEffects(pool, roles, second);
    if (!(length >= EXACT_FIT)) return { pilot, added: lower };
    const residual = pool.arena.copy(e);
    scale(residual, 1 / length);
    const [outcome] = solveLower(
      lowerProblems(pool, candidates, [roles.spare], [residual], settings),
      raised,
      settings,
    );
    if (!isCrowded(unionOf(candidates, [{ ids: second }, outcome])))
      return { pilot, added: [...lower, { ...outcome, name: "outcome-lower" }] };
  }
}

function runPilot(task: LassoTask, { load, warnings }: Roles): { pilot: FittedLasso[]; factor: number } {
  const { specs, settings } = task;
  for (let factor = settings.penaltyFactor; ; factor *= RAISE) {
    const pilot = solveLassos(auto.solve, { ...task, settings: { ...settings, penaltyFactor: factor } });
    if (load(unionOf(specs[0].candidates, pilot)) > MOST_PILOT_LOAD) continue;
    if (factor > settings.penaltyFactor) {
      const times = (factor / settings.penaltyFactor).toPrecision(3);
      const message = `The candidates could use up the clusters or rows, so the penalty was raised ${times} times. Some confounders may be missing: use fewer candidates, and put those that matter under keep.`;
      warnings.push({ code: "penalty-raised", message });
    }
    return { pilot, factor };
  }
}

function unionOf(candidates: readonly number[], lassos: readonly { ids: readonly number[] }[]): number[] {
  const chosen = new Set(lassos.flatMap(({ ids }) => ids));
  return candidates.filter((id) => chosen.has(id));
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
  const firstStage = leastSquares(arena, z);
  const fitted = (treatment: Vector): Vector => {
    const [fit, residual] = [arena.copy(treatment), arena.copy(treatment)];
    firstStage(residual);
    addScaled(fit, -1, residual);
    return fit;
  };
  const effects = leastSquares(arena, z.length > 0 ? d.map(fitted) : d)(arena.copy(e));
  subtractProducts([e], d, effects);
  return { effects, v, e };
}

/** Puts y − α₀d in the spare place, with α₀ from these controls. Returns its norm over that of y. */
function subtractEffects(pool: ColumnPool, roles: Roles, ids: readonly number[]): number {
  return pool.arena.scope((scratch) => {
    const { effects } = estimateOn(scratch, pool, roles, ids);
    const [vector] = pool.residuals(scratch, [{ target: roles.outcome, ids: roles.treatments, coefficients: effects }]);
    const length = norm(vector);
    const outcome = pool.targets[roles.outcome - pool.design.names.length];
    scale(vector, outcome.norm);
    pool.replace(roles.spare, { ...outcome, vector, norm: length * outcome.norm });
    return length;
  });
}

/** Lassos on the candidates alone, with the loadings of `auto` at these residuals. */
function lowerProblems(
  pool: ColumnPool,
  candidates: readonly number[],
  targets: readonly number[],
  residuals: readonly Vector[],
  { constant }: PenaltySettings,
): RuleProblem[] {
  const problems = targets.map((target, at) => {
    const problem = new RuleProblem(pool, { target, candidates, extras: [] }, constant, autoLoading);
    problem.residual = residuals[at];
    return problem;
  });
  screen(problems);
  RuleProblem.updateLoadings(problems);
  return problems;
}

function solveLower(problems: readonly RuleProblem[], factor: number, settings: PenaltySettings): FittedLasso[] {
  const [{ pool, columnCount: p, quantile }] = problems;
  const { n } = pool.design.sample;
  const admitted = Math.min(p / 10, n / 10, 1e7 / n);
  const share = Math.min(quantile / settings.constant, normalUpperQuantile(admitted / (2 * p))) / quantile;
  for (const { set } of problems) set.penaltyScale = factor * share;
  solve(problems, settings.maxIterations, RuleProblem.computeLoadings);
  return problems.map((problem) => fittedFrom(problem, problem.lambda));
}
