import { auto } from "./auto.js";
import { cv, cvOneSe } from "./cv.js";
import { fixed } from "./fixed.js";
import { none } from "./none.js";
import { paper } from "./paper.js";
import { plugin } from "./plugin.js";
import type { PenaltyRule } from "./rule.js";
import { thorough } from "./thorough.js";

export const PENALTIES = { thorough, auto, paper, plugin, cv, "cv-1se": cvOneSe, none } satisfies Record<
  string,
  PenaltyRule
>;

export type Penalty = keyof typeof PENALTIES | number;

export const DEFAULT_PENALTY = "thorough" satisfies Penalty;

export function ruleOf(penalty: Penalty): PenaltyRule {
  return typeof penalty === "number" ? fixed(penalty) : PENALTIES[penalty];
}

/** Whether any lasso runs. */
export function hasLassos(penalty: Penalty): boolean {
  return ruleOf(penalty).solve !== undefined;
}
