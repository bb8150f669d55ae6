// The levels of factor treatments: which are the bases, and how the effects line up for an event-study plot.
import { cached, indexOfMax, indices } from "../arrays.js";
import { suggestion, UsageError, type Warning } from "../errors.js";
import type { Partition } from "../sample/partition.js";
import { daysOf } from "../table/dates.js";
import type { Term } from "./algebra.js";
import type { Recipe } from "./columns.js";
import { checkedTerms } from "./model.js";

/** The effects of one factor treatment, level by level. */
export interface FactorEffects {
  /** As in `factor(year):treat`. */
  term: string;
  /** The factor, as in `year`. In a term with several, it is the one with the most levels. */
  variable: string;
  /** What its dummies are multiplied by, as in `treat` or `sex=female`. Empty if nothing. */
  by: string;
  /** In the order of their values, bases included. */
  levels: {
    level: string;
    /** The number that the level spells, if all do. For dates, days since 1970. */
    value?: number;
    /** The name of its effect. Null for a base, whose effect is zero by definition. */
    effect: string | null;
  }[];
}

export interface FactorLevels {
  partition: Partition;
  labels: string[];
  /** The groups that the caller chose as bases. */
  chosen: Set<number>;
}

/** One column of a term, and its group in each of the term's factors. */
export interface LevelColumn {
  name: string;
  recipe: Recipe;
  groups: number[];
}

export const STAGGERED: Warning = {
  code: "staggered-timing",
  message:
    "If this is an event study whose units are treated at different times, and their effects differ, then each period's estimate mixes in the effects of other periods, and can be biased (Sun and Abraham, 2021).",
};

/** Fills in `chosen` from entries such as `north`, `rel=-1` or `rel=-1,-1000`. */
export function chooseBases(factors: readonly FactorLevels[], base: unknown): void {
  const entries = [base ?? []].flat().map((entry) => (typeof entry === "number" ? String(entry) : entry));
  const groupsIn = ({ labels }: FactorLevels, text: string): number[] | undefined => {
    const groups = (labels.includes(text) ? [text] : text.split(",").map((part) => part.trim())).map((level) =>
      labels.indexOf(level),
    );
    return groups.includes(-1) ? undefined : groups;
  };
  const choose = (factor: FactorLevels, text: string): boolean => {
    const groups = groupsIn(factor, text);
    for (const group of groups ?? []) factor.chosen.add(group);
    return groups !== undefined;
  };
  const bare = [checkedTerms("base", entries)].flat().filter((entry) => {
    const named = factors.filter(({ partition }) => entry.startsWith(`${partition.name}=`));
    return !named.some((factor) => choose(factor, entry.slice(factor.partition.name.length + 1)));
  });
  const unnamed = factors.filter(({ chosen }) => chosen.size === 0);
  for (const entry of bare) {
    const having = factors.filter((factor) => groupsIn(factor, entry));
    const owners = having.some((factor) => unnamed.includes(factor))
      ? having.filter((factor) => unnamed.includes(factor))
      : having;
    if (owners.length === 0) {
      const known = factors.flatMap(({ partition, labels }) =>
        labels.map((label) => (entry.includes("=") ? `${partition.name}=${label}` : label)),
      );
      const hint = suggestion(entry, known) || " No treatment is a factor. For a numeric column, write factor(x).";
      throw new UsageError("unknown-level", `"${entry}" cannot be a base level.${hint}`);
    }
    if (owners.length > 1 && owners.some(({ chosen }) => chosen.size > 0)) {
      const choices = owners.map(({ partition }) => `${partition.name}=${entry}`).join(" or ");
      throw new UsageError("unknown-level", `"${entry}" is a level of several factors. Write the base as ${choices}.`);
    }
    for (const factor of owners) choose(factor, entry);
  }
}

/** One series for each value of the rest of the term. `bases` has the base groups of each of `factors`. */
export function seriesOf(
  term: Term,
  factors: readonly FactorLevels[],
  columns: readonly LevelColumn[],
  bases: readonly Set<number>[],
): FactorEffects[] {
  const main = indexOfMax(factors.map(({ labels }) => labels.length));
  const { partition, labels } = factors[main];
  const values = [labels.map(Number), labels.map(daysOf)].find((numbers) => numbers.every(Number.isFinite));
  const effects = new Map<string, Map<number, string>>();
  for (const { name, groups } of columns) {
    if (groups.some((group, at) => bases[at].has(group))) continue;
    const by = `:${name}:`.replace(`:${partition.name}=${labels[groups[main]]}:`, ":").slice(1, -1);
    cached(effects, by, () => new Map()).set(groups[main], name);
  }
  return [...effects].map(([by, names]) => ({
    term: term.map(({ label }) => label).join(":"),
    variable: partition.name,
    by,
    levels: indices(labels.length)
      .filter((group) => names.has(group) || bases[main].has(group))
      .sort((a, b) => (values ? values[a] - values[b] : 0))
      .map((group) => ({
        level: labels[group],
        ...(values && { value: values[group] }),
        effect: names.get(group) ?? null,
      })),
  }));
}

/** Three or more numbers or dates, which are negative in part, as times to an event are, or stand beside fixed effects. */
export function isEventStudy({ levels, by }: FactorEffects, absorbedEffects: number): boolean {
  const [{ value }] = levels;
  return levels.length > 2 && value !== undefined && (value < 0 || absorbedEffects >= (by === "" ? 2 : 1));
}
