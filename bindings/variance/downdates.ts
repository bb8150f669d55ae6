import type { Projection } from "../absorb/projection.js";
import { type Groups, isCover, rowsByGroup } from "../dependence/cover.js";
import { Arena, type Vector } from "../engine/arena.js";
import { LeaveOutJobRecord, LeaveOutScratchRecord, TILE_ROWS } from "../engine/boundary.generated.js";
import { sortedRows } from "../sample/partition.js";

const ROWS_PER_TASK = 512;

/**
 * What leaving out each group, and fitting the controls again, takes from the cross products of `residuals`: a square
 * of them for each group. The controls are the projection's first effect and `basis`, which is orthonormal and
 * orthogonal to that effect.
 */
export function leaveGroupsOut(
  projection: Projection,
  basis: readonly Vector[],
  residuals: readonly Vector[],
  groups: Groups,
): Float64Array {
  const slid = isCover(groups) && groups.downdates?.(projection, basis, residuals);
  if (slid) return slid;
  const [{ levels: effect }, trend] = projection.absorber.largest;
  const { rows, starts } = rowsByGroup(groups, effect.count > 1 ? sortedRows(effect).rows : undefined);
  const taskStarts = [0];
  let largest = 0;
  for (let group = 1; group <= groups.count; group++) {
    largest = Math.max(largest, starts[group] - starts[group - 1]);
    const rowsInTask = starts[group] - starts[taskStarts[taskStarts.length - 1]];
    if (rowsInTask >= ROWS_PER_TASK || group === groups.count) taskStarts.push(group);
  }
  const { engine } = projection.sqrtWeights;
  return new Arena(engine).scope((arena) => {
    const out = arena.blank(groups.count * residuals.length ** 2);
    const job = arena.record(LeaveOutJobRecord, {
      columns: arena.list([...basis, ...residuals]),
      width: basis.length,
      residualCount: residuals.length,
      effect,
      sqrtWeights: projection.sqrtWeights,
      trend: trend?.loadings ?? 0,
      trendSizes: trend?.levels.sizes ?? 0,
      order: arena.words(rows),
      groupStarts: arena.words(starts),
      taskStarts: arena.words(taskStarts),
      out,
    });
    const width = basis.length + residuals.length;
    const side = Math.min(largest, basis.length) + residuals.length;
    const scratches = arena.perThread(() =>
      arena.record(LeaveOutScratchRecord, {
        matrix: arena.blank(side * side),
        tile: arena.blank((width + 2) * Math.max(TILE_ROWS, side)),
        line: arena.blank(2 * width),
        lines: arena.bytes(4 * width),
      }),
    );
    engine.run("leaveGroupsOut", taskStarts.length - 1, { job, scratches });
    return out.values.slice();
  });
}
