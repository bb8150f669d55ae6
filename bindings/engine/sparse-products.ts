import { columnTasks } from "./algebra.js";
import { Arena, type Vector } from "./arena.js";
import { DeparturesRecord } from "./boundary.generated.js";

/** As `writeCrossProducts`, for right-hand columns that equal their multiple of `background` on most rows. */
export function writeSparseProducts(
  left: readonly Vector[],
  right: readonly Vector[],
  background: Vector,
  multiples: readonly number[],
  out: Vector,
): void {
  const { engine, length } = background;
  new Arena(engine).scope((scratch) => {
    const count = right.length;
    // Room for every row, of which only what is used is ever touched.
    const sparse = scratch.record(DeparturesRecord, {
      count,
      length,
      background,
      multiples: scratch.copy(multiples),
      starts: scratch.bytes(4 * (count + 1)),
      rows: scratch.bytes(4 * count * length),
      values: scratch.bytes(8 * count * length),
    });
    engine.kernels.findDepartures({ sparse, columns: scratch.list(right) });
    engine.run("sparseProducts", columnTasks(left.length), {
      left: scratch.list(left),
      leftCount: left.length,
      sparse,
      out,
    });
  });
}
