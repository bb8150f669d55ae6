import type { Arena, Vector } from "../engine/arena.js";
import { ProjectionInts, ProjectionRecord } from "../engine/boundary.generated.js";
import type { AbsorbedEffect, Codes } from "../sample/partition.js";
import type { Absorber } from "./absorber.js";
import { createAbsorber } from "./table.js";

/** Weights the rows, and projects out the intercept, the absorbed effects and the kept columns. */
export class Projection {
  readonly rows: number;
  /** Roots of the weights. */
  readonly sqrtWeights: Vector;
  readonly absorber: Absorber;
  /** Whether any effect is absorbed, and whether the means of one are all that there is to absorb. */
  readonly absorbs: boolean;
  readonly onlyDemeans: boolean;
  readonly address: number;
  /** Whether there is nothing to remove but the mean. */
  onlyCentres: boolean;
  private readonly arena: Arena;

  /** `weights` have mean one. */
  constructor(arena: Arena, rows: number, absorbed: readonly AbsorbedEffect[], weights?: Float64Array) {
    this.arena = arena;
    this.rows = rows;
    this.absorbs = absorbed.length > 0;
    this.onlyCentres = !this.absorbs;
    this.absorber = createAbsorber(arena, rows, absorbed, weights);
    const { sqrtWeights, largest, others } = this.absorber;
    this.sqrtWeights = sqrtWeights;
    this.onlyDemeans = largest.length + others.length === 1;
    this.address = arena.record(ProjectionRecord, {
      keptCount: 0,
      kept: 0,
      rows,
      weighted: weights ? 1 : 0,
      sqrtWeights,
      largest: largest[0].levels,
    });
  }

  /** Whether demeaning ever ran out of iterations. */
  get stalled(): boolean {
    return this.absorber.stalled;
  }

  /** The absorbed effect that has these groups, whose memory a grouping can share, or else the groups themselves. */
  heldAs(groups: Codes): Codes {
    const { largest, others } = this.absorber;
    return [...largest, ...others].find(({ levels }) => levels.codes === groups.codes)?.levels ?? groups;
  }

  /** From now on also projects out this orthonormal basis, which is itself already projected. */
  keep(basis: readonly Vector[]): void {
    this.onlyCentres &&= basis.length === 0;
    const list = this.arena.list(basis);
    const { ints } = this.arena.engine;
    ints[this.address / 4 + ProjectionInts.keptCount] = basis.length;
    ints[this.address / 4 + ProjectionInts.kept] = list;
  }

  /** In place, for vectors that are already weighted. */
  apply(...vectors: Vector[]): void {
    this.absorber.project(vectors);
    for (const x of vectors) this.arena.engine.kernels.removeKept({ projection: this, x });
  }
}
