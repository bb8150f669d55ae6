// Cross-validation, by glmnet's conventions (Friedman, Hastie and Tibshirani 2010): lambda.min and lambda.1se.
import { crossValidate } from "../lasso/cross-validate.js";
import { numericProblems, solveAt } from "../lasso/fixed-penalty.js";
import { penaltyGrid } from "../lasso/path.js";
import type { PenaltyRule } from "./rule.js";

export const cv = crossValidated("the least cross-validated error", "best");
export const cvOneSe = crossValidated("the largest penalty within one standard error of cv's", "oneSe");

function crossValidated(description: string, choice: "best" | "oneSe"): PenaltyRule {
  return {
    description,
    options: ["standardize", "folds"],
    solve({ pool, specs, settings, folds }) {
      const { problems, largest } = numericProblems(pool, specs, settings.standardize);
      const grids = problems.map(({ columnCount }, at) => penaltyGrid(largest[at], pool.design.sample.n, columnCount));
      const curves = crossValidate(pool, specs, grids, folds(), settings);
      const chosen = curves.map(({ curve }) => settings.penaltyFactor * curve[choice]);
      return solveAt(problems, chosen, settings).map((fitted, at) => ({
        ...fitted,
        converged: fitted.converged && curves[at].converged,
        crossValidation: curves[at].curve,
      }));
    },
  };
}
