import { total } from "../arrays.js";
import { columnTasks, norm } from "../engine/algebra.js";
import type { Arena, Vector } from "../engine/arena.js";
import { RecipeInts, SparseColumnRecord } from "../engine/boundary.generated.js";
import { requireRoom } from "../limits.js";
import { type ColumnSource, SUMMARY } from "./column-source.js";
import type { Screen } from "./screen.js";

/** Below this share of a column's raw sum of squares, one found by subtraction has lost too many digits. */
const CANCELLED = 1e-3;

/** Passes over the columns that are zero on most rows, at a cost in proportion to their non-zeros. */
export class SparseScreen implements Screen {
  private readonly arena: Arena;
  private readonly source: ColumnSource;
  private readonly ids: readonly number[];
  private readonly list: number;
  /** Each column's norm, before the projection and after it. */
  private readonly rawNorms: number[];
  private readonly norms: number[];

  constructor(arena: Arena, source: ColumnSource, ids: readonly number[]) {
    this.arena = arena;
    this.source = source;
    this.ids = ids;
    const { engine } = arena;
    const { projection } = source;
    const rowsOf = (id: number): Int32Array => source.recipes[id].rows ?? new Int32Array(0);
    const bytes = 16 * total(ids.map((id) => rowsOf(id).length));
    requireRoom(engine.heap.bytesInUse + bytes, "Holding the dummies", "Use fewer rows or fewer interactions.");
    let next = arena.bytes(bytes);
    const records = ids.map((id) => {
      const raw = next;
      next += 16 * rowsOf(id).length;
      return { recipe: source.recipeAddress(id), summary: source.summaryAddress(id), raw, projected: (raw + next) / 2 };
    });
    this.list = arena.records(SparseColumnRecord, ids.length, (at) => records[at]);
    arena.scope((scratch) => {
      const sums = scratch.perThread(() => scratch.zeros(projection.absorber.largest[0].levels.count).address);
      engine.run("measureSparse", columnTasks(ids.length), {
        projection,
        columns: this.list,
        count: ids.length,
        scratch: sums,
      });
    });
    this.rawNorms = ids.map((id) => Math.sqrt(source.summary(id, SUMMARY.peak)));
    // Where subtraction will not do, or several effects need iterating, the column is written out once.
    const unsure = ids.flatMap((id, at) => {
      const sure = projection.onlyDemeans && source.summary(id, SUMMARY.squares) >= CANCELLED * this.rawNorms[at] ** 2;
      return sure ? [] : [{ id, projected: records[at].projected }];
    });
    source.eachBlock(
      unsure.map(({ id }) => id),
      (columns, offset) => {
        columns.forEach((column, at) => {
          const { id, projected } = unsure[offset + at];
          const rows = engine.ints[source.recipeAddress(id) / 4 + RecipeInts.rows];
          engine.kernels.gather({ out: projected, source: column, rows, count: rowsOf(id).length });
        });
      },
    );
    this.norms = ids.map((id) => Math.sqrt(source.summary(id, SUMMARY.squares)));
  }

  products(vectors: readonly Vector[], upper: readonly Vector[], lower?: readonly Vector[]): void {
    if (this.ids.length === 0) return;
    this.arena.scope((scratch) => {
      // Projecting the vector gives the same product as projecting the column, which would fill its zeros.
      const projected = vectors.map((vector) => scratch.copy(vector));
      this.source.projection.apply(...projected);
      const allowances = vectors.map((vector) => 1e-9 * norm(vector));
      const sums = this.pass(projected, false);
      const { ids, norms, rawNorms } = this;
      vectors.forEach((_, j) => {
        const [above, below] = [upper[j].values, lower?.[j].values];
        for (let at = 0; at < ids.length; at++) {
          const product = Math.abs(sums[j * ids.length + at]);
          const error = allowances[j] * rawNorms[at];
          above[ids[at]] = (product + error) / norms[at];
          if (below) below[ids[at]] = (product - error) / norms[at];
        }
      });
    });
  }

  /** Writes lower bounds on √Σ (x_ik v_i)² / ‖x_k‖: the sum over the non-zeros, which hold most of it. */
  scoreNorms(vectors: readonly Vector[], lower: readonly Vector[]): void {
    const sums = this.pass(vectors, true);
    const { ids, norms } = this;
    lower.forEach(({ values }, j) => {
      for (let at = 0; at < ids.length; at++) values[ids[at]] = Math.sqrt(sums[j * ids.length + at]) / norms[at];
    });
  }

  private pass(vectors: readonly Vector[], scoreNorms: boolean): Float64Array {
    const count = this.ids.length;
    return this.arena.scope((scratch) => {
      const out = scratch.blank(count * vectors.length);
      scratch.engine.run("screenSparse", columnTasks(count), {
        columns: this.list,
        count,
        vectors: scratch.list(vectors),
        vectorCount: vectors.length,
        scoreNorms,
        out,
      });
      return out.values.slice();
    });
  }
}
