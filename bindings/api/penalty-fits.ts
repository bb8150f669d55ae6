// A model at several multiples of its penalty, all on one prepared design.
import { MultiwayLassoError } from "../errors.js";
import { DESIGN_TERMS, type DesignTerms } from "../formula/model.js";
import type { FitResult } from "../result.js";
import type { Table } from "../table/table.js";
import { prepare } from "./prepare.js";
import { checkModel, type Model, type QuestionTerms, questionRoles } from "./table.js";

export interface PenaltyFit {
  /** Times the model's own penalty. */
  factor: number;
  /** A failure at one penalty leaves the others standing. */
  fitted: FitResult | MultiwayLassoError;
}

/** `result` is the model's own fit, which stands for the factor 1. `onProgress` gets the share of the fits that is done. */
export function fitAtPenalties(
  table: Table,
  model: Model,
  result: FitResult,
  factors: readonly number[],
  onProgress?: (fraction: number) => void,
): PenaltyFit[] {
  const { penaltyFactor } = checkModel(model);
  const partOf = (isDesign: boolean): object =>
    Object.fromEntries(Object.entries(model).filter(([key]) => DESIGN_TERMS.some((term) => term === key) === isDesign));
  const variables = Object.values(questionRoles(model)).flatMap((terms) => terms ?? []);
  const design = prepare(table, { ...(partOf(true) as DesignTerms), variables });
  // The plot shows none of these, and each would cost time.
  const question = {
    ...(partOf(false) as QuestionTerms),
    influence: false,
    test: [],
    coefficients: false,
    save: false,
    bootstrap: undefined,
  };
  const fitAt = (factor: number): PenaltyFit["fitted"] => {
    try {
      return factor === 1 ? result : design.fit({ ...question, penaltyFactor: factor * penaltyFactor });
    } catch (error) {
      if (error instanceof MultiwayLassoError) return error;
      throw error;
    }
  };
  try {
    return factors.map((factor, at) => {
      const fitted = fitAt(factor);
      onProgress?.((at + 1) / factors.length);
      return { factor, fitted };
    });
  } finally {
    design.release();
  }
}
