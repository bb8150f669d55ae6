import type { Family } from "./family.js";
import { linear } from "./linear.js";
import { logit } from "./logit.js";
import { poisson } from "./poisson.js";

export const FAMILIES = { linear, poisson, logit } satisfies Record<string, Family>;

export type FamilyName = keyof typeof FAMILIES;

export const DEFAULT_FAMILY: FamilyName = "linear";
