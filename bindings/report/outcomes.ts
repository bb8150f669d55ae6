import type { FitResult } from "../result.js";

/** The result of each outcome. Each gets the warnings that were added to the whole, such as those of the file's reader. */
export function eachOutcome(result: FitResult): FitResult[] {
  const { outcomes } = result;
  if (!outcomes) return [result];
  const own = outcomes.flatMap(({ warnings }) => warnings);
  const added = result.warnings.filter(({ message }) => !own.some((known) => message.endsWith(known.message)));
  return outcomes.map((one) => ({ ...one, warnings: [...added, ...one.warnings] }));
}
