import { type Arena, padded, Vector } from "../engine/arena.js";
import { WorkingSetDoubles, WorkingSetInts, WorkingSetRecord } from "../engine/boundary.generated.js";
import type { GramCache } from "./gram-cache.js";
import type { HeldOut } from "./held-out.js";

/** The record's lists with one entry a member, which start zeroed. */
const LISTS = [
  "products",
  "thresholds",
  "coefficients",
  "gradient",
  "screenedCoefficients",
  "screenedGradient",
  "sums",
  "members",
  "support",
  "inSupport",
] as const;

type Buffers = Record<(typeof LISTS)[number] | "capacity" | "gram" | "factor" | "scratch", number>;

export interface FoldOptions {
  heldOut: HeldOut;
  /** Whether the columns are scaled anew on the training rows. */
  rescale: boolean;
}

/**
 * A lasso on a growing set of the pool's columns. At the solution every column k has
 * |x_k' r| ≤ penaltyScale · loadings[k] (the KKT conditions). The members are solved for exactly. For the other columns
 * an upper bound on |x_k' r| is enough to prove that their coefficients are zero.
 */
export class WorkingSet {
  readonly address: number;
  readonly members: number[] = [];
  /** By id. Exact for members; for other columns it may be a lower bound. */
  readonly loadings: Vector;
  /** By id: upper bounds on |x_k' r| at the residual that was last screened. */
  readonly bounds: Vector;
  readonly arena: Arena;
  /** Where the flags, by id, start among the engine's 32-bit words. */
  readonly nonMembers: number;
  private nonMemberCount: number;
  private buffers: Buffers;
  private owner: Arena;

  constructor(arena: Arena, pool: GramCache, target: number, nonMembers: readonly number[], fold?: FoldOptions) {
    this.arena = arena;
    this.loadings = arena.zeros(pool.width);
    this.bounds = arena.zeros(pool.width);
    this.nonMembers = arena.zeros(padded(pool.width) / 2).address / 4;
    this.nonMemberCount = nonMembers.length;
    this.owner = arena.child();
    this.buffers = allocate(this.owner, 40);
    const { ints } = arena.engine;
    for (let at = 0; at < nonMembers.length; at++) ints[this.nonMembers + nonMembers[at]] = 1;
    const unsolved = { drift: 0, gap: 0, penaltyScale: 0, size: 0, memberCount: 0, supportSize: 0 };
    this.address = arena.record(WorkingSetRecord, {
      ...unsolved,
      ...this.buffers,
      target,
      pool,
      heldOut: fold?.heldOut ?? 0,
      loadings: this.loadings,
      rescaledRows: fold?.rescale ? pool.column(target).length : 0,
    });
  }

  get penaltyScale(): number {
    return this.arena.engine.doubles[this.address / 8 + WorkingSetDoubles.penaltyScale];
  }

  set penaltyScale(penaltyScale: number) {
    this.arena.engine.doubles[this.address / 8 + WorkingSetDoubles.penaltyScale] = penaltyScale;
  }

  /** By member. A view, good until the next allocation. */
  get coefficients(): Float64Array {
    return new Vector(this.arena.engine, this.buffers.coefficients, this.members.length).values;
  }

  /** After a solve: the worst optimality condition, relative to its threshold. */
  get gap(): number {
    return this.arena.engine.doubles[this.address / 8 + WorkingSetDoubles.gap];
  }

  /** Non-members whose bound passes this share of their threshold, plus the residual's drift if `withDrift`. */
  violators(share: number, withDrift = false): number[] {
    if (this.nonMemberCount === 0) return [];
    const { engine } = this.arena;
    const stride = padded(this.bounds.length);
    return this.arena.scope((scratch) => {
      const out = scratch.bytes(4 * stride + 4);
      // No product with a column of norm one can have moved further than the residual has.
      const drift = withDrift ? engine.doubles[this.address / 8 + WorkingSetDoubles.drift] : 0;
      const count = engine.kernels.findViolators({
        bounds: this.bounds,
        loadings: this.loadings,
        stride,
        penaltyScale: share * this.penaltyScale,
        drift,
        isNonMember: 4 * this.nonMembers,
        out,
      });
      const found: number[] = [];
      for (let at = 0, { ints } = engine; at < count; at++) found.push(ints[out / 4 + at]);
      return found;
    });
  }

