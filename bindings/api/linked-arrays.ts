// Calls on arrays with every option, for prepared designs, threads and simulations.
import { requireKnownKeys } from "../checks.js";
import { enableLink } from "../dependence/table.js";
import { type ArrayDataset, type DesignArrays, datasetFromArrays, readSiteArrays } from "../design/from-arrays.js";
import type { Arena } from "../engine/arena.js";
import { supplements } from "../estimators/supplements.js";
import { OPTIONS, type Options } from "../options.js";
import type { FitResult } from "../result.js";
import { type Reach, readLink } from "../sample/link.js";
import { type Arrays, fitArrays } from "./arrays.js";

export function linkedDataset(arena: Arena, arrays: DesignArrays, length: number): ArrayDataset {
  const link = readLink(arrays, (kind) => readSiteArrays(kind, arrays[kind], length));
  return enableLink(datasetFromArrays(arena, arrays, length, link));
}

export function fitLinkedArrays(arena: Arena, arrays: Arrays, options: Options & Reach = {}): FitResult {
  requireKnownKeys("option", options, [...OPTIONS, "lags", "cutoff"]);
  const { lags, cutoff, ...rest } = options;
  const read: typeof linkedDataset = (owner, given, length) =>
    linkedDataset(owner, { ...given, lags: lags ?? given.lags, cutoff: cutoff ?? given.cutoff }, length);
  return fitArrays(arena, arrays, rest, read, supplements);
}
