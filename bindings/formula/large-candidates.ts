// Under the rules that take the candidates as they are written, the square of a date like 20200301 is the date itself to
// six digits. A lasso then selects one of the two, and what the square adds is lost.
import { listed, type Warning } from "../errors.js";
import type { Term } from "./algebra.js";
import type { Centring } from "./centring.js";

/** `used` centres beside what is always in the regression, and `ideal` beside all the controls. */
export function largeCandidateWarnings(candidates: readonly Term[], used: Centring, ideal: Centring): Warning[] {
  const hidden = candidates.filter((term) => {
    const [wanted] = (ideal.isNearlyCollinear(term) && ideal.partsOf(term)) || [];
    const [made] = (wanted && used.partsOf(term)) ?? [];
    return wanted?.some((value, row) => value !== made?.[row]);
  });
  const names = hidden.map((term) => term.map(({ label }) => label).join(":"));
  const message = `This penalty cannot tell ${listed(names)} from the lower terms, since the numbers are large beside their spread, so a confounder may be missed. Subtract a round number first, as in I((year - 2000)^2), or use the penalty thorough.`;
  return hidden.length > 0 ? [{ code: "large-numbers", message }] : [];
}
