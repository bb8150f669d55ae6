// The columns of the treatments. A factor gives an effect for each level but its bases, as fixest's i() does.
import { cached, indices } from "../arrays.js";
import { DataError, listed, warnOnce } from "../errors.js";
import { isNested, type Partition } from "../sample/partition.js";
import type { Term, Variable } from "./algebra.js";
import { type Columns, valuesOf } from "./columns.js";
import type { FactorEffects, FactorLevels, LevelColumn } from "./factor-effects.js";
import { chooseBases, isEventStudy, STAGGERED, seriesOf } from "./factor-effects.js";
import type { TableDataset } from "./from-table.js";
import { isFactorVariable, levelsOf } from "./levels.js";
import { hasNumber, withNumbers } from "./roles.js";

type Dataset = TableDataset<string>;

export interface Treatments {
  treatment: Columns;
  baseLevels?: Record<string, string>;
  factors?: FactorEffects[];
}

/** Text with a number in any cell is numbers, so that one stray word is an error. Other text is a factor. */
export function treatmentColumns(dataset: Dataset, given: readonly Term[], base: unknown): Treatments {
  const terms = withNumbers(dataset, given, hasNumber);
  const factors = new Map<Variable, FactorLevels>();
  // `withNumbers` keeps the identity of the variables that stay factors.
  for (const variable of new Set(terms.flat().filter((variable) => isFactorVariable(variable, dataset.table)))) {
    const partition = levelsOf(variable, dataset.table, dataset.sample);
    factors.set(variable, { partition, labels: indices(partition.count).map(partition.label), chosen: new Set() });
  }
  chooseBases([...factors.values()], base);

  const treatment: Columns = { names: [], recipes: [] };
  const baseLevels = new Map<string, string>();
  const series: FactorEffects[] = [];
  const needsBase = baseRule(dataset, terms);
  for (const term of terms) {
    const own = term.flatMap((variable) => factors.get(variable) ?? []);
    const cells = nonZeroColumns(dataset, term, own);
    const bases = term.flatMap((variable) => {
      const factor = factors.get(variable);
      if (!factor) return [];
      const { partition, labels, chosen } = factor;
      const isNeeded = needsBase(term, variable);
      // Where no term needs a base, a level that the caller names is left out all the same.
      const isAsked = chosen.size > 0 && !terms.some((other) => other.includes(variable) && needsBase(other, variable));
      if (!isNeeded && !isAsked) return [new Set<number>()];
      if (labels.length === 1)
        throw new DataError("constant-treatment", `The treatment ${partition.name} is ${labels[0]} in every row used.`);
      const first = cells.reduce(
        (least, { groups }) => Math.min(least, groups[own.indexOf(factor)]),
        labels.length - 1,
      );
      const groups = chosen.size > 0 ? chosen : new Set([first]);
      baseLevels.set(partition.name, labels.filter((_, group) => groups.has(group)).join(", "));
      return [groups];
    });
    const isBase = (cell: LevelColumn): boolean => cell.groups.some((group, at) => bases[at].has(group));
    for (const { name, recipe } of cells.filter((cell) => !isBase(cell))) {
      treatment.names.push(name);
      treatment.recipes.push(recipe);
    }
    if (own.length > 0) series.push(...seriesOf(term, own, cells, bases));
  }
  if (series.some((one) => isEventStudy(one, dataset.sample.absorbed.length)))
    warnOnce(dataset.sample.warnings, STAGGERED);
  return {
    treatment,
    ...(baseLevels.size > 0 && { baseLevels: Object.fromEntries(baseLevels) }),
    ...(series.length > 0 && { factors: series }),
  };
}

/** The columns of a term. A level at which the rest of the term is always zero has no effect to estimate. */
function nonZeroColumns(dataset: Dataset, term: Term, factors: readonly FactorLevels[]): LevelColumn[] {
  const { names, recipes } = dataset.expand([term]);
  const cells = recipes.map((recipe, at) => {
    const groups = factors.map(({ partition }) => partition.codes[recipe.rows?.[0] as number]);
    return { name: names[at], recipe, groups };
  });
  if (factors.length === 0) return cells;
  const isZero = ({ recipe: { rows, parts } }: LevelColumn): boolean =>
    (rows as Int32Array).every((row) => parts.some((part) => valuesOf(part)[row] === 0));
  const zeros = cells.filter(isZero);
  if (zeros.length === 0 || zeros.length === cells.length) return cells;
  const message = `Left out of the treatments, as zero in every row used: ${listed(zeros.map(({ name }) => name))}.`;
  warnOnce(dataset.sample.warnings, { code: "empty-levels", message });
  return cells.filter((cell) => !zeros.includes(cell));
}

/**
 * A factor needs a base in a term if the model already holds the sum of its levels, which is the rest of the term. That
 * is so if the rest is empty or a treatment too, as in R, and also if it is kept, or constant within an absorbed effect.
 */
function baseRule(dataset: Dataset, terms: readonly Term[]): (term: Term, factor: Variable) => boolean {
  const { table, sample, keptTerms } = dataset;
  const key = (term: Term): string => JSON.stringify(term.map(({ label }) => label).sort());
  const margins = new Set([[], ...terms, ...keptTerms].map(key));
  const partitions = new Map<Variable, Partition>();
  const isAbsorbedBy = (effect: Partition) => (variable: Variable) =>
    isNested(
      effect,
      cached(partitions, variable, () => levelsOf(variable, table, sample)),
    );
  return (term, factor) => {
    const rest = term.filter((variable) => variable !== factor);
    return margins.has(key(rest)) || sample.absorbed.some((effect) => rest.every(isAbsorbedBy(effect)));
  };
}