  nonMembersAmong(ids: readonly number[]): number[] {
    const { ints } = this.arena.engine;
    return ids.filter((id) => ints[this.nonMembers + id] === 1);
  }

  /** New members, which the pool and the fold must hold by the next solve. */
  add(ids: readonly number[]): void {
    this.reserve(this.members.length + ids.length);
    const { ints } = this.arena.engine;
    ints.set(ids, this.buffers.members / 4 + this.members.length);
    for (const id of ids) {
      this.members.push(id);
      this.nonMemberCount -= ints[this.nonMembers + id];
      ints[this.nonMembers + id] = 0;
    }
    ints[this.address / 4 + WorkingSetInts.memberCount] = this.members.length;
  }

  private reserve(wanted: number): void {
    const old = this.buffers;
    if (wanted <= old.capacity) return;
    const owner = this.arena.child();
    // With an odd number of cache lines in a row, the entries of one column fall in different cache sets.
    const next = allocate(owner, 8 * (Math.ceil(Math.min(1.6 * wanted, this.bounds.length) / 8) | 1));
    const { ints } = this.arena.engine;
    const move = (to: number, from: number, bytes: number): void =>
      void ints.copyWithin(to / 4, from / 4, (from + bytes) / 4);
    const [size, support] = [
      ints[this.address / 4 + WorkingSetInts.size],
      ints[this.address / 4 + WorkingSetInts.supportSize],
    ];
    for (let row = 0; row < size; row++)
      move(next.gram + 8 * row * next.capacity, old.gram + 8 * row * old.capacity, 8 * size);
    move(next.factor, old.factor, 4 * support * (support + 1));
    for (const list of LISTS) move(next[list], old[list], 8 * old.capacity);
    for (const field of Object.keys(next) as (keyof Buffers)[])
      ints[this.address / 4 + WorkingSetInts[field]] = next[field];
    this.owner.release();
    [this.owner, this.buffers] = [owner, next];
  }
}

function allocate(arena: Arena, capacity: number): Buffers {
  const gram = arena.bytes(8 * capacity * capacity);
  const factor = arena.bytes(4 * (capacity + 1) * (capacity + 2));
  const scratch = arena.bytes(24 * capacity);
  const first = arena.zeros(capacity * LISTS.length).address;
  const lists = Object.fromEntries(LISTS.map((list, at) => [list, first + 8 * capacity * at]));
  return { capacity, gram, factor, scratch, ...lists } as Buffers;
}

/** Runs coordinate descent on each set, warm from its last solution. */
export function descend(lassos: readonly { set: WorkingSet }[], tolerance: number, maxSweeps: number): void {
  lassos[0].set.arena.scope((scratch) => {
    const sets = scratch.list(lassos.map(({ set }) => set));
    scratch.engine.run("solveWorkingSets", lassos.length, { sets, tolerance, maxSweeps });
  });
}

/** Writes each set's residual for a screening pass. Its drift is measured from this residual from now on. */
export function writeResiduals(arena: Arena, sets: readonly WorkingSet[], rows: number): Vector[] {
  const residuals = arena.blanks(sets.length, rows);
  arena.engine.run("writeResiduals", sets.length, {
    sets: arena.list(sets),
    outs: arena.list(residuals),
    stride: padded(rows),
  });
  return residuals;
}

/** Screens folds from Gram entries alone, which `CovarianceUpdates` keeps for every candidate. */
export function boundFromGram(scratch: Arena, sets: readonly WorkingSet[], pool: GramCache): void {
  scratch.engine.run("boundFromGram", sets.length, {
    sets: scratch.list(sets),
    bounds: scratch.list(sets.map(({ bounds }) => bounds)),
    nonMembers: scratch.words(sets.map(({ nonMembers }) => 4 * nonMembers)),
    width: pool.width,
    scratch: scratch.perThread(() => scratch.bytes(8 * pool.ids.length)),
    slots: pool.ids.length,
  });
}

/** Each fold's sum of squared errors on its held-out rows. */
export function heldOutErrors(arena: Arena, sets: readonly WorkingSet[], pool: GramCache): number[] {
  return arena.scope((scratch) => {
    const out = scratch.blank(sets.length);
    const weights = scratch.perThread(() => scratch.bytes(8 * pool.ids.length));
    arena.engine.run("heldOutErrors", sets.length, {
      sets: scratch.list(sets),
      scratch: weights,
      slots: pool.ids.length,
      out,
    });
    return Array.from(out.values);
  });
}
