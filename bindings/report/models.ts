import { counted, UsageError } from "../errors.js";
import { hasLassos } from "../penalty/table.js";
import type { FitResult } from "../result.js";
import { eachOutcome } from "./outcomes.js";
import { checkResult } from "./saved.js";

/** One result, or several to go side by side. */
export type Results = FitResult | readonly FitResult[];

export interface LabelOptions {
  /** A heading for each result. Default (1), (2), … */
  labels?: readonly string[];
}

export interface LabelledResult {
  label: string;
  result: FitResult;
}

export function checkLabels(labels: LabelOptions["labels"], count: number): void {
  if (labels !== undefined && !(Array.isArray(labels) && labels.every((label) => typeof label === "string")))
    throw new UsageError("bad-option", "labels must be a list of texts, one for each result.");
  if (labels && labels.length !== count) {
    const counts = `${counted(labels.length, "label")} cannot head ${counted(count, "result")}`;
    throw new UsageError("bad-option", `${counts}. Give one for each.`);
  }
}

/** A result of several outcomes gives one for each. */
export function labelled(results: Results, labels?: readonly string[]): LabelledResult[] {
  const all = [results].flat();
  if (all.length === 0) throw new UsageError("bad-option", "There is no result to report. Give one or more.");
  const columns = all.flatMap((result, at) => eachOutcome(checkResult(result, `Result ${at + 1}`)));
  checkLabels(labels, columns.length);
  return columns.map((result, at) => ({ label: labels?.[at] ?? `(${at + 1})`, result }));
}

export function optionalText(name: string, value: unknown): string | undefined {
  if (value === undefined || typeof value === "string") return value;
  throw new UsageError("bad-option", `${name} must be text, not ${JSON.stringify(value)}.`);
}

/** Whether any lasso had a choice to make. */
export function selects({ candidates, settings }: FitResult): boolean {
  return hasLassos(settings.penalty) && (candidates > 0 || settings.selectInstruments === true);
}
