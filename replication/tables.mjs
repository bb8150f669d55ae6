// The tables of docs/replication.md that stand beside the paper's Table 1.
import { fixed, grouped, table } from "./markdown.mjs";
import { PUBLISHED_REPS, TABLE_1 } from "./rows.mjs";

/** @typedef {import("./results.mjs").Figures} Figures */

const KINDS = /** @type {const} */ (["zeroWay", "oneWay", "twoWay"]);
const COVERAGE = ["0-way", "1-way", "2-way"];

/** @type {(here: number, published: number) => string} */
const beside = (here, published) => `${fixed(here)} (${fixed(published)})`;

/** The largest gap of the three coverages, in standard errors of a difference between the two simulations. */
function largestGap(/** @type {Figures} */ here, /** @type {(typeof TABLE_1)[number]["published"]} */ published) {
  const gaps = KINDS.map((kind) => {
    const share = published.coverage[kind];
    const error = Math.sqrt(share * (1 - share) * (1 / (here.reps - here.failed) + 1 / PUBLISHED_REPS));
    return Math.abs(here.coverage[kind] - share) / error;
  });
  const gap = Math.max(...gaps);
  return gap > 3 ? `**${gap.toFixed(1)}**` : gap.toFixed(1);
}

/** @param {Record<string, Figures>} results @returns {Record<string, string>} */
export function tablesOf(results) {
  /** @param {string} group */
  const besidePublished = (group) =>
    table(
      ["N = M", "dim", "Replications", "Failed", "Mean", "SD", ...COVERAGE, "Largest gap"],
      TABLE_1.filter(({ size }) => results[`${group}/${size}`]).map(({ size, design, published }) => {
        const here = results[`${group}/${size}`];
        return [
          ...[design.n, design.dim, here.reps, here.failed].map(grouped),
          beside(here.mean, published.mean),
          beside(here.sd, published.sd),
          ...KINDS.map((kind) => beside(here.coverage[kind], published.coverage[kind])),
          largestGap(here, published),
        ];
      }),
      0,
    );
  return Object.fromEntries(["paper", "shortest", "truncated"].map((group) => [group, besidePublished(group)]));
}
