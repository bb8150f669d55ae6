// Inference on several coefficients at once.
import { total } from "../arrays.js";
import { criticalValue, upperF } from "../distributions.js";
import type { Arena } from "../engine/arena.js";
import { Cholesky } from "../engine/cholesky.js";
import type { Warning } from "../errors.js";
import { correlations, inner, type Square, square } from "../matrix.js";
import { normal, uniforms } from "../random.js";
import { bisect } from "./bisect.js";
import type { Variances } from "./covariance.js";
import type { Effect, JointTest } from "./results.js";
import type { VarianceSettings } from "./table.js";

const DRAWS = 20_000;
const BINS = 128;

/** A coefficient whose variance the others explain to this share adds nothing to a test. */
const REDUNDANT = 1e-10;

export function factorCovariance(arena: Arena, covariance: Square): Cholesky {
  return new Cholesky(
    arena,
    covariance.length,
    (i, j) => covariance[j][i],
    (variance) => REDUNDANT * variance,
  );
}

export function inferJointly(
  arena: Arena,
  effects: readonly Effect[],
  variances: Variances,
  { level, seed }: VarianceSettings,
  warnings: Warning[],
): { effects: Effect[]; covariance: Square; jointTest: JointTest | null } {
  const summed = variances.summed();
  const correlation = correlations(summed);
  const df = effects[0].df && Math.min(...effects.map((effect) => effect.df as number));
  const critical = maxTCritical(arena, correlation, level, df, seed);
  const jointTest = waldTest(
    arena,
    effects.map(({ estimate }) => estimate),
    variances,
    summed,
  );
  if (!jointTest) {
    const message = `There is no joint test: too few clusters inform on the ${effects.length} treatments.`;
    warnings.push({ code: "no-joint-test", message });
  }
  return {
    effects: effects.map((effect) => ({
      ...effect,
      simultaneousCi: [effect.estimate - critical * effect.se, effect.estimate + critical * effect.se],
    })),
    covariance: square(effects.length, (i, j) => correlation[i][j] * (effects[i].se * effects[j].se)),
    jointTest,
  };
}

/**
 * Of the first coefficients of `variances`. Wald's statistic is the squared t of the combination that is furthest from zero.
 * The summed matrix picks that combination, and its variance is then that of any single estimate, so the test depends on
 * no unit or base level. Null if the clusters are too few.
 */
export function waldTest(
  arena: Arena,
  estimates: readonly number[],
  variances: Variances,
  summed: Square,
): JointTest | null {
  const count = estimates.length;
  const cholesky = factorCovariance(arena, summed.slice(0, count));
  if (variances.dimensions.some(({ clusters }) => clusters <= count) || cholesky.independent.length < count)
    return null;
  const weights = [...cholesky.solve(estimates)];
  const { variance, df } = variances.of(weights);
  const statistic = inner(weights, estimates) ** 2 / (count * variance) || 0;
  return { statistic, df: [count, df], pValue: upperF(statistic, count, df) };
}

/**
 * The c with P(max |T_j| ≤ c) = level, for a multivariate t. Only the direction of T is drawn: its squared length over
 * `count` is F, which is integrated exactly, and that leaves little noise.
 */
export function maxTCritical(
  arena: Arena,
  correlation: Square,
  level: number,
  df: number | null,
  seed: number,
): number {
  const count = correlation.length;
  const cholesky = factorCovariance(arena, correlation);
  const lower = correlation.map((row, at) => cholesky.whiten(row).subarray(0, at + 1));
  const uniform = uniforms(seed);
  const direction = new Float64Array(count);
  const bins: { draws: number; sum: number }[] = [];
  for (let draw = 0; draw < DRAWS; draw++) {
    let largest = 0;
    for (let at = 0; at < count; at++) {
      direction[at] = normal(uniform);
      largest = Math.max(largest, Math.abs(inner(lower[at], direction)));
    }
    largest /= Math.sqrt(inner(direction, direction));
    const at = Math.floor(largest * BINS);
    bins[at] ??= { draws: 0, sum: 0 };
    bins[at].draws++;
    bins[at].sum += largest;
  }
  const filled = bins.filter(Boolean);
  const misses = (c: number): number =>
    total(filled.map(({ draws, sum }) => draws * upperF(((c * draws) / sum) ** 2 / count, count, df))) / DRAWS;
  const bonferroni = criticalValue(1 - (1 - level) / count, df);
  return bisect((c) => misses(c) > 1 - level, criticalValue(level, df), bonferroni, 16);
}
