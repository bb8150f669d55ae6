// Links, `coefficients` and `save`. Callers pass them to `estimate`, so the core bundle can go without.
import { requireLinkSupported } from "../variance/links.js";
import type { Supplements } from "./estimate.js";
import { describeFit } from "./goodness-of-fit.js";

export const supplements: Supplements = ({ link }, settings) => {
  requireLinkSupported(link?.kind, settings);
  return (scratch, fit) => (settings.coefficients || settings.save ? describeFit(scratch, fit) : undefined);
};
