import { type Arena, Vector } from "../engine/arena.js";
import type { Projection } from "./projection.js";

const MOST_BYTES = 2 ** 28;

/** Absorbs the effects from columns that are made again and again. Each is solved for once, and its coefficients kept. */
export class AbsorbedColumns {
  private readonly arena: Arena;
  private readonly projection: Projection;
  /** By id, for as many columns as there is room for. */
  private readonly isSolved: Uint8Array;
  private readonly store: number;

  constructor(arena: Arena, projection: Projection, count: number) {
    this.arena = arena;
    this.projection = projection;
    const bytes = 8 * projection.absorber.levels;
    this.isSolved = new Uint8Array(projection.onlyDemeans ? 0 : Math.min(count, Math.floor(MOST_BYTES / bytes)));
    this.store = arena.bytes(bytes * this.isSolved.length);
  }

  /** `columns` hold the columns with these ids, centred and weighted. */
  project(ids: readonly number[], columns: readonly Vector[]): void {
    const { absorber, absorbs } = this.projection;
    if (!absorbs) return;
    const { isSolved, store, arena } = this;
    const those = (state: number | undefined): [columns: Vector[], coefficients: Vector[]] => [
      columns.filter((_, at) => at < ids.length && isSolved[ids[at]] === state),
      ids
        .filter((id) => isSolved[id] === state)
        .map((id) => new Vector(arena.engine, store + 8 * absorber.levels * id, absorber.levels)),
    ];
    const [[unheld], [fresh, starts], solved] = [those(undefined), those(0), those(1)];
    absorber.project(unheld);
    for (const start of starts) start.values.fill(0);
    absorber.project(fresh, starts);
    absorber.subtract(...solved);
    for (const id of ids) isSolved[id] = 1;
  }
}
