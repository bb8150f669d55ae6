import type { Link, LinkSummary } from "../dependence/dependence.js";
import type { Design } from "../design/design.js";
import { UsageError, type Warning } from "../errors.js";
import type { LinkName } from "../sample/link.js";
import { DEFAULT_VARIANCE, VARIANCES, type Variance, type VarianceSettings } from "./table.js";

export function requireLinkSupported(
  link: LinkName | undefined,
  { variance = DEFAULT_VARIANCE, adjust, crossFit, bootstrap }: Partial<VarianceSettings> & { bootstrap?: number },
): void {
  if (!link) return;
  const refuse = (what: string, why: string): never => {
    throw new UsageError("unsupported-combination", `${what} with ${link} is not supported: ${why}.`);
  };
  if (bootstrap) refuse("The bootstrap", "it draws on independent clusters");
  if (crossFit) refuse("Cross-fitting", "its folds would not be independent. Leave out one of the two");
  if (VARIANCES[variance].source === "lassos")
    refuse(`The variance ${variance}`, "it is defined for clusters alone. Use cgm or a jackknife");
  if (adjust === "each") refuse("adjust each", "a link has no clusters of its own to count. Use min or none");
}

export function linkSummary(link: Link, variance: Variance): LinkSummary {
  const used = VARIANCES[variance].source === "refits" ? link : (link.sandwich?.link ?? link);
  return { ...used.summary };
}

export function linkWarnings({ link, sample }: Design, variance: Variance): Warning[] {
  return link?.allWarnings(linkSummary(link, variance), sample, VARIANCES[variance].source === "refits") ?? [];
}
