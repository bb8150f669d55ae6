// The jackknife's downdates for overlapping windows of periods, in one pass over the rows.
import type { Projection } from "../absorb/projection.js";
import { indices } from "../arrays.js";
import { Arena, type Vector } from "../engine/arena.js";
import { SlidingWindowRecord, TILE_ROWS } from "../engine/boundary.generated.js";
import { sortByGroup } from "../sample/partition.js";
import type { Cover } from "./cover.js";

/**
 * Whether the windows are quicker to slide than to take one by one. Those with fewer rows than there
 * are columns are solved in their rows. The sliding sums do not allow for a trend.
 */
export function areWorthSliding({ absorber }: Projection, groups: Cover, columns: number): boolean {
  if (absorber.largest.length > 1) return false;
  const { codes, count } = groups.sites;
  const span = groups.count - count + 1;
  return span > 1 && span * codes.length > columns * count;
}

/** What `leaveGroupsOut` gives. */
export function slideWindows(
  { absorber, sqrtWeights }: Projection,
  basis: readonly Vector[],
  residuals: readonly Vector[],
  { sites, count }: Cover,
): Float64Array {
  const effect = absorber.largest[0].levels;
  const { rows, starts } = sortByGroup(sites, effect.count > 1 ? sortByGroup(effect).rows : undefined);
  const [periods, span, order] = [sites.count, count - sites.count + 1, basis.length + residuals.length];
  let mostRows = 0;
  for (let end = span; end <= periods; end++) mostRows = Math.max(mostRows, starts[end] - starts[end - span]);
  const cellCapacity = Math.min(mostRows, span * effect.count + Math.ceil(mostRows / TILE_ROWS));
  const { engine } = sqrtWeights;
  return new Arena(engine).scope((arena) => {
    const size = residuals.length ** 2;
    const [out, tile] = [arena.blank(count * size), arena.blank((order + 1) * TILE_ROWS)];
    const window = arena.record(SlidingWindowRecord, {
      columns: arena.list([...basis, ...residuals]),
      width: basis.length,
      order,
      effect,
      sqrtWeights,
      rows: arena.words(rows),
      periodStarts: arena.words(starts),
      periods,
      span,
      periodGrams: arena.blank(span * order * order),
      gram: arena.zeros(order * order),
      cellSums: arena.blank(cellCapacity * (order + 1)),
      cellLevels: arena.bytes(4 * cellCapacity),
      cellCapacity,
      cellsEntered: 0,
      cellsLeft: 0,
      cellEnds: arena.bytes(4 * periods),
      levelSums: arena.blank(effect.count * (order + 1)),
      latestCells: arena.words(new Int32Array(effect.count).fill(-1)),
      levels: arena.bytes(4 * effect.count),
      levelCount: 0,
      matrix: arena.blank(order * order),
      lines: arena.words(indices(order).map((k) => tile.address + 8 * k * TILE_ROWS)),
      tile,
    });
    for (let end = 0; end < count; end++)
      engine.kernels.slideWindow({ window, end, out: out.address + 8 * end * size });
    return out.values.slice();
  });
}
