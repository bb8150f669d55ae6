// A number v: λ_k = v · rms(column k), or v itself if the columns are not standardised.
import type { FittedLasso } from "../lasso/fitted.js";
import { numericProblems, solveAt } from "../lasso/fixed-penalty.js";
import type { LassoProblem } from "../lasso/problem.js";
import type { LassoTask, PenaltyRule } from "./rule.js";

export function fixed(lambda: number): PenaltyRule {
  return {
    description: "a positive number",
    options: ["standardize"],
    solve: (task) => solveFixed(task, () => lambda),
  };
}

export function solveFixed(
  { pool, specs, settings }: LassoTask,
  lambdaOf: (problem: LassoProblem) => number,
): FittedLasso[] {
  const { problems } = numericProblems(pool, specs, settings.standardize);
  const penalties = problems.map((problem) => lambdaOf(problem) * settings.penaltyFactor);
  return solveAt(problems, penalties, settings);
}
