// Several outcomes share one sample and one design. Each is fitted by itself, and the results are then put together.
import type { Warning } from "../errors.js";
import { grouped, listed } from "../errors.js";
import type { FitResult } from "../result.js";

/** What belongs to one outcome alone, such as a covariance, is only under `outcomes`. */
export function joinOutcomes(outcomes: FitResult[]): FitResult {
  if (outcomes.length === 1) return outcomes[0];
  const [first] = outcomes;
  const tests = outcomes.flatMap(({ outcome, tests = [] }) => tests.map((test) => ({ outcome, ...test })));
  const isCommon = ({ message }: Warning): boolean =>
    outcomes.every(({ warnings }) => warnings.some((other) => other.message === message));
  const ownWarnings = outcomes.flatMap(({ outcome, warnings }) =>
    warnings.filter((one) => !isCommon(one)).map(({ code, message }) => ({ code, message: `${outcome}: ${message}` })),
  );
  const { covariance, jointTest, allControls, instruments, crossFit, ...rest } = first;
  const { coefficients, rSquared, withinRSquared, fitted, residuals, logPseudoLikelihood, deviance, ...shared } = rest;
  if (outcomes.some(({ dropped }) => dropped.rows.separated)) {
    const message = `Each outcome loses its own separated rows, and is fitted on the rest: ${listed(outcomes.map(({ outcome, n }) => `${outcome} on ${grouped(n)}`))}.`;
    ownWarnings.push({ code: "outcomes-differ-in-rows", message });
  }
  return {
    ...shared,
    outcome: outcomes.map(({ outcome }) => outcome).join(", "),
    effects: outcomes.flatMap(({ outcome, effects }) => effects.map((effect) => ({ outcome, ...effect }))),
    ...(tests.length > 0 && { tests }),
    selected: [...new Set(outcomes.flatMap(({ selected }) => selected))],
    lassos: [],
    converged: outcomes.every(({ converged }) => converged),
    warnings: [...first.warnings.filter(isCommon), ...ownWarnings],
    outcomes,
  };
}
