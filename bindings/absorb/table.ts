import type { AbsorberKind } from "./absorber.js";
import { oneEffect } from "./one-effect.js";
import { severalEffects } from "./several-effects.js";

/** The first that suits the effects is used. The last suits any. */
const ABSORBERS: readonly AbsorberKind[] = [oneEffect, severalEffects];

export const createAbsorber: AbsorberKind["create"] = (arena, rows, effects, weights) =>
  (ABSORBERS.find((kind) => kind.suits(effects)) as AbsorberKind).create(arena, rows, effects, weights);
