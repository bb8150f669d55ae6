import { cached, indices } from "../arrays.js";
import type { Arena, Vector } from "../engine/arena.js";
import {
  GROUPS_AT_ONCE,
  INTERACTION_ROWS,
  InteractionPassRecord,
  InteractionScratchRecord,
  InteractionsRecord,
} from "../engine/boundary.generated.js";

/** Enough to share among threads. It is fixed, so that the sums do not depend on their number. */
const TASKS = 16;
const MOST_PARTIAL_SUMS = 2 ** 22;

/** Rows sorted into groups, which start at `starts`. With no `order` they are in their own. */
export interface RowGroups {
  order?: number;
  starts: ArrayLike<number>;
}

/** By column, over the groups' sums c: Σ c, Σ c², and Σ size · c. */
export type GroupMoments = Record<"sum" | "squares" | "sized", Float64Array>;

/** Products of a few variables, each as its last variable (the right factor) times the others (the left factor). */
export class InteractionTable {
  /** About what one pass costs for each row, in multiplications. */
  readonly cost: number;
  private readonly arena: Arena;
  private readonly rows: number;
  private readonly variableCount: number;
  /** Where each column's sum is among the tiles' cells. */
  private readonly cells: number[];
  private readonly cellCount: number;
  private readonly address: number;

  /** Each column is a list of the addresses of its variables. */
  constructor(arena: Arena, rows: number, columns: readonly (readonly number[])[]) {
    const variables = [...new Set([...columns.map((parts) => parts[parts.length - 1]), ...columns.flat()])];
    const places = new Map(variables.map((address, at) => [address, at]));
    const lefts: number[][] = [];
    const leftPlaces = new Map<string, number>();
    const factors = columns.map((parts) => {
      const others = parts.map((address) => places.get(address) as number);
      const right = others.pop() as number;
      return { left: cached(leftPlaces, others.join(), () => lefts.push(others) - 1), right };
    });
    if (lefts.length % 2 === 1) lefts.push([]);
    const panelsOfPair = indices(lefts.length / 2).map(() => new Map<number, number>());
    const tiles = factors.map(({ left, right }) => {
      const panels = panelsOfPair[left >> 1];
      return cached(panels, right >> 2, () => panels.size);
    });
    const tileStarts = startsOf(panelsOfPair.map(({ size }) => size));
    this.arena = arena;
    this.rows = rows;
    this.variableCount = variables.length;
    this.cells = factors.map(
      ({ left, right }, k) => 8 * (tileStarts[left >> 1] + tiles[k]) + 2 * (right & 3) + (left & 1),
    );
    this.cellCount = 8 * tileStarts[panelsOfPair.length];
    this.cost = this.cellCount + 4 * (variables.length + lefts.flat().length);
    this.address = arena.record(InteractionsRecord, {
      variables: arena.words(variables),
      variableCount: variables.length,
      leftStarts: arena.words(startsOf(lefts.map(({ length }) => length))),
      leftVariables: arena.words(lefts.flat()),
      leftCount: lefts.length,
      rightCount: new Set(factors.map(({ right }) => right)).size,
      tileStarts: arena.words(tileStarts),
      tilePanels: arena.words(panelsOfPair.flatMap((panels) => [...panels.keys()])),
      cellCount: this.cellCount,
    });
  }

  /** For each vector v, the moments of each group's Σ_i (x_ik − centre_k) v_i, or with x_ik² if `squared`. */
  sums(
    vectors: readonly Vector[],
    { squared = false, centres, groups }: { squared?: boolean; centres?: ArrayLike<number>; groups?: RowGroups },
  ): GroupMoments[] {
    const { cells, cellCount, variableCount, rows } = this;
    const size = 3 * cellCount * vectors.length;
    const tasks = Math.min(TASKS, Math.ceil(MOST_PARTIAL_SUMS / size));
    const evenStarts = (count: number): number[] =>
      indices(tasks + 1).map((task) => Math.floor((count * task) / tasks));
    const { order = 0, starts } = groups ?? { starts: evenStarts(rows) };
    return this.arena.scope((scratch) => {
      const [out, byCell] = [scratch.zeros(tasks * size), scratch.zeros(cellCount)];
      if (centres) for (let k = 0, { values } = byCell; k < cells.length; k++) values[cells[k]] = centres[k];
      const pass = scratch.record(InteractionPassRecord, {
        vectors: scratch.list(vectors),
        vectorCount: vectors.length,
        squared: Number(squared),
        centres: byCell,
        order,
        groupStarts: scratch.words(starts),
        taskStarts: scratch.words(evenStarts(starts.length - 1)),
        out,
      });
      const scratches = scratch.perThread(() =>
        scratch.record(InteractionScratchRecord, {
          blocks: scratch.list(scratch.blanks(variableCount + vectors.length + 2, INTERACTION_ROWS)),
          panels: scratch.blank((variableCount + 3) * INTERACTION_ROWS),
          sums: scratch.blank(GROUPS_AT_ONCE * (cellCount + 1) * vectors.length),
        }),
      );
      scratch.engine.run("sumInteractions", tasks, { table: this.address, pass, scratches });
      const { values } = out;
      const overTasks = (first: number): Float64Array => {
        const totals = new Float64Array(cells.length);
        for (let at = first; at < values.length; at += size)
          for (let k = 0; k < cells.length; k++) totals[k] += values[at + 3 * cells[k]];
        return totals;
      };
      return vectors.map((_, j) => {
        const [sum, squares, sized] = [0, 1, 2].map((moment) => overTasks(3 * cellCount * j + moment));
        return { sum, squares, sized };
      });
    });
  }
}

function startsOf(lengths: readonly number[]): number[] {
  const starts = [0];
  for (const length of lengths) starts.push(starts[starts.length - 1] + length);
  return starts;
}
