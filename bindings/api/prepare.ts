// A design made once, for many outcomes and treatments. It has a memory of its own, which goes when it does.

import { requireKnownKeys } from "../checks.js";
import { enableLink } from "../dependence/table.js";
import { Design } from "../design/design.js";
import { DESIGN_ARRAYS, type DesignArrays, designRows } from "../design/from-arrays.js";
import { Arena } from "../engine/arena.js";
import { createEngine } from "../engine/default-engine.js";
import { UsageError } from "../errors.js";
import { supplements } from "../estimators/supplements.js";
import type { Columns } from "../formula/columns.js";
import { isStored } from "../formula/columns.js";
import { parseOrCorrect } from "../formula/corrections.js";
import { datasetFromTable } from "../formula/from-table.js";
import { DESIGN_TERMS, type DesignTerms } from "../formula/model.js";
import type { Terms } from "../formula/parse.js";
import { fitSettings, OPTIONS, type Options } from "../options.js";
import type { FitResult } from "../result.js";
import type { Sample } from "../sample/sample.js";
import { type Table, TableView } from "../table/table.js";
import { estimateFromArrays, QUESTION_ARRAYS, type QuestionArrays } from "./arrays.js";
import { linkedDataset } from "./linked-arrays.js";
import { estimateFromTable, QUESTION_TERMS, type QuestionTerms, questionRoles } from "./table.js";

export interface PrepareTerms extends DesignTerms {
  /** The outcomes and treatments to come. `.` leaves their columns out, and rows that miss one are dropped. */
  variables?: Terms;
}

interface Prepared<Args extends unknown[]> {
  /** Rows used. */
  readonly n: number;
  fit(...args: Args): FitResult;
  /** Gives the memory back now, without waiting for the design to be forgotten. */
  release(): void;
}

export type PreparedTable = Prepared<[specification: QuestionTerms]>;
export type PreparedArrays = Prepared<[arrays: QuestionArrays, options?: Options]>;

/** Expands and projects the controls once. The table is copied, since any column may be a later outcome or treatment. */
export function prepare(table: Table, terms: PrepareTerms): PreparedTable {
  requireKnownKeys("option", terms, [...DESIGN_TERMS, "variables"]);
  const view = new TableView(table, { copies: true });
  const dataset = datasetFromTable(
    view,
    terms,
    parseOrCorrect(view.names, terms, { variables: terms.variables }, view),
  );
  enableLink(dataset).table.detach();
  const arena = new Arena(createEngine());
  const design = new Design(arena, dataset, { owned: true });
  return prepared(design.sample, (specification: QuestionTerms) => {
    requireKnownKeys("option", specification, QUESTION_TERMS);
    const settings = fitSettings(specification);
    const roles = dataset.parseLater(questionRoles(specification));
    return arena.scope((scratch) => estimateFromTable(scratch, () => design, dataset, roles, specification, settings));
  });
}

/** The same as `prepare`, from arrays. */
export function prepareArrays(arrays: DesignArrays): PreparedArrays {
  requireKnownKeys("array", arrays, DESIGN_ARRAYS);
  const arena = new Arena(createEngine());
  const given = linkedDataset(arena, arrays, designRows(arrays));
  const dataset = { ...given, controls: ownedColumns(arena, given.controls), keep: ownedColumns(arena, given.keep) };
  const design = new Design(arena, dataset, { owned: true });
  return prepared(design.sample, (specification: QuestionArrays, options: Options = {}) => {
    requireKnownKeys("array", specification, QUESTION_ARRAYS);
    requireKnownKeys("option", options, OPTIONS);
    if (options.coefficients) {
      const why = "A design prepared from arrays no longer holds the kept columns as given";
      throw new UsageError("unsupported-combination", `${why}, so it has no coefficients. Use fit() on a table.`);
    }
    return arena.scope((scratch) =>
      estimateFromArrays(scratch, () => design, dataset, specification, options, fitSettings(options), supplements),
    );
  });
}

/** Only `ask` refers to the design, so forgetting it frees the memory. */
function prepared<Args extends unknown[]>(
  { n, warnings }: Sample,
  ask: ((...args: Args) => FitResult) | undefined,
): Prepared<Args> {
  return {
    n,
    fit(...args) {
      if (!ask) throw new UsageError("released", "This design was released. Prepare it again.");
      // A specification adds its own warnings to the design's, and the next must not inherit them.
      const shared = warnings.length;
      try {
        return ask(...args);
      } finally {
        warnings.length = shared;
      }
    },
    release() {
      ask = undefined;
    },
  };
}

/** Poisson and logit weight the columns anew at each fit, and must not find that the caller has changed them. */
function ownedColumns(arena: Arena, columns: Columns): Columns {
  const recipes = columns.recipes.map(({ parts, rows, values }) => ({
    parts: parts.map((part) => (isStored(part) ? part : arena.copy(part))),
    rows: rows?.slice(),
    values: values && Float64Array.from(values),
  }));
  return { ...columns, recipes };
}
