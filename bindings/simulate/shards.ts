// One simulation over several machines. A part keeps each replication's outcome, so merging loses nothing.
import { version as library } from "../../package.json";
import { indices } from "../arrays.js";
import { requireKnownKeys } from "../checks.js";
import { counted, DataError, listed, MultiwayLassoError } from "../errors.js";
import type { SimulationOptions, SimulationSettings } from "./options.js";
import { type Range, replicateRange } from "./replicate.js";
import type { Outcome, SimulationResult } from "./result.js";
import { simulationSettings, wholeNumberUpTo } from "./settings.js";
import { summarise } from "./summarise.js";

const FORMAT = "multiway-lasso simulation part";
const VERSION = 1;

/** Share number `index`, from 1, of `count`. */
export interface Shard {
  index: number;
  count: number;
}

export interface SimulationPart {
  format: typeof FORMAT;
  /** The version of the file format. */
  version: typeof VERSION;
  /** The version of multiway-lasso that ran it. */
  library: string;
  settings: SimulationSettings;
  shard: Shard;
  outcomes: Outcome[];
}

/** Runs one share of a simulation's replications. */
export function simulateShard(options: SimulationOptions, shard: Shard): SimulationPart {
  const settings = simulationSettings(options);
  return partOf(settings, shard, replicateRange(settings, rangeOf(settings, shard)));
}

export function partOf(settings: SimulationSettings, { index, count }: Shard, outcomes: Outcome[]): SimulationPart {
  return { format: FORMAT, version: VERSION, library, settings, shard: { index, count }, outcomes };
}

export function rangeOf({ reps }: SimulationSettings, shard: Shard): Range {
  requireKnownKeys("shard field", shard, ["index", "count"]);
  const count = wholeNumberUpTo("The number of shards", shard.count, 1, reps);
  const index = wholeNumberUpTo("The shard", shard.index, 1, count);
  return { first: Math.floor(((index - 1) * reps) / count) + 1, last: Math.floor((index * reps) / count) };
}

/** Exactly the result of the undivided run, from every part once, in any order. Messages call the parts by `names`. */
export function mergeShards(parts: readonly SimulationPart[], names?: readonly string[]): SimulationResult {
  if (!Array.isArray(parts) || parts.length === 0)
    throw new DataError("missing-part", "Give a list of parts to merge.");
  const nameOf = (at: number): string => names?.[at] ?? `parts[${at}]`;
  const checked = parts.map((part, at) => checkedPart(part, nameOf(at)));
  const places = new Map<number, number>();
  checked.forEach((part, at) => {
    requireSameRun(checked[0], part, `${nameOf(0)} and ${nameOf(at)}`);
    const earlier = places.get(part.shard.index);
    if (earlier !== undefined) {
      const message = `${nameOf(earlier)} and ${nameOf(at)} are both shard ${part.shard.index}. Give each once.`;
      throw new DataError("repeated-part", message);
    }
    places.set(part.shard.index, at);
  });
  const [{ settings, shard }] = checked;
  const missing = indices(shard.count).flatMap((at) => (places.has(at + 1) ? [] : [`${at + 1}/${shard.count}`]));
  if (missing.length > 0) {
    const message = `The merge lacks ${counted(missing.length, "shard")}: ${listed(missing, 20)}. Run what is missing.`;
    throw new DataError("missing-part", message);
  }
  const outcomes = checked.sort((a, b) => a.shard.index - b.shard.index).flatMap((part) => part.outcomes);
  return summarise(settings, outcomes);
}

function checkedPart(part: SimulationPart, name: string): SimulationPart {
  if (part?.format !== FORMAT) {
    throw new DataError("bad-part", `${name} is not a part of a simulation. Parts come from running one shard.`);
  }
  if (part.version !== VERSION) {
    const message = `${name} has format version ${part.version}, and this reads ${VERSION}. Merge with the release that wrote it.`;
    throw new DataError("bad-part", message);
  }
  const damaged = (why: string): DataError => new DataError("bad-part", `${name} is damaged; run it again. ${why}`);
  let settings: SimulationSettings;
  let range: Range;
  try {
    // Only parts from when `jackknife` was the default leave the variance out. Every part names its penalty.
    settings = simulationSettings(part.settings, "jackknife");
    range = rangeOf(settings, part.shard);
  } catch (error) {
    throw error instanceof MultiwayLassoError ? damaged(error.message) : error;
  }
  const expected = range.last - range.first + 1;
  if (!Array.isArray(part.outcomes) || part.outcomes.length !== expected || !part.outcomes.every(isOutcome)) {
    throw damaged(`It should hold ${counted(expected, "whole replication")}.`);
  }
  return { ...part, settings };
}

function isOutcome(outcome: Outcome): boolean {
  if (typeof outcome !== "object" || outcome === null) return false;
  if ("failure" in outcome) return typeof outcome.failure?.code === "string";
  const { estimate, length, selected, covered, warnings } = outcome;
  const flags = [covered?.zeroWay, covered?.oneWay, covered?.twoWay];
  return (
    [estimate, length, selected].every(Number.isFinite) &&
    flags.every((value) => typeof value === "boolean") &&
    Array.isArray(warnings)
  );
}

function requireSameRun(a: SimulationPart, b: SimulationPart, both: string): void {
  const [first, second] = [a, b].map(
    (part): Record<string, unknown> => ({
      "the release": part.library,
      "the number of shards": part.shard.count,
      ...part.settings,
    }),
  );
  for (const key of Object.keys({ ...first, ...second })) {
    const [one, other] = [first[key], second[key]].map((value) => JSON.stringify(value) ?? "unset");
    if (one === other) continue;
    throw new DataError("mismatched-parts", `${both} come from different runs: ${key} is ${one} and ${other}.`);
  }
}
