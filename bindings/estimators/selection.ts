// Some lassos on the same candidates, and the union of what they choose.
import type { Design, Target } from "../design/design.js";
import { scale } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { ColumnPool } from "../lasso/pool.js";
import type { LoadOf } from "../penalty/load.js";
import { solveLassos } from "../penalty/rule.js";
import { ruleOf } from "../penalty/table.js";
import type { LassoSummary } from "../result.js";
import { summariseLasso } from "./summary.js";
import type { Task } from "./task.js";

export interface Lasso {
  name: string;
  target: Target;
  /** Penalised columns beside the candidates. */
  extras?: readonly Target[];
}

export interface Selection {
  /** The controls that any lasso chose. */
  ids: readonly number[];
  /** The extras that any lasso chose. */
  extras: readonly Target[];
  lassos: LassoSummary[];
  /** Of each lasso, in its target's units, if they were asked for. */
  residuals?: Vector[];
}

interface SelectOptions {
  candidates?: readonly number[];
  withResiduals?: boolean;
  /** Given where the lassos choose the model's controls. `start` holds controls that were chosen beside the instruments. */
  model?: { load: LoadOf; instruments?: readonly Target[]; start?: readonly number[] };
}

export function select(
  arena: Arena,
  design: Design,
  lassos: readonly Lasso[],
  { outcome, treatments, settings, folds, warnings }: Task,
  { candidates = design.candidates, withResiduals = false, model }: SelectOptions = {},
): Selection {
  const extras = [...new Set(lassos.flatMap((lasso) => lasso.extras ?? []))];
  const { solve, select: selectControls } = ruleOf(settings.penalty);
  if (!solve) return { ids: candidates, extras, lassos: [] };
  return arena.scope((scratch) => {
    // `thorough` puts y − α₀d in the place of this one.
    const spare = { ...outcome };
    const targets = [...lassos.map(({ target }) => target), ...extras];
    const pool = new ColumnPool(scratch, design, [...new Set(targets)], selectControls && spare);
    const idOf = (target: Target): number => pool.idOf(target);
    const specs = lassos.map((lasso) => ({
      target: idOf(lasso.target),
      candidates,
      extras: lasso.extras?.map(idOf) ?? [],
    }));
    const task = { pool, specs, settings, folds };
    const { pilot, added } =
      selectControls && model
        ? selectControls(task, {
            outcome: idOf(outcome),
            treatments: treatments.map(idOf),
            instruments: model.instruments?.map(idOf) ?? [],
            spare: idOf(spare),
            start: model.start ?? [],
            load: model.load,
            warnings,
          })
        : { pilot: solveLassos(solve, task), added: [] };
    const fitted = [...pilot.map((lasso, at) => ({ ...lasso, name: lassos[at].name })), ...added];
    const chosen = new Set(fitted.flatMap(({ ids }) => ids));
    const residuals = withResiduals ? pool.residuals(arena, pilot) : undefined;
    for (const [at, residual] of residuals?.entries() ?? []) scale(residual, lassos[at].target.norm);
    return {
      ids: candidates.filter((id) => chosen.has(id)),
      extras: extras.filter((extra) => chosen.has(idOf(extra))),
      lassos: fitted.map((lasso) => summariseLasso(pool, lasso.name, lasso)),
      residuals,
    };
  });
}
