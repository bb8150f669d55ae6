// The kernel that joins points within a radius, from a k-d tree in the engine.
import { Arena } from "../engine/arena.js";
import { LEAF_POINTS, NeighboursRecord, TreeRecord } from "../engine/boundary.generated.js";
import type { Engine } from "../engine/engine.js";
import type { Link } from "./dependence.js";
import { everyIndex, linkRecord } from "./kernel.js";

/** The most entries of neighbour runs that are stored for a point, on average. About 20 serve 100 neighbours. */
const STORED_PER_POINT = 128;
const MOST_STORED = 2 ** 26;

/** `given` has four coordinates for each point. `room` is how many entries may be stored. */
export function withinRadius(
  engine: Engine,
  given: Float64Array,
  radius: number,
  room = Math.min((STORED_PER_POINT * given.length) / 4, MOST_STORED),
): Link["load"] {
  const count = given.length / 4;
  const leaves = 2 ** Math.max(0, Math.ceil(Math.log2(count / LEAF_POINTS)));
  const squaredRadius = radius * radius;
  const built = new Arena(engine).scope((arena) => {
    const [points, order, boxes] = [arena.copy(given), arena.words(everyIndex(count)), arena.blank(16 * leaves)];
    const tree = arena.record(TreeRecord, { count, leaves, points, order, boxes });
    for (let node = 1; node < 2 * leaves; node++) engine.kernels.splitNode({ tree, node });

    // The last leaf to be stored may run past the room, by at most an entry for each pair of points.
    const [nodes, runs] = [arena.bytes(4 * leaves), arena.bytes(4 * (room + LEAF_POINTS * (count + 2)))];
    const neighbours = arena.record(NeighboursRecord, { tree, squaredRadius, storedLeaves: 0, runs });
    let [leaf, used] = [0, 0];
    for (; leaf < leaves && used < room; leaf++)
      used += engine.kernels.findRuns({ neighbours, leaf, nodes, out: runs + 4 * used });
    const words = (address: number, length: number): Int32Array => engine.ints.slice(address / 4, address / 4 + length);
    // With every run stored, the coordinates are not read again.
    const [keptPoints, keptBoxes] = [points, boxes].map(({ values }) => values.slice(0, leaf < leaves ? undefined : 0));
    return {
      points: keptPoints,
      boxes: keptBoxes,
      order: words(order, count),
      runs: words(runs, used),
      storedLeaves: leaf,
    };
  });
  return (arena) => {
    const [points, boxes] = [arena.copy(built.points), arena.copy(built.boxes)];
    const tree = arena.record(TreeRecord, { count, leaves, points, order: arena.words(built.order), boxes });
    const fields = { tree, squaredRadius, storedLeaves: built.storedLeaves, runs: arena.words(built.runs) };
    return linkRecord(arena, "neighbours", arena.record(NeighboursRecord, fields));
  };
}
