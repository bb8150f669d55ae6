// What the coefficient plot and the event-study plot show, before anything is drawn.
import { listed } from "../errors.js";
import type { Effect, FitResult } from "../result.js";
import { distinct } from "./grid-rows.js";
import type { LabelledResult } from "./models.js";
import { formatLevel } from "./numbers.js";

export interface EffectPoint {
  /** Which of the plot's series. */
  series: number;
  /** Where along the axis of terms or periods. */
  at: number;
  estimate: number;
  /** A base level has neither. */
  pointwise?: Effect["ci"];
  simultaneous?: Effect["ci"];
}

export interface EffectSeries {
  points: EffectPoint[];
  /** The name of each series. */
  names: string[];
  /** Each place on the axis of terms or periods, in order. */
  ticks: { at: number; text: string }[];
  effectAxis: string;
  periodAxis?: string;
  /** Such as `95%`. Empty if the models differ in it, and their names then give it. */
  level: string;
  bases: string[];
}

type NameOf = (name: string) => string;

/** A base or a level this many usual steps from its neighbour is a code, such as -1000 for the never treated. */
const FAR = 8;

function pointOf({ estimate, ci, simultaneousCi }: Effect, series: number, at: number): EffectPoint {
  return { series, at, estimate, pointwise: ci, simultaneous: simultaneousCi };
}

/** What the models share goes on the axis, and what tells them apart goes in their names. */
function describe(
  models: readonly LabelledResult[],
  nameOf: NameOf,
): Pick<EffectSeries, "names" | "effectAxis" | "level"> {
  // A family's effects are not in the outcome's own units.
  const outcomeOf = ({ outcome, family }: FitResult): string =>
    nameOf(outcome) + (family ? ` (${family} coefficient)` : "");
  const outcomes = distinct(models.map(({ result }) => outcomeOf(result)));
  const levels = distinct(models.map(({ result }) => formatLevel(result.settings.level)));
  const names = models.map(({ label, result }) =>
    [
      models.length > 1 && label,
      outcomes.length > 1 && label !== outcomeOf(result) && outcomeOf(result),
      levels.length > 1 && `at ${formatLevel(result.settings.level)}`,
    ]
      .filter(Boolean)
      .join(", "),
  );
  return {
    names,
    effectAxis: outcomes.length === 1 ? `Effect on ${outcomes[0]}` : "Effect",
    level: levels.length === 1 ? levels[0] : "",
  };
}

export function coefficientSeries(models: readonly LabelledResult[], nameOf: NameOf): EffectSeries {
  const terms = distinct(models.flatMap(({ result }) => result.effects.map(({ name }) => name)));
  return {
    ...describe(models, nameOf),
    points: models.flatMap(({ result }, series) =>
      result.effects.map((effect) => pointOf(effect, series, terms.indexOf(effect.name))),
    ),
    ticks: terms.map((term, at) => ({ at, text: nameOf(term) })),
    bases: [],
  };
}

/** The factor among the treatments that stands for time: of those with numbers or dates, the one with the most levels. */
export function periodFactors({ factors = [] }: FitResult, takesText = false): NonNullable<FitResult["factors"]> {
  const ordered = factors.filter(({ levels }) => levels.every(({ value }) => value !== undefined));
  const candidates = ordered.length > 0 || !takesText ? ordered : factors;
  const [longest] = [...candidates].sort((a, b) => b.levels.length - a.levels.length);
  return candidates.filter(({ variable }) => variable === longest.variable);
}

/** The levels that are drawn, each at its value, or at its rank if the values are text or very unevenly spaced. */
function placeLevels(levels: readonly { level: string; value?: number; effect: string | null }[]): Map<string, number> {
  const values = new Map(levels.map(({ level, value }) => [level, value ?? Number.NaN]));
  const ranked = (names: string[]): Map<string, number> => new Map(names.map((name, at) => [name, at]));
  if ([...values.values()].some(Number.isNaN)) return ranked([...values.keys()]);
  const sorted = [...values].sort(([, a], [, b]) => a - b);
  const gapsOf = (entries: typeof sorted): number[] => entries.slice(1).map(([, value], at) => value - entries[at][1]);
  const gaps = gapsOf(sorted).sort((a, b) => a - b);
  const far = FAR * gaps[(gaps.length - 1) >> 1];
  const estimated = levels.flatMap(({ effect, value = 0 }) => (effect === null ? [] : [value]));
  const [first, last] = [Math.min(...estimated), Math.max(...estimated)];
  const drawn = sorted.filter(([, value]) => !(value < first - far || value > last + far));
  return gapsOf(drawn).some((gap) => gap > far) ? ranked(drawn.map(([name]) => name)) : new Map(drawn);
}

/** One series for each model, and for each column that the factor multiplies. Every model must have such a factor. */
export function eventSeries(models: readonly LabelledResult[], nameOf: NameOf): EffectSeries {
  const { names, ...shared } = describe(models, nameOf);
  const series = models.flatMap(({ result }, model) =>
    periodFactors(result, true).map((factor, _, { length }) => ({
      ...factor,
      name: [names[model], length > 1 && nameOf(factor.by || factor.variable)].filter(Boolean).join(", "),
      effects: new Map(result.effects.map((effect) => [effect.name, effect])),
    })),
  );
  const levels = series.flatMap((each) => each.levels);
  const places = placeLevels(levels);
  const bases = distinct(levels.flatMap(({ level, effect }) => (effect === null ? [level] : [])));
  return {
    ...shared,
    names: series.map(({ name }) => name),
    points: series.flatMap((each, index) =>
      each.levels.flatMap(({ level, effect }) => {
        const [at, found] = [places.get(level), effect === null ? undefined : each.effects.get(effect)];
        if (at === undefined) return [];
        return found ? pointOf(found, index, at) : effect === null ? { series: index, at, estimate: 0 } : [];
      }),
    ),
    ticks: [...places].map(([text, at]) => ({ at, text })),
    periodAxis: listed(distinct(series.map(({ variable }) => nameOf(variable)))),
    bases,
  };
}
