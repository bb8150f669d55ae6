// How tables and reports name a link.
import { LINKS } from "../dependence/table.js";
import { counted } from "../errors.js";
import type { LinkSummary } from "../result.js";
import { formatCount } from "./numbers.js";

/** Such as `serial(year), 4 lags`. */
export function describeLink({ name, lags, cutoff }: LinkSummary): string {
  return `${name}${lags === undefined ? "" : `, ${counted(lags, "lag")}`}${cutoff === undefined ? "" : `, within ${cutoff} km`}`;
}

export function linkFacts(link: LinkSummary | undefined): string[][] {
  if (!link) return [];
  const size = `${counted(link.sites, LINKS[link.kind].site)}, worth ${formatCount(link.clusters)} clusters`;
  return [["Dependence", `${describeLink(link)}; ${size}`]];
}
