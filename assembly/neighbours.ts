// Σ x_a x_b over the pairs of points within a radius. In the order of a k-d tree, a point's neighbours form a few runs,
// about the root of their number, and the sum over a run is a difference of two cumulative sums.
import { boundOf, Distance, Tree } from "./kd-tree";
import { Doubles, List } from "./pointers";

@unmanaged
export class Neighbours {
  tree: Tree;
  squaredRadius: f64;
  /** The runs of this many leaves are stored. Those of the rest are found anew each time, which bounds the memory. */
  storedLeaves: i32;
  /** For each point in turn: how many bounds follow, then the start and end of each run of later neighbours. */
  runs: List<i32>;
}

/** The largest node that starts where this one ends, or the root if none does. */
function nextAfter(node: i32): i32 {
  return (node + 1) >> ctz(node + 1);
}

/** Lists the nodes in reach of a leaf, from that leaf on. A negative one is in reach of all the leaf's points. */
function listNodes(neighbours: Neighbours, leaf: i32, nodes: List<i32>): i32 {
  const tree = neighbours.tree;
  const own = tree.boxes.from(8 * leaf);
  let count = 1;
  nodes[0] = leaf;
  for (let node = nextAfter(leaf); node > 1; node = nextAfter(node)) {
    for (; Distance.least(own, own.from(4), tree.boxes.from(8 * node)) <= neighbours.squaredRadius; node *= 2) {
      const isInside = Distance.greatest(own, own.from(4), tree.boxes.from(8 * node)) <= neighbours.squaredRadius;
      if (!isInside && node < tree.leaves) continue;
      nodes[count++] = isInside ? -node : node;
      break;
    }
  }
  return count;
}

/** Writes one point's runs, and returns how many entries they take. */
function writeRuns(neighbours: Neighbours, point: i32, nodes: List<i32>, nodeCount: i32, out: List<i32>): i32 {
  const tree = neighbours.tree;
  const limit = neighbours.squaredRadius;
  const own = tree.points.from(4 * point);
  const front = own.pair(0),
    back = own.second();
  let count = 0;
  out[0] = -1;
  for (let at = 0; at < nodeCount; at++) {
    const node = abs(nodes[at]);
    const box = tree.boxes.from(8 * node);
    if (Distance.least(own, own, box) > limit) continue;
    const first = at === 0 ? point + 1 : boundOf(tree, node, 0);
    const end = boundOf(tree, node, 1);
    if (nodes[at] < 0) {
      if (out[count] === first) count--;
      else out[++count] = first;
      out[++count] = end;
      continue;
    }
    let near = 0;
    for (let i = end - 1; i >= first; i--) {
      const other = tree.points.from(4 * i);
      const distance = Distance.squared(f64x2.sub(other.pair(0), front), f64x2.sub(other.second(), back));
      near = 2 * near + i32(distance <= limit);
    }
    // A run starts or ends wherever a bit differs from the one before. One that starts where the last ended extends it.
    let bounds = near ^ (near << 1);
    const extend = bounds & i32(out[count] === first);
    count -= extend;
    for (bounds -= extend; bounds !== 0; bounds &= bounds - 1) out[++count] = first + ctz(bounds);
  }
  out[0] = count;
  return count + 1;
}

/** Writes the runs of a leaf's points to `out`, and returns how many entries they take. */
export function findRuns(neighbours: Neighbours, leaf: i32, nodes: List<i32>, out: List<i32>): i32 {
  const tree = neighbours.tree;
  const nodeCount = listNodes(neighbours, tree.leaves + leaf, nodes);
  const end = boundOf(tree, tree.leaves + leaf, 1);
  let used = 0;
  for (let point = boundOf(tree, tree.leaves + leaf, 0); point < end; point++)
    used += writeRuns(neighbours, point, nodes, nodeCount, out.from(used));
  return used;
}

/** Scratch holds 2 · (count + 1) doubles: the cumulative sums, then a leaf's nodes and one point's runs. */
export function neighbourForm(neighbours: Neighbours, x: Doubles, scratch: Doubles): f64 {
  const tree = neighbours.tree;
  const nodes = changetype<List<i32>>(scratch.from(tree.count + 1));
  const found = nodes.from(tree.leaves);
  const order = tree.order;
  let sum: f64 = 0;
  scratch[0] = 0;
  for (let point = 0; point < tree.count; point++) {
    sum += x[order[point]];
    scratch[point + 1] = sum;
  }
  let total: f64 = 0;
  let stored = neighbours.runs;
  for (let leaf = 0, point = 0; leaf < tree.leaves; leaf++) {
    const isStored = leaf < neighbours.storedLeaves;
    const nodeCount = isStored ? 0 : listNodes(neighbours, tree.leaves + leaf, nodes);
    for (const end = boundOf(tree, tree.leaves + leaf, 1); point < end; point++) {
      const runs = isStored ? stored : found;
      if (isStored) stored = stored.from(stored[0] + 1);
      else writeRuns(neighbours, point, nodes, nodeCount, found);
      let later: f64 = 0;
      for (let at = 1, count = runs[0]; at < count; at += 2) later += scratch[runs[at + 1]] - scratch[runs[at]];
      const own = x[order[point]];
      total += own * (own + 2 * later);
    }
  }
  return total;
}
