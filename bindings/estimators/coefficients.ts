// The controls' coefficients. The final regression only projects the controls out, so they are found afterwards, by
// solving  X b = y − e  for the columns X of the treatments, the kept controls and the selected ones.
import { indices } from "../arrays.js";
import { Design, EXPLAINED, type Target } from "../design/design.js";
import { addScaled, crossProducts, norm } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { orthonormalise, residualise } from "../engine/orthonormalise.js";
import type { Warning } from "../errors.js";
import { type Columns, NO_COLUMNS, type Recipe } from "../formula/columns.js";
import { inner } from "../matrix.js";
import { requireRoomFor } from "../regression/regression.js";

interface Regressor {
  name: string;
  recipe: Recipe;
}

/** These columns on the design's rows, with only the intercept or the absorbed effects projected out. */
export function withinDesign(arena: Arena, { sample }: Design, controls: Columns): Design {
  return new Design(arena, { sample, controls, keep: NO_COLUMNS }, { screened: false });
}

/** `outcome` comes from `withinDesign`. A control that those before it explain gets null. */
export function controlCoefficients(
  arena: Arena,
  design: Design,
  outcome: Target,
  treatments: readonly Target[],
  { ids, e }: { ids: readonly number[]; e: Vector },
  warnings: Warning[],
): Record<string, number | null> {
  const { keep, controls } = design.dataset;
  const listed = (columns: Columns, chosen: readonly number[]): Regressor[] =>
    chosen.map((id) => ({ name: columns.names[id], recipe: columns.recipes[id] }));
  const reported = [...listed(keep, indices(keep.names.length)), ...listed(controls, ids)];
  requireRoomFor(design.sample.n, 2 * reported.length);
  const explained = arena.copy(outcome.vector);
  addScaled(explained, -1, e);

  const solve = (regressors: readonly Regressor[], recipeOf: (recipe: Recipe) => Recipe, dropsRedundant: boolean) =>
    arena.scope((scratch) => {
      const [names, recipes] = [regressors.map(({ name }) => name), regressors.map(({ recipe }) => recipeOf(recipe))];
      const { source, measures, candidates, rankFloors } = withinDesign(scratch, design, { names, recipes });
      const tried = dropsRedundant ? candidates : indices(names.length);
      const columns = source.load(scratch, tried);
      const independent = orthonormalise(
        columns,
        tried.map((id) => (dropsRedundant ? rankFloors[id] : 0)),
      );
      const [span, used] = [independent.map((at) => columns[at]), independent.map((at) => tried[at])];
      const slopes = backSubstitute(span, source.load(scratch, used), explained);
      const left = scratch.copy(explained);
      residualise(span, [left]);
      return {
        slopes: new Map(used.map((id, at) => [regressors[id], slopes[at]])),
        intercept:
          outcome.mean -
          inner(
            slopes,
            used.map((id) => measures.means[id]),
          ),
        isExact: norm(left) <= EXPLAINED * outcome.centredNorm,
      };
    });

  let fit = solve([...treatments, ...basesLast(reported)], (recipe) => recipe, true);
  const centred = [...fit.slopes.keys()].filter(({ recipe }) => recipe.written);
  if (centred.length > 0) {
    // Centring a power or a product moves the coefficients of its lower terms, so the solve is repeated without it.
    const written = solve(
      [...fit.slopes.keys()],
      (recipe) => ({ ...recipe, parts: recipe.written ?? recipe.parts }),
      false,
    );
    const message = `The coefficients hold with the large numbers in ${centred.map(({ name }) => name).join(", ")} centred at the middle of their range. Subtract a round number from those yourself, as in I(year - 2000).`;
    if (written.isExact) fit = written;
    else warnings.push({ code: "coefficients-centred", message });
  }
  return Object.fromEntries([
    ...(design.sample.absorbed.length === 0 ? [["(Intercept)", fit.intercept]] : []),
    ...reported.map((control) => [control.name, fit.slopes.get(control) ?? null]),
  ]);
}

/** Reverses the dummies of each term, so that the redundant one is the first level, as in R. */
function basesLast(regressors: readonly Regressor[]): Regressor[] {
  const terms: Regressor[][] = [];
  regressors.forEach((regressor, at) => {
    const { factorTerm } = regressor.recipe;
    if (!factorTerm || factorTerm !== regressors[at - 1]?.recipe.factorTerm) terms.push([]);
    terms[terms.length - 1].push(regressor);
  });
  return terms.flatMap((term) => term.reverse());
}

/** With columns = Q R, the b of R b = Q' response. */
function backSubstitute(q: readonly Vector[], columns: readonly Vector[], response: Vector): Float64Array {
  const r = crossProducts(q, columns);
  const b = crossProducts(q, [response]);
  for (let column = b.length - 1; column >= 0; column--) {
    b[column] /= r[column * b.length + column];
    for (let row = 0; row < column; row++) b[row] -= b[column] * r[column * b.length + row];
  }
  return b;
}
