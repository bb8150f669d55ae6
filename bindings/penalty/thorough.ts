// The rule `thorough` (docs/method.md). A penalty that keeps every irrelevant control out also misses small confounders,
// so a pilot under `auto` is followed by lassos at z / (C z_auto) of its penalty, which lets about m irrelevant ones in:
//   m = min(p/10, n/10, 10⁷/n),   z = min(z_auto, Φ⁻¹(1 − m/2p)).
import { normalUpperQuantile } from "../distributions.js";
import { crossProducts, norm, scale, subtractProducts } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { gramSolver } from "../engine/cholesky.js";
import type { Warning } from "../errors.js";
import { type FittedLasso, fittedFrom } from "../lasso/fitted.js";
import type { ColumnPool } from "../lasso/pool.js";
import type { LassoSpec } from "../lasso/problem.js";
import { screen, solve } from "../lasso/solve.js";
import type { LassoSettings } from "../options.js";
import { EXACT_FIT } from "./iterate.js";
import type { LoadOf } from "./load.js";
import { RuleProblem } from "./loadings.js";
import { solveLassos } from "./table.js";

const MOST_PILOT_LOAD = 1 / 2;
const MOST_LOAD = 1 / 3;
/** What every penalty is multiplied by while a load is too high. */
const RAISE = 1.25;

/** Ids of the pool. `spare` is a target's place that y − α₀d may take. */
export interface Roles {
  outcome: number;
  treatments: readonly number[];
  instruments: readonly number[];
  spare: number;
}

interface Context {
  settings: LassoSettings;
  load: LoadOf;
  /** Controls that belong to the pilot's selection whatever its lassos choose. */
  start: readonly number[];
  warnings: Warning[];
}

type NamedLasso = FittedLasso & { name: string };

export function selectThoroughly(
  pool: ColumnPool,
  specs: readonly LassoSpec[],
  roles: Roles,
  context: Context,
): { pilot: FittedLasso[]; lower: NamedLasso[] } {
  const { settings, load, start } = context;
  const { candidates } = specs[0];
  const { pilot, factor } = runPilot(pool, specs, context);
  const first = unionOf(candidates, [{ ids: start }, ...pilot]);
  pool.include(first);
  const { v, e } = estimateOn(pool.arena, pool, roles, first);
  // With no noise left there is no penalty to set, and the estimate will say what is wrong.
  if (candidates.length === 0 || [e, ...v].some((residual) => !(norm(residual) >= EXACT_FIT)))
    return { pilot, lower: [] };

  const isCrowded = (ids: readonly number[]): boolean => ids.length > first.length && load(ids) > MOST_LOAD;
  const explained = [...roles.treatments, ...roles.instruments];
  const problems = pose(pool, candidates, explained, v, settings);
  for (let raised = factor; ; raised *= RAISE) {
    const lower = solveLower(problems, raised, settings).map((lasso, at) => ({
      ...lasso,
      name: at < roles.treatments.length ? "treatment-lower" : "instrument-lower",
    }));
    const second = unionOf(candidates, [{ ids: first }, ...lower]);
    if (isCrowded(second)) continue;
    const length = subtractEffects(pool, roles, second);
    if (!(length >= EXACT_FIT)) return { pilot, lower };
    const residual = pool.arena.copy(e);
    scale(residual, 1 / length);
    const [outcome] = solveLower(pose(pool, candidates, [roles.spare], [residual], settings), raised, settings);
    if (!isCrowded(unionOf(candidates, [{ ids: second }, outcome])))
      return { pilot, lower: [...lower, { ...outcome, name: "outcome-lower" }] };
  }
}

function runPilot(
  pool: ColumnPool,
  specs: readonly LassoSpec[],
  { settings, load, warnings }: Context,
): { pilot: FittedLasso[]; factor: number } {
  for (let factor = settings.penaltyFactor; ; factor *= RAISE) {
    const pilot = solveLassos(pool, specs, { ...settings, penalty: "auto", penaltyFactor: factor });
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
  const coefficientsOn = (columns: readonly Vector[], response: Vector): Float64Array => {
    const gram = crossProducts(columns, columns);
    return gramSolver(
      arena,
      columns.length,
      (i, j) => gram[j * columns.length + i],
    )(crossProducts(columns, [response]));
  };
  const fits = z.length > 0 ? d.map(() => arena.zeros(e.length)) : d;
  if (z.length > 0)
    subtractProducts(
      fits,
      z,
      d.flatMap((treatment) => [...coefficientsOn(z, treatment)].map((value) => -value)),
    );
  const effects = coefficientsOn(fits, e);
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
function pose(
  pool: ColumnPool,
  candidates: readonly number[],
  targets: readonly number[],
  residuals: readonly Vector[],
  { constant }: LassoSettings,
): RuleProblem[] {
  const problems = targets.map((target, at) => {
    const problem = new RuleProblem(pool, { target, candidates, extras: [] }, "auto", constant);
    problem.residual = residuals[at];
    return problem;
  });
  screen(problems);
  RuleProblem.updateLoadings(problems);
  return problems;
}

function solveLower(problems: readonly RuleProblem[], factor: number, settings: LassoSettings): FittedLasso[] {
  const [{ pool, columnCount: p, quantile }] = problems;
  const { n } = pool.design.sample;
  const admitted = Math.min(p / 10, n / 10, 1e7 / n);
  const share = Math.min(quantile / settings.constant, normalUpperQuantile(admitted / (2 * p))) / quantile;
  for (const { set } of problems) set.penaltyScale = factor * share;
  solve(problems, settings.maxIterations, RuleProblem.tighten);
  return problems.map((problem) => fittedFrom(problem, problem.lambda));
}
