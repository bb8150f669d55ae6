import { checkedNumber, choice, flag, requireKnownKeys, wholeNumber } from "../checks.js";
import { grouped, UsageError } from "../errors.js";
import { crossFitVariance } from "../estimators/linear.js";
import { requireColumns, requireRoom } from "../limits.js";
import { fitSettings } from "../options.js";
import { MOST_DEFAULT_DUMMIES } from "../variance/effect.js";
import type { Variance } from "../variance/table.js";
import { DESIGN_NAMES, DESIGNS, type DesignName } from "./designs.js";
import type { Omega } from "./draws.js";
import { CONFOUNDER_SPACING, type OwnOptions } from "./equations.js";
import { methodOf, type SimulationOptions, type SimulationSettings, simulationKeys } from "./options.js";

/** Every replication's outcome is held until the end. */
const MOST_REPS = 1_000_000;

const OWN_CHECKS: Record<keyof OwnOptions, (name: string, value: unknown) => number | boolean> = {
  confounders: (name, value) => wholeNumber(name, value, 1),
  treatments: (name, value) => wholeNumber(name, value, 2),
  instruments: (name, value) => wholeNumber(name, value, 1),
  firstStage: anyNumber,
  selectInstruments: flag,
  persistence: (name, value) => checkedNumber(name, value, "between -1 and 1", (rho) => Math.abs(rho) < 1),
  density: (name, value) => checkedNumber(name, value, "above 0, and at most 1", (share) => share > 0 && share <= 1),
  reach: (name, value) => checkedNumber(name, value, "0 or more", (cutoffs) => cutoffs >= 0),
  plain: flag,
};

/** `jackknife` is the kind to use where the options name no variance, and a fit would choose one. */
export function simulationSettings(
  options: SimulationOptions,
  jackknife: Variance = "jackknife-adjusted",
): SimulationSettings {
  requireKnownKeys("option", options, simulationKeys());
  const design = designOf(options.design ?? "paper");
  const { defaults = {}, linked } = DESIGNS[design];
  const crossFit = options.crossFit ?? defaults.crossFit;
  const checked = fitSettings({ ...methodOf(options), crossFit, seed: options.seed });
  const n = wholeNumber("n", options.n ?? defaults.n ?? 20, 2);
  const m = wholeNumber("m", options.m ?? defaults.m ?? n, 2);
  const dim = wholeNumber("dim", options.dim ?? defaults.dim ?? 100, 2);
  const own = ownOptions(design, dim, options);
  const absorb = flag("absorb", options.absorb ?? defaults.absorb ?? false);
  if (linked?.counts && (m !== n || options.unbalanced))
    throw new UsageError("bad-option", `The design ${design} has n ${linked.counts}, and takes no m or unbalanced.`);
  if (absorb && linked?.hasOneRowEach)
    throw new UsageError("bad-option", `The design ${design} has no cluster effects to absorb.`);
  // The variance is always recorded, so that saved settings keep their meaning whatever the defaults.
  const isJackknifeSlow = absorb && Math.min(n, m) > MOST_DEFAULT_DUMMIES;
  const variance = checked.variance ?? (crossFit ? crossFitVariance(checked) : isJackknifeSlow ? "cgm" : jackknife);
  requireColumns(widthOf({ dim, ...own }), "The design");
  requireSampleRoom(linked?.hasOneRowEach ? n : n * m, { dim, ...own });
  const omega = omegaOf("omega", options.omega ?? defaults.omega ?? 0.25);
  return {
    design,
    effect: anyNumber("effect", options.effect ?? 0.5),
    n,
    m,
    dim,
    omega,
    omegaError: omegaOf("omegaError", options.omegaError ?? omega),
    rho: checkedNumber("rho", options.rho ?? 0.5, "between -1 and 1", (rho) => Math.abs(rho) < 1),
    ...own,
    unbalanced: flag("unbalanced", options.unbalanced ?? false),
    absorb,
    reps: wholeNumberUpTo("reps", options.reps ?? 1000, 2, MOST_REPS),
    seed: checked.seed,
    ...methodOf({
      ...checked,
      variance,
      folds: options.folds === undefined ? undefined : wholeNumber("folds", options.folds, 2),
      selectInstruments: own.selectInstruments,
      repeats: crossFit && checked.repeats,
    }),
    level: checked.level,
  };
}

export function wholeNumberUpTo(name: string, value: unknown, least: number, most: number): number {
  const range = `a whole number from ${least} to ${grouped(most)}`;
  return checkedNumber(name, value, range, (k) => Number.isInteger(k) && k >= least && k <= most);
}

function anyNumber(name: string, value: unknown): number {
  return checkedNumber(name, value, "a number", () => true);
}

function widthOf({ dim, treatments = 1, instruments = 0 }: OwnOptions & { dim: number }): number {
  return dim - 1 + treatments + instruments;
}

export function requireSampleRoom(rows: number, sizes: OwnOptions & { dim: number }): void {
  const width = widthOf(sizes);
  // Two bytes a value go to the fit's screening copy, and a few dozen columns to its working vectors.
  requireRoom(
    rows * (10 * width + 256),
    `A sample of ${grouped(rows)} rows by ${grouped(width)}`,
    "Lower n, m or dim.",
  );
}

function designOf(name: string): DesignName {
  const settings = new Map([
    ["unbalanced", "the option unbalanced"],
    ["independent", "omega 0"],
    ["weak", "omega 0.1"],
    ["strong", "omega 0.4"],
  ]);
  if (!settings.has(name)) return choice("design", name, DESIGN_NAMES);
  throw new UsageError("bad-option", `Any design can be ${name}: choose one, and give ${settings.get(name)}.`);
}

function omegaOf(name: string, given: number | Omega): Omega {
  const pair: readonly unknown[] = Array.isArray(given) ? given : [given, given];
  if (pair.length !== 2) throw new UsageError("bad-option", `${name} is one number or two, not ${pair.length}.`);
  const [first, second] = pair.map((value) => checkedNumber(name, value, "0 or more", (weight) => weight >= 0));
  if (first + second <= 1) return [first, second];
  throw new UsageError("bad-option", `The two weights of ${name}, ${first} and ${second}, must add up to 1 or less.`);
}

/** Refuses the options of other designs, and fills in this one's. */
function ownOptions(design: DesignName, dim: number, options: SimulationOptions): OwnOptions {
  const own: OwnOptions = {};
  for (const key of Object.keys(OWN_CHECKS) as (keyof OwnOptions)[]) {
    const fallback = DESIGNS[design].own?.[key];
    if (fallback !== undefined) Object.assign(own, { [key]: OWN_CHECKS[key](key, options[key] ?? fallback) });
    else if (options[key] !== undefined) {
      const owners = DESIGN_NAMES.filter((name) => DESIGNS[name].own?.[key] !== undefined).join(" or ");
      throw new UsageError("bad-option", `${key} belongs to the design ${owners}, and the design is ${design}.`);
    }
  }
  const { confounders = 0 } = own;
  const needed = CONFOUNDER_SPACING * (confounders - 1) + 2;
  if (dim >= needed) return own;
  throw new UsageError("bad-option", `${confounders} confounders on every fourth column need dim ${needed} or more.`);
}
