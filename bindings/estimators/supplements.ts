// Links, `coefficients` and `save`. Callers pass them to `estimate`, so the core bundle can go without.
import { UsageError } from "../errors.js";
import { requireLinkSupported } from "../variance/links.js";
import type { Supplements } from "./estimate.js";
import { describeFit } from "./goodness-of-fit.js";

export const supplements: Supplements = ({ link }, settings) => {
  if (settings.bootstrap && link) {
    const message = `The bootstrap with ${link.kind} is not supported: it draws on independent clusters.`;
    throw new UsageError("unsupported-combination", message);
  }
  requireLinkSupported(link?.kind, settings);
  return (scratch, fit) => (settings.coefficients || settings.save ? describeFit(scratch, fit) : undefined);
};
