// The restricted wild cluster bootstrap (Cameron, Gelbach and Miller 2008), drawn on the dimension with the fewest
// clusters (MacKinnon, Nielsen and Webb 2021). The interval holds the hypotheses that the test does not reject.
import { indexOfMax } from "../../arrays.js";
import { independentRows } from "../../dependence/clusters.js";
import type { Design } from "../../design/design.js";
import type { Arena } from "../../engine/arena.js";
import type { Warning } from "../../errors.js";
import { inner } from "../../matrix.js";
import type { Regression } from "../../regression/regression.js";
import { intersections } from "../covariance.js";
import type { Bootstrap } from "../results.js";
import { type Moments, momentsOf } from "./moments.js";
import { DrawScores } from "./scores.js";
import { drawsFor } from "./weights.js";

/** A draw's t this close to the sample's is a tie, and counts as at least as large. */
const TIE = 1e-9;
/** In standard errors. An end of the interval that lies further is infinite. */
const FURTHEST = 2 ** 20;
const BISECTIONS = 40;

/** A term of the multi-way variance. */
interface Term {
  sign: number;
  isOneWay: boolean;
}

/** One for each of the regression's coefficients, all from the same draws. */
export function bootstrapEffects(
  arena: Arena,
  design: Design,
  regression: Regression,
  { bootstrap, level, seed }: { bootstrap: number; level: number; seed: number },
  warnings: Warning[],
): Bootstrap[] {
  const { sample } = design;
  const dimensions = design.dimensions.length > 0 ? design.dimensions : [independentRows(sample)];
  const drawn = dimensions[indexOfMax(dimensions.map(({ clusters }) => -clusters))].groups;
  const cells = intersections(dimensions);
  const terms = cells.map(({ dimension, sign }) => ({ sign, isOneWay: dimensions.some((one) => one === dimension) }));
  const partitions = cells.map(({ dimension }) => dimension.groups);
  const scores = new DrawScores(arena, design, regression, partitions, partitions.indexOf(drawn));
  const draws = drawsFor(drawn.count, bootstrap, seed);
  const { names, estimates, influences, e } = regression;

  return names.map((name, at): Bootstrap => {
    const moments = arena.scope((scratch) => momentsOf(scratch, scores, influences[at], e, draws));
    const squares = scores.partitions.map((groups) => groups.sums(influences[at], e)).map((sums) => inner(sums, sums));
    const se = Math.sqrt(combine(terms, squares));
    const own = Number(!draws.isExhaustive);
    const pValue = (distance: number): number =>
      (countAsExtreme(moments, terms, distance, se) + own) / (draws.count + own);
    const [low, high] = [1, -1].map((side) => {
      const distance = firstRejected((multiple) => pValue(side * multiple * se) <= 1 - level + 1e-12);
      return distance === null ? null : estimates[at] - side * distance * se;
    });
    if (low === null || high === null) {
      const message = `The bootstrap's interval for ${name} is unbounded: ${draws.count} draws on ${drawn.count} clusters cannot reject at this level.`;
      warnings.push({ code: "bootstrap-unbounded", message });
    }
    return { pValue: pValue(estimates[at]), ci: [low, high], draws: draws.count, dimension: drawn.name || "rows" };
  });
}

/** The largest of the sum by inclusion and exclusion, and each dimension's own term. */
function combine(terms: readonly Term[], variances: ArrayLike<number>): number {
  let [sum, largest] = [0, 0];
  for (let at = 0; at < terms.length; at++) {
    sum += terms[at].sign * variances[at];
    if (terms[at].isOneWay) largest = Math.max(largest, variances[at]);
  }
  return Math.max(sum, largest);
}

/** How many draws have |t*| ≥ |t|, for the hypothesis that lies `distance` below the estimate. */
function countAsExtreme(
  { estimates, variances }: Moments,
  terms: readonly Term[],
  distance: number,
  se: number,
): number {
  const bar = (((1 - TIE) * distance) / se) ** 2;
  const own = new Float64Array(terms.length);
  let count = 0;
  for (let draw = 0; draw < estimates[0].length; draw++) {
    for (let at = 0; at < own.length; at++) {
      const moments = variances[at];
      own[at] = moments[0][draw] + distance * (2 * moments[1][draw] + distance * moments[2][draw]);
    }
    if ((estimates[0][draw] + distance * estimates[1][draw]) ** 2 >= bar * combine(terms, own)) count++;
  }
  return count;
}

/** Doubles the distance until it is rejected, and then bisects. Null if none is. */
function firstRejected(isRejected: (distance: number) => boolean): number | null {
  let [inside, outside] = [0, 1];
  for (; !isRejected(outside); [inside, outside] = [outside, 2 * outside]) if (outside >= FURTHEST) return null;
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (inside + outside) / 2;
    if (isRejected(middle)) outside = middle;
    else inside = middle;
  }
  return outside;
}
