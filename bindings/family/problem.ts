// The data of a Poisson or logit fit, and the same data without some separated rows.
import { cached } from "../arrays.js";
import { counted, DataError } from "../errors.js";
import { type Columns, type Part, type Recipe, valuesOf } from "../formula/columns.js";
import type { Dataset } from "../formula/dataset.js";
import { withoutSeparatedRows } from "../sample/separated.js";
import { pickRows } from "../table/column.js";
import type { Likelihood } from "./family.js";

export interface Problem extends Dataset {
  likelihood: Likelihood;
  outcome: string;
  y: Float64Array;
  offset?: Float64Array;
  treatment: Columns;
  /** The effects and columns that have separated rows so far. */
  separatedBy: readonly string[];
}

/** The one column of an outcome or an offset, written out. */
export function valuesOfColumn({ recipes }: Columns, n: number): Float64Array {
  const [{ parts, written = parts, rows, values }] = recipes;
  const column = new Float64Array(n).fill(rows ? 0 : 1);
  rows?.forEach((row, entry) => {
    column[row] = values?.[entry] ?? 1;
  });
  for (const factor of written.map(valuesOf)) for (let row = 0; row < n; row++) column[row] *= factor[row];
  return column;
}

export function problemOf(
  likelihood: Likelihood,
  { sample, controls, keep }: Dataset,
  { outcome, offset, treatment }: { outcome: Columns; offset?: Columns; treatment: Columns },
): Problem {
  const problem = {
    sample: { ...sample, droppedRows: { ...sample.droppedRows, separated: 0 } },
    controls,
    keep,
    treatment,
    likelihood,
    outcome: outcome.names[0],
    y: valuesOfColumn(outcome, sample.n),
    offset: offset && valuesOfColumn(offset, sample.n),
    separatedBy: [],
  };
  requirePossible(problem);
  return problem;
}

function requirePossible({ likelihood, outcome, y, offset, sample }: Problem): void {
  const [low, high] = likelihood.range;
  let [first, count] = [0, 0];
  for (let row = 0; row < y.length; row++) if ((y[row] < low || y[row] > high) && count++ === 0) first = row;
  if (count > 0) {
    throw new DataError(
      "bad-outcome",
      `The outcome ${outcome} ${likelihood.outOfRange} in ${counted(count, "row")}. The first is ${y[first]}, at ${sample.describeRow(first)}.`,
    );
  }
  // Beside an offset, a constant outcome is a rate that varies.
  if (y.every((value) => value === y[0]) && (!offset || likelihood.range.includes(y[0])))
    throw new DataError("constant-outcome", `The outcome ${outcome} is ${y[0]} in every row used.`);
}

/** Each row's side s: −1 if y is at the low end of the mean's range, 1 if at the high end, and 0 between them. */
export function sidesOf({ y, likelihood }: Problem): Int8Array {
  const [low, high] = likelihood.range;
  const sides = new Int8Array(y.length);
  for (let row = 0; row < y.length; row++) sides[row] = y[row] === low ? -1 : y[row] === high ? 1 : 0;
  return sides;
}

/** Drops the flagged rows, and the singletons that this leaves. The terms are not expanded again. */
export function withoutRows(problem: Problem, isSeparated: Uint8Array): Problem {
  const { sample, kept } = withoutSeparatedRows(problem.sample, isSeparated);
  const places = new Int32Array(problem.sample.n).fill(-1);
  for (let at = 0; at < kept.length; at++) places[kept[at]] = at;
  const picked = new Map<Part, Float64Array>();
  const pick = (part: Part): Float64Array => cached(picked, part, () => pickRows(valuesOf(part), kept));
  const restrict = ({ parts, written, rows, values, ...rest }: Recipe): Recipe => {
    const isKept = (_: number, entry: number): boolean => places[(rows as Int32Array)[entry]] >= 0;
    return {
      ...rest,
      parts: parts.map(pick),
      written: written?.map(pick),
      rows: rows?.filter(isKept).map((row) => places[row]),
      values: values && Float64Array.from(values).filter(isKept),
    };
  };
  const [controls, keep, treatment] = [problem.controls, problem.keep, problem.treatment].map((columns) => ({
    ...columns,
    recipes: columns.recipes.map(restrict),
  }));
  const { y, offset } = problem;
  return { ...problem, sample, controls, keep, treatment, y: pick(y), offset: offset && pick(offset) };
}

export function someColumns({ names, recipes, blame }: Columns, ids: readonly number[]): Columns {
  return {
    names: ids.map((id) => names[id]),
    recipes: ids.map((id) => recipes[id]),
    blame: (at) => at in ids && blame?.(ids[at]),
  };
}

/** The kept columns, the selected controls and the treatments. */
export function regressorsOf({ keep, controls, treatment }: Problem, ids: readonly number[]): Columns {
  const all = [keep, someColumns(controls, ids), treatment];
  return {
    names: all.flatMap(({ names }) => names),
    recipes: all.flatMap(({ recipes }) => recipes),
    blame: (at) => (at < keep.names.length ? keep.blame?.(at) : all[1].blame?.(at - keep.names.length)),
  };
}
