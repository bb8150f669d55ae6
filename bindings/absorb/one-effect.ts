// One effect, or the intercept alone: subtracting each level's weighted mean is exact.
import type { Arena, Vector } from "../engine/arena.js";
import type { Absorber, AbsorberKind } from "./absorber.js";
import { EffectDummies } from "./dummies.js";

class OneEffect extends EffectDummies implements Absorber {
  readonly stalled = false;

  reweighted(arena: Arena, weights: Float64Array): Absorber {
    return new OneEffect(arena, weights.length, this.effects, weights, this.groupings);
  }

  project(block: readonly Vector[], coefficients?: readonly Vector[]): void {
    this.arena.scope((scratch) => {
      scratch.engine.run("demean", block.length, {
        effect: this.largest[0].levels,
        sqrtWeights: this.sqrtWeights,
        columns: scratch.list(block),
        coefficients: scratch.list(coefficients ?? scratch.blanks(block.length, this.levels)),
      });
    });
  }

  subtract(block: readonly Vector[]): void {
    this.project(block);
  }
}

export const oneEffect: AbsorberKind = {
  suits: (effects) => effects.length < 2 && !effects[0]?.trend,
  create: (...given) => new OneEffect(...given),
};
