// Errors for an outcome or treatment of which nothing is left, and what is to blame.
import { Projection } from "../absorb/projection.js";
import { indices } from "../arrays.js";
import { ColumnSource } from "../design/column-source.js";
import { type Design, EXPLAINED, type Target } from "../design/design.js";
import { norm } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { counted, DataError, listed } from "../errors.js";
import type { Columns } from "../formula/columns.js";
import type { Partition } from "../sample/partition.js";
import { leastSquares } from "./least-squares.js";

export type Role = "outcome" | "treatment" | "instrument";

export function nothingLeft(role: Role, name: string, cause: string): DataError {
  return new DataError(`no-${role}-variation`, `Nothing is left of the ${role} ${name}: ${cause}.`);
}

/** The projected columns, or an error if one is constant or lies in the span of the effects and kept columns. */
export function varyingTargets(arena: Arena, design: Design, columns: Columns, role: Role): Target[] {
  const targets = design.targets(arena, columns);
  targets.forEach(({ name, centredNorm, norm: left }, id) => {
    if (centredNorm === 0) {
      throw new DataError(
        `constant-${role}`,
        `The ${role} ${name} is constant over the ${counted(design.sample.n, "row")} used.`,
      );
    }
    if (left >= EXPLAINED * centredNorm) return;
    const single = { names: [name], recipes: [columns.recipes[id]] };
    throw nothingLeft(role, name, whatAbsorbs(arena, design, single, EXPLAINED * centredNorm));
  });
  return targets;
}

function whatAbsorbs(arena: Arena, { sample, dataset }: Design, target: Columns, floor: number): string {
  const project = (effects: readonly Partition[], { recipes }: Columns): Vector[] => {
    const projection = new Projection(arena, sample.n, effects, sample.weights);
    return new ColumnSource(arena, projection, recipes).load(arena, indices(recipes.length));
  };
  const effect = sample.absorbed.find((one) => norm(project([one], target)[0]) < floor);
  if (effect)
    return `it is ${effect.trend ? "a straight line" : "constant"} within each level of the absorbed effect ${effect.name}. Do not absorb that`;
  const [left] = project(sample.absorbed, target);
  if (norm(left) < floor)
    return `it is a sum of the absorbed effects ${listed(sample.absorbed.map(({ name }) => name))}. Absorb fewer`;
  const kept = contributors(arena, left, project(sample.absorbed, dataset.keep), dataset.keep.names);
  return `it is a combination of the kept columns ${listed(kept)}. Leave one of them out`;
}

/** The names of the columns that have a part in the least-squares fit of a vector. */
export function contributors(
  arena: Arena,
  vector: Vector,
  columns: readonly Vector[],
  names: readonly string[],
): string[] {
  const coefficients = leastSquares(arena, columns)(arena.copy(vector));
  return names.filter((_, k) => Math.abs(coefficients[k]) * norm(columns[k]) > 1e-4 * norm(vector));
}
