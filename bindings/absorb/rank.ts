// The rank of the intercept and the absorbed effects. Two effects share one level for each connected part of the graph
// that their rows make (Abowd, Creecy and Kramarz). Beyond two, each effect loses the most that it shares with any
// earlier one, as in reghdfe, which can only overstate the rank. So can counting a trend's every slope, as fixest does.
import { total } from "../arrays.js";
import type { AbsorbedEffect, Codes } from "../sample/partition.js";

const known = new WeakMap<readonly Codes[], number>();

export function slopeCount(effects: readonly AbsorbedEffect[]): number {
  return total(effects.map(({ count, trend }) => (trend ? count : 0)));
}

export function absorbedRank(effects: readonly AbsorbedEffect[]): number {
  const shared = (effect: Codes, at: number): number =>
    Math.max(0, ...effects.slice(0, at).map((earlier) => connectedParts(earlier, effect)));
  const rank = known.get(effects) ?? Math.max(1, total(effects.map((effect, at) => effect.count - shared(effect, at))));
  known.set(effects, rank);
  return rank + slopeCount(effects);
}

/** By union and find over the levels of the effect with fewer: two are joined if they meet one level of the other. */
function connectedParts(a: Codes, b: Codes): number {
  const [few, many] = a.count < b.count ? [a, b] : [b, a];
  const parents = new Int32Array(few.count).map((_, level) => level);
  const firstMet = new Int32Array(many.count).fill(-1);
  const rootOf = (level: number): number => {
    let root = level;
    for (; parents[root] !== root; root = parents[root]) parents[root] = parents[parents[root]];
    return root;
  };
  let parts = few.count;
  for (let row = 0; row < few.codes.length && parts > 1; row++) {
    const [level, met] = [few.codes[row], firstMet[many.codes[row]]];
    if (met < 0) firstMet[many.codes[row]] = level;
    else if (met !== level && rootOf(met) !== rootOf(level)) {
      parents[rootOf(level)] = rootOf(met);
      parts--;
    }
  }
  return parts;
}

/**
 * The columns that the effects add to the intercept, with no search for redundant ones: for each its slopes, and all
 * its levels but one unless those are `free`. Two trends on the same groups share their levels.
 */
export function addedColumns(effects: readonly AbsorbedEffect[], isFree = (_: Codes) => false): number {
  const distinct = new Map(effects.map((effect) => [effect.codes, effect]));
  return slopeCount(effects) + total([...distinct.values()].map((effect) => (isFree(effect) ? 0 : effect.count - 1)));
}
