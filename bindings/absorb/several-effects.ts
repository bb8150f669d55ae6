// Any number of effects. With M₁ the residual maker of the largest, which is exact, the coefficients of the others solve
// Sθ₂ = D₂'M₁x, where S = D₂'M₁D₂ (Abowd, Creecy and Kramarz 2002). The residual is M₁(x − D₂θ₂).
import { addScaled, dot, multiplied, scale } from "../engine/algebra.js";
import { type Arena, Vector } from "../engine/arena.js";
import { BLOCK_ROWS, EffectsRecord } from "../engine/boundary.generated.js";
import type { LinearSystems } from "../engine/conjugate-gradients.js";
import type { AbsorbedEffect } from "../sample/partition.js";
import type { Absorber, AbsorberKind } from "./absorber.js";
import { EffectDummies } from "./dummies.js";
import { inPairs, ReducedSystem } from "./reduced-system.js";
import { ThreeWayRows } from "./three-way.js";

const MOST_ROUNDS = 8;
/** Shares of a column. After a round that moves its fit by the first it is done. The last may move it by the second. */
const SMALL_MOVE = 1e-8;
const LARGEST_LAST_MOVE = 1e-6;

class SeveralEffects extends EffectDummies implements Absorber {
  stalled = false;
  private readonly record: number;
  private readonly scratch: number;
  /** Absent where there is one effect, with a trend. */
  private readonly system?: ReducedSystem;
  private threeWay?: ThreeWayRows;
  /** Each row's part in the size of a column, if the rows are weighted. */
  private readonly importance?: Vector;

  constructor(
    arena: Arena,
    rows: number,
    effects: readonly AbsorbedEffect[],
    weights?: Float64Array,
    earlier?: SeveralEffects,
  ) {
    super(arena, rows, effects, weights, earlier?.groupings);
    const { others, largest, levels, otherLevels } = this;
    const blocks = [...others, ...largest];
    this.record = arena.record(EffectsRecord, {
      blocks: arena.list(blocks),
      otherCount: others.length,
      blockCount: blocks.length,
      otherLevels,
      levels,
    });
    this.scratch = arena.perThread(() => arena.bytes(16 * (BLOCK_ROWS + levels + otherLevels)));
    if (others.length === 0) return;
    // A trend can be all but collinear with other dummies, which is as bad as a link with no weight.
    const hasTrend = blocks.some(({ trend }) => trend);
    let lightest = hasTrend ? 0 : 1;
    if (weights) {
      this.importance = arena.copy(weights);
      scale(this.importance, rows / dot(this.sqrtWeights, this.sqrtWeights));
      lightest = Math.min(lightest, arena.engine.kernels.capAtOne({ x: this.importance, count: rows }));
    }
    const multiplier = (): LinearSystems["multiply"] => {
      if (blocks.length === 3 && !hasTrend) {
        this.threeWay = earlier?.threeWay ?? new ThreeWayRows(arena, this);
        return this.threeWay.multiplier(arena, this, this.scratch);
      }
      return (vectors, outs) => {
        this.sweep(undefined, vectors, otherLevels, outs);
        for (const out of outs) scale(out, -1);
      };
    };
    const source = { address: this.record, size: otherLevels, others, largest, lightest, multiplier };
    this.system = new ReducedSystem(arena, source, earlier?.system);
  }

  reweighted(arena: Arena, weights: Float64Array): Absorber {
    return new SeveralEffects(arena, weights.length, this.effects, weights, this);
  }

  project(block: readonly Vector[], given?: readonly Vector[], reduction = 0): void {
    this.arena.scope((scratch) => {
      const { system, otherLevels } = this;
      const coefficients = given ?? block.map(() => scratch.zeros(this.levels));
      let unsettled = (system ? block : []).map((x, at) => ({
        x,
        theta: new Vector(scratch.engine, coefficients[at].address, otherLevels),
        step: scratch.blank(otherLevels),
        squares: reduction ? dot(x, x) : this.squaresOf(x),
      }));
      // A further round starts from the rows again, so it corrects the rounding of S (iterative refinement).
      for (let round = 0; system && round < MOST_ROUNDS && unsettled.length > 0; round++) {
        const [columns, thetas, steps] = (["x", "theta", "step"] as const).map((key) =>
          unsettled.map((one) => one[key]),
        );
        this.sweep(columns, thetas, thetas.some((theta) => dot(theta, theta) > 0) ? otherLevels : 0, steps);
        const { moves, stalled } = system.solve(
          steps,
          unsettled.map(({ squares }) => squares),
          reduction,
        );
        this.stalled ||= stalled || (round === MOST_ROUNDS - 1 && moves.some((move) => move > LARGEST_LAST_MOVE));
        for (const { theta, step } of unsettled) addScaled(theta, 1, step);
        unsettled = unsettled.filter((_, at) => moves[at] > SMALL_MOVE && !stalled && !reduction);
      }
      this.sweep(block, coefficients, otherLevels);
    });
  }

  subtract(block: readonly Vector[], coefficients: readonly Vector[]): void {
    this.sweep(block, coefficients, this.levels);
  }

  solveOthers(vectors: readonly Vector[], squares: number): void {
    this.system?.solve(
      vectors,
      vectors.map(() => squares),
      0,
    );
  }

  /** What errors are relative to. A light row counts for less than in the norm, which one huge working outcome could fill. */
  private squaresOf(x: Vector): number {
    const { arena, importance } = this;
    return arena.scope((scratch) => dot(x, importance ? multiplied(scratch, x, importance) : x));
  }

  private sweep(
    columns: readonly Vector[] | undefined,
    coefficients: readonly Vector[],
    known: number,
    sums?: readonly Vector[],
  ): void {
    this.arena.scope((lists) => {
      lists.engine.run("sweepEffects", Math.ceil(coefficients.length / 2), {
        effects: this.record,
        columns: columns ? inPairs(lists, columns) : 0,
        coefficients: inPairs(lists, coefficients),
        known,
        sums: sums ? inPairs(lists, sums) : 0,
        scratch: this.scratch,
      });
    });
  }
}

export const severalEffects: AbsorberKind = {
  suits: () => true,
  create: (...given) => new SeveralEffects(...given),
};
