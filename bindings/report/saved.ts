// A result may have been on disk for years, so every field that a report reads is checked first.
import { namesOf } from "../checks.js";
import { DataError } from "../errors.js";
import { FAMILIES } from "../family/table.js";
import { PENALTIES } from "../penalty/table.js";
import { type FitResult, RESULT_VERSION } from "../result.js";
import { LINK_NAMES } from "../sample/link.js";
import { VARIANCES } from "../variance/table.js";
import { ADJUSTMENTS } from "../variance/variance.js";
import {
  boolean,
  either,
  fields,
  isRecord,
  list,
  named,
  nullable,
  number,
  oneOf,
  optional,
  pair,
  text,
} from "./shape.js";

const inference = { se: number, ci: pair(number), statistic: number, pValue: number, df: nullable(number) };
const estimated = { estimate: number, se: number };
const test = nullable(fields({ statistic: number, df: pair(nullable(number)), pValue: number }));

const hypothesis = either(
  fields({ hypothesis: text, estimate: number, ...inference }),
  fields({
    hypothesis: text,
    estimate: oneOf([undefined]),
    statistic: nullable(number),
    df: pair(nullable(number)),
    pValue: nullable(number),
  }),
);

const effect = fields({
  name: text,
  estimate: number,
  ...inference,
  unclustered: fields(inference),
  byDimension: named(fields(inference)),
  effectiveClusters: optional(named(number)),
  bootstrap: optional(fields({ pValue: number, ci: pair(nullable(number)), draws: number, dimension: text })),
  simultaneousCi: optional(pair(number)),
  ratio: optional(fields({ estimate: number, ci: pair(number) })),
  influence: optional(list(fields({ dimension: text, cluster: text, rows: number, change: nullable(number) }))),
});

const result = fields({
  estimator: oneOf(["double-selection", "instrumental-variables", "cross-fitting"]),
  outcome: text,
  family: optional(oneOf(namesOf(FAMILIES))),
  offset: optional(text),
  logPseudoLikelihood: optional(number),
  deviance: optional(number),
  effects: list(effect, 1),
  jointTest: optional(test),
  outcomes: optional(list(fields({}), 1)),
  tests: optional(list(hypothesis)),
  coefficients: optional(named(nullable(number))),
  rSquared: optional(number),
  withinRSquared: optional(number),
  frequencyWeights: optional(text),
  baseLevels: optional(named(text)),
  factors: optional(
    list(
      fields({
        term: text,
        variable: text,
        by: text,
        levels: list(fields({ level: text, value: optional(number), effect: nullable(text) }), 1),
      }),
    ),
  ),
  instruments: optional(
    fields({
      candidates: number,
      used: list(text),
      dropped: list(text),
      firstStage: test,
      conditional: optional(named(test)),
      andersonRubin: nullable(list(pair(nullable(number)))),
    }),
  ),
  crossFit: optional(fields({ estimates: list(number, 1), trainingSets: number, timesSelected: named(number) })),
  allControls: optional(
    fields({ ...estimated, used: boolean, effects: list(fields({ name: text, ...estimated }), 1) }),
  ),
  n: number,
  clusters: named(number),
  link: optional(
    fields({
      kind: oneOf(LINK_NAMES),
      name: text,
      sites: number,
      clusters: number,
      lags: optional(number),
      cutoff: optional(number),
    }),
  ),
  absorbed: named(number),
  weighted: boolean,
  candidates: number,
  selected: list(text),
  kept: list(text),
  lassos: list(fields({ name: text, target: text, selected: list(text), lambda: nullable(number) })),
  dropped: fields({
    rows: fields({
      subset: optional(number),
      missing: number,
      zeroWeight: number,
      singleton: number,
      separated: optional(number),
    }),
    columns: list(fields({ name: text })),
  }),
  settings: fields({
    penalty: either(oneOf(namesOf(PENALTIES)), number),
    constant: number,
    standardize: boolean,
    penaltyFactor: number,
    variance: oneOf(namesOf(VARIANCES)),
    adjust: oneOf(ADJUSTMENTS),
    level: number,
    crossFit: optional(number),
    repeats: optional(number),
  }),
  warnings: list(fields({ code: text, message: text })),
});

/** The parts of a result that must agree with each other. */
function mismatch({ effects, clusters, crossFit, selected, settings }: FitResult): string | undefined {
  const lacking = (names: string[], record: object): string | undefined =>
    names.find((name) => !Object.hasOwn(record, name));
  for (const { name, byDimension } of effects) {
    const dimension = lacking(Object.keys(clusters), byDimension);
    if (dimension !== undefined) return `${name} has no error by "${dimension}"`;
  }
  if (!crossFit) return undefined;
  if (lacking(selected, crossFit.timesSelected) !== undefined) return "crossFit.timesSelected misses a control";
  return number(settings.crossFit, "settings.crossFit") ?? number(settings.repeats, "settings.repeats");
}

function notAResult(source: string, why: string): DataError {
  return new DataError("bad-result", `${source} is not a result of fit: ${why}. Save one with fit --format json.`);
}

export function checkResult(value: unknown, source: string): FitResult {
  if (!isRecord(value)) throw notAResult(source, "it is not an object");
  const { version } = value;
  if (typeof version !== "number" || !Number.isInteger(version) || version < 1)
    throw notAResult(source, "it has no version number");
  if (version > RESULT_VERSION) {
    const versions = `${source} has format version ${version}, and this release reads up to ${RESULT_VERSION}`;
    throw new DataError("newer-result", `${versions}. Update multiway-lasso.`);
  }
  const complaint = result(value, "") ?? mismatch(value as unknown as FitResult);
  if (complaint) throw notAResult(source, complaint);
  for (const [at, one] of ((value.outcomes ?? []) as unknown[]).entries())
    if (checkResult(one, `Outcome ${at + 1} of ${source}`).outcomes)
      throw notAResult(source, "its outcomes are nested");
  return value as unknown as FitResult;
}

/** Reads a result that was saved as JSON. `source` names it in errors. */
export function parseResult(json: string, source = "The text"): FitResult {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    throw notAResult(source, String(json).trim() === "" ? "it is empty" : "it is not valid JSON");
  }
  return checkResult(value, source);
}
