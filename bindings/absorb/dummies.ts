// The dummies of absorbed effects, as every absorber holds them.
import { type Arena, padded, type Vector } from "../engine/arena.js";
import { DummiesRecord } from "../engine/boundary.generated.js";
import { Grouping } from "../engine/grouping.js";
import type { AbsorbedEffect } from "../sample/partition.js";
import type { Dummies } from "./absorber.js";
import { absorbedRank } from "./rank.js";

/** A trend with less than this share of its sum of squares left, once centred, does not vary within the level. */
const CONSTANT = 1e-24;

export function largestFirst(effects: readonly AbsorbedEffect[]): AbsorbedEffect[] {
  const columns = ({ count, trend }: AbsorbedEffect): number => (trend ? 2 * count : count);
  return [...effects].sort((a, b) => columns(b) - columns(a));
}

export class EffectDummies {
  readonly levels: number;
  readonly otherLevels: number;
  readonly sqrtWeights: Vector;
  readonly largest: readonly Dummies[];
  readonly others: readonly Dummies[];
  protected readonly arena: Arena;
  protected readonly effects: readonly AbsorbedEffect[];
  /** Fewest columns first. */
  protected readonly groupings: readonly Grouping[];

  /** `groupings` are those of the same effects under other weights. */
  constructor(
    arena: Arena,
    rows: number,
    effects: readonly AbsorbedEffect[],
    weights?: Float64Array,
    groupings?: readonly Grouping[],
  ) {
    this.arena = arena;
    this.effects = effects;
    const sqrtWeights = arena.blank(rows);
    const roots = sqrtWeights.values;
    if (weights) for (let row = 0; row < rows; row++) roots[row] = Math.sqrt(weights[row]);
    else roots.fill(1);
    this.sqrtWeights = sqrtWeights;
    const sorted: AbsorbedEffect[] =
      effects.length > 0 ? largestFirst(effects).reverse() : [{ codes: new Int32Array(rows), count: 1 }];
    this.groupings = sorted.map((effect, at) => new Grouping(arena, groupings?.[at] ?? effect, weights && sqrtWeights));
    let next = 0;
    const block = (levels: Grouping, loadings: Vector, trend?: Float64Array): Dummies => {
      const offset = next;
      next += levels.count;
      const isWeighted = Boolean(weights || trend);
      const address = arena.record(DummiesRecord, { levels, loadings: isWeighted ? loadings : 0, offset });
      return { levels, loadings, isWeighted, trend, offset, address };
    };
    const blocksOf = (at: number): Dummies[] => {
      const means = block(this.groupings[at], sqrtWeights);
      const { trend } = sorted[at];
      if (!trend) return [means];
      if (trend.length !== rows) throw new Error("A trend must be on the rows of its effect.");
      const centred = centreWithin(means.levels, trend, weights);
      const loadings = arena.copy(centred);
      arena.engine.kernels.multiply({ out: loadings, a: loadings, b: sqrtWeights, stride: padded(rows) });
      return [means, block(new Grouping(arena, means.levels, loadings), loadings, centred)];
    };
    this.others = sorted.slice(1).flatMap((_, at) => blocksOf(at));
    this.otherLevels = next = padded(next);
    this.largest = blocksOf(sorted.length - 1);
    this.levels = padded(next);
  }

  get rank(): number {
    return absorbedRank(this.effects);
  }

  addFitted(target: Float64Array, coefficients: Float64Array): void {
    for (const { levels, trend, offset } of [...this.others, ...this.largest]) {
      const { codes } = levels;
      for (let row = 0; row < codes.length; row++)
        target[row] += coefficients[offset + codes[row]] * (trend ? trend[row] : 1);
    }
  }
}

/** Less each level's weighted mean, which makes the trends orthogonal to the means. The second pass removes rounding. */
function centreWithin({ codes, count, sizes }: Grouping, trend: Float64Array, weights?: Float64Array): Float64Array {
  const centred = trend.slice();
  const sumOf = (power: 1 | 2): Float64Array => {
    const sums = new Float64Array(count);
    for (let row = 0; row < codes.length; row++)
      sums[codes[row]] += (weights ? weights[row] : 1) * centred[row] * (power === 2 ? centred[row] : 1);
    return sums;
  };
  const [before, totalWeights] = [sumOf(2), sizes.values];
  for (let pass = 0; pass < 2; pass++) {
    const sums = sumOf(1);
    for (let row = 0; row < codes.length; row++) centred[row] -= sums[codes[row]] / totalWeights[codes[row]];
  }
  const after = sumOf(2);
  for (let row = 0; row < codes.length; row++) if (after[codes[row]] <= CONSTANT * before[codes[row]]) centred[row] = 0;
  return centred;
}
