import type { Command } from "commander";
import { checkModel, type Model, QUESTION_TERMS } from "../api/table.js";
import { DEPENDENCES } from "../dependence/table.js";
import { DESIGN_TERMS } from "../formula/model.js";
import { addMethodFlags, number, pickFlags, repeated } from "./flags.js";

export function addModelFlags(command: Command): void {
  command
    .optionsGroup("Model:")
    .option("--y <term>", "the outcome (required)")
    .option("--d <terms>", "one treatment or several (required)", repeated)
    .option("--base <level>", "base of a factor treatment, as north or region=north (default: the first)", repeated)
    .option("--instruments <terms>", "excluded instruments, for two-stage least squares", repeated)
    .option("--controls <terms>", "candidate controls, among which the lassos choose", repeated)
    .option("--keep <terms>", "controls that are always in", repeated)
    .option("--absorb <columns>", "fixed effects, as a,b", repeated)
    .option("--cluster <columns>", `${DEPENDENCES.cluster.description}, as a,b`, repeated)
    .option("--weights <column>", "sampling weights");
  addMethodFlags(command)
    .option("--fold-by <column>", "keep rows with the same value in one fold")
    .option("--select-instruments", "let a lasso choose among the instruments")
    .option("--cross-fit <K>", "cross-fit, with K folds in each cluster dimension", number)
    .option("--repeats <count>", "random splits of cross-fitting (default: 5)", number)
    .option("--influence", "add each cluster's influence on the estimate to the JSON");
}

/** Checked before the file is read. */
export function modelFromFlags(flags: Record<string, unknown>): Model {
  const model = pickFlags<Model>(flags, [...QUESTION_TERMS, ...DESIGN_TERMS]);
  checkModel(model);
  return model;
}
