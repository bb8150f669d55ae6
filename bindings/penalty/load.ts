// The load of a set of controls: the share of the rows, or of the clusters, that they use up (docs/method.md).
import { addedColumns } from "../absorb/rank.js";
import { cached } from "../arrays.js";
import type { Design, Target } from "../design/design.js";
import type { Recipe } from "../formula/columns.js";
import { valuesOf } from "../formula/columns.js";
import type { Partition } from "../sample/partition.js";

/** Values of one cluster this close, relative to their size, differ by rounding alone. */
const ROUNDING = 1e-12;

export type LoadOf = (ids: readonly number[]) => number;

export class Load {
  private readonly design: Design;
  /** The dimensions within whose clusters a treatment is constant, with what is known of each control there. */
  private readonly dimensions: { at: number; isConstant: Map<number, boolean> }[];

  constructor(design: Design, treatments: readonly Target[]) {
    this.design = design;
    this.dimensions = design.dimensions.flatMap(({ groups }, at) =>
      groups.count < design.sample.n && treatments.some(({ recipe }) => isConstantWithin(recipe, groups))
        ? [{ at, isConstant: new Map() }]
        : [],
    );
  }

  /** On the design itself, or on a training set of it, whose ids `wholeId` translates. */
  on({ sample, keptBasis, dimensions }: Design, wholeId = (id: number): number => id): LoadOf {
    const { source, dimensions: whole } = this.design;
    const room = Math.max(1, sample.n - 1 - keptBasis.length - addedColumns(sample.absorbed));
    return (ids) => {
      const shares = this.dimensions.map(({ at, isConstant }) => {
        const constant = ids.filter((id) =>
          cached(isConstant, wholeId(id), () => isConstantWithin(source.recipes[wholeId(id)], whole[at].groups)),
        );
        return constant.length / dimensions[at].groups.count;
      });
      return Math.max(ids.length / room, ...shares);
    };
  }
}

function isConstantWithin({ parts, rows, values }: Recipe, { codes, count }: Partition): boolean {
  const factors = parts.map(valuesOf);
  const firsts = new Float64Array(count).fill(Number.NaN);
  for (let row = 0, entry = 0; row < codes.length; row++) {
    const isListed = !rows || rows[entry] === row;
    let value = isListed ? (values?.[entry] ?? 1) : 0;
    if (isListed) entry++;
    for (const factor of factors) value *= factor[row];
    const first = firsts[codes[row]];
    if (Number.isNaN(first)) firsts[codes[row]] = value;
    else if (Math.abs(value - first) > ROUNDING * Math.abs(first)) return false;
  }
  return true;
}
