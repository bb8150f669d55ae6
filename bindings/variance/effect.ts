import { indices } from "../arrays.js";
import type { Groups } from "../dependence/cover.js";
import { rowsByGroup } from "../dependence/cover.js";
import type { Design } from "../design/design.js";
import { criticalValue, twoSidedP } from "../distributions.js";
import { dot } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { DataError, grouped, MultiwayLassoError, type Warning } from "../errors.js";
import type { Regression } from "../regression/regression.js";
import { scoreSumsBy, type VarianceEstimate, Variances } from "./covariance.js";
import { type Changes, dummyCount, Jackknife, jackknifeSums } from "./leave-out.js";
import { dominanceWarnings } from "./reliability.js";
import type { Effect, Inference, Influence } from "./results.js";
import type { Variance, VarianceSettings } from "./table.js";
import { DEFAULT_VARIANCE, VARIANCES } from "./table.js";
import type { VarianceEstimator } from "./variance.js";

/** Past this the jackknife is slow, and runs only when asked for by name. */
export const MOST_DEFAULT_DUMMIES = 500;

export function chooseVariance(design: Design, named: Variance | undefined, warnings: Warning[]): Variance {
  const dummies = dummyCount(design);
  if (named || dummies <= MOST_DEFAULT_DUMMIES) return named ?? DEFAULT_VARIANCE;
  const message =
    `The variance is cgm, because the jackknife would need dummies for ${grouped(dummies)} absorbed levels. ` +
    'Name the variance "jackknife-adjusted" to have it anyway.';
  warnings.push({ code: "variance-changed", message });
  return "cgm";
}

export function inferenceFrom(
  estimate: number,
  { variance, df }: Pick<VarianceEstimate, "variance" | "df">,
  level: number,
): Inference {
  const se = Math.sqrt(variance);
  const margin = criticalValue(level, df) * se;
  return {
    se,
    ci: [estimate - margin, estimate + margin],
    statistic: estimate / se,
    pValue: twoSidedP(estimate / se, df),
    df,
  };
}

/**
 * The errors of a regression's estimates. The jackknife is that of least squares, unless `refits` gives another.
 * The paper's variance takes its own `scores`, those of the lassos.
 */
export function inferEffects(
  arena: Arena,
  design: Design,
  regression: Regression,
  settings: VarianceSettings,
  warnings: Warning[],
  { refits, scores = regression }: { refits?: Changes; scores?: Pick<Regression, "influences" | "e"> } = {},
): { effects: Effect[]; variances: Variances } {
  const { names, estimates, basis, influences, e } = regression;
  const { level } = settings;
  const estimator: VarianceEstimator = VARIANCES[settings.variance];
  const leavesOut = estimator.source === "refits";
  const changes = refits ?? new Jackknife(arena, design, basis).leastSquares(regression, [e]);
  const sums = leavesOut ? jackknifeSums(changes, names) : scoreSumsBy(scores.influences, [scores.e]);
  const variances = new Variances(design, settings, regression, sums);
  // A link's influence is that of its nodes, periods or places.
  const units = design.dimensions.map(({ groups, link }) => (link?.cover && !link.cover.slides ? link.cover : groups));
  const leftOut = changesByCluster(design, settings, () => units.map(changes));

  const effects = names.map((name, at): Effect => {
    const estimate = estimates[at];
    const clustered = variances.of(at);
    const unclustered = variances.of(at, []);
    requireNoise(name, influences[at], e, unclustered.variance);
    if (clustered.replaced) {
      const message =
        `The clustered variance of ${name} came out negative or next to zero. ` +
        "The largest of the one-way and unclustered variances stands in for it.";
      warnings.push({ code: "variance-replaced", message });
    }
    const effectiveClusters: Record<string, number> = {};
    for (const dimension of variances.dimensions) {
      const leverages = variances.leverages(dimension.groups)[at];
      effectiveClusters[dimension.name] = dimension.effectiveClusters(leverages);
      const [groups, squares] = dimension.link?.heaviestNode(leverages) ?? [dimension.groups, leverages];
      warnings.push(...dominanceWarnings(arena, design, regression, at, groups, squares, leavesOut));
    }
    warnings.push(...(estimator.warnings?.(name, effectiveClusters) ?? []));
    return {
      name,
      estimate,
      ...inferenceFrom(estimate, clustered, level),
      unclustered: inferenceFrom(estimate, unclustered, level),
      byDimension: Object.fromEntries(
        design.dimensions.map((one) => [one.name, inferenceFrom(estimate, variances.of(at, [one]), level)]),
      ),
      effectiveClusters,
      ...(leftOut && {
        influence: design.dimensions.flatMap(({ name }, j) => influenceOf(name, units[j], leftOut[j][at])),
      }),
    };
  });
  return { effects, variances };
}

/** Influence that was not asked for by name must neither slow a fit much nor stop it. */
function changesByCluster(
  design: Design,
  settings: VarianceSettings,
  changes: () => Float64Array[][],
): Float64Array[][] | undefined {
  if (settings.influence) return changes();
  if (!settings.influenceIfCheap) return undefined;
  if (VARIANCES[settings.variance].source !== "refits" && dummyCount(design) > MOST_DEFAULT_DUMMIES) return undefined;
  try {
    return changes();
  } catch (error) {
    if (error instanceof MultiwayLassoError) return undefined;
    throw error;
  }
}

/** A robust error is zero when the residual vanishes wherever the treatment varies, and that is no answer. */
function requireNoise(treatment: string, influence: Vector, e: Vector, unclustered: number): void {
  if (unclustered > (1e-16 * dot(e, e) * dot(influence, influence)) / e.length) return;
  throw new DataError(
    "exact-fit",
    `The rows in which ${treatment} varies are fitted exactly, so there is no error to estimate. It must vary in more rows.`,
  );
}

function influenceOf(dimension: string, groups: Groups, changes: Float64Array): Influence[] {
  const { starts } = rowsByGroup(groups);
  return indices(groups.count).map((cluster) => ({
    dimension,
    cluster: groups.label(cluster),
    rows: starts[cluster + 1] - starts[cluster],
    change: Number.isNaN(changes[cluster]) ? null : changes[cluster],
  }));
}
