// What to know of the rows of a Poisson or logit fit.
import { total } from "../arrays.js";
import { counted, grouped, listed, type Warning } from "../errors.js";
import type { Problem } from "./problem.js";

/** With fewer rows than this for each absorbed level, the errors in the levels' own estimates carry over to α. */
const FEWEST_ROWS_A_LEVEL = 100;

/** The sample's own warnings, with those on separation and on incidental parameters (Neyman and Scott 1948). */
export function sampleWarnings({ sample, likelihood, outcome, separatedBy }: Problem): Warning[] {
  const { n, absorbed, droppedRows } = sample;
  const { missing, zeroWeight, singleton, separated = 0 } = droppedRows;
  let warnings = [...sample.warnings];
  if (separated > 0) {
    const message = `Dropped ${counted(separated, "row")} in which ${outcome} is separated by ${listed(separatedBy)}. Such rows are predicted perfectly, and say nothing about the effect.`;
    warnings.push({ code: "separated", message });
    const lost = missing + zeroWeight + singleton + separated;
    if (9 * lost > n) {
      const earlier = warnings.find(({ code }) => code === "many-rows-dropped");
      const causes = `${outcome} is separated in ${grouped(separated)}${earlier?.message.replace(/^.*?:/, ",") ?? "."}`;
      const message = `${grouped(lost)} of ${counted(n + lost, "row")} were dropped: ${causes}`;
      warnings = [{ code: "many-rows-dropped", message }, ...warnings.filter((one) => one !== earlier)];
    }
  }
  const rowsALevel = n / total(absorbed.map(({ count }) => count));
  const bias = likelihood.incidentalBias(absorbed.length);
  if (bias && rowsALevel < FEWEST_ROWS_A_LEVEL) {
    const message = `The absorbed effects are incidental parameters, with ${rowsALevel.toFixed(1)} rows for each level. So ${bias}. This is not corrected.`;
    warnings.push({ code: "incidental-parameters", message });
  }
  return warnings;
}
