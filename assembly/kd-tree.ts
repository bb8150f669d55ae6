// A balanced k-d tree (Bentley 1975). Points are put in an order in which every node is a range of them.
// Node 1 is the root, and node k has the children 2k and 2k + 1.
import { Doubles, Lanes, List } from "./pointers";

/** No leaf holds more points than this. */
export const LEAF_POINTS = 16;

@unmanaged
export class Tree {
  count: i32;
  /** A power of two. */
  leaves: i32;
  /** Four coordinates each. */
  points: Doubles;
  /** The index that each point had before it was moved. */
  order: List<i32>;
  /** For each node, the four lowest coordinates of its points, then the four highest. */
  boxes: Doubles;
}

/** The node's first point or, with `past` = 1, the one after its last. */
export function boundOf(tree: Tree, node: i32, past: i32): i32 {
  const level = 31 - clz(node);
  return <i32>((<i64>(node - (1 << level) + past) * <i64>tree.count) >> level);
}

/** Finds the node's box, and splits its points at the median of the widest coordinate. Parents must go first. */
export function splitNode(tree: Tree, node: i32): void {
  const first = boundOf(tree, node, 0);
  const end = boundOf(tree, node, 1);
  let lowFront = f64x2.splat(Infinity),
    lowBack = lowFront,
    highFront = f64x2.splat(-Infinity),
    highBack = highFront;
  for (let i = first; i < end; i++) {
    const point = tree.points.from(4 * i);
    lowFront = f64x2.pmin(lowFront, point.pair(0));
    lowBack = f64x2.pmin(lowBack, point.second());
    highFront = f64x2.pmax(highFront, point.pair(0));
    highBack = f64x2.pmax(highBack, point.second());
  }
  const box = tree.boxes.from(8 * node);
  box.setPair(0, lowFront);
  box.setPair(2, lowBack);
  box.setPair(4, highFront);
  box.setPair(6, highBack);
  let widest = 0;
  for (let k = 1; k < 4; k++) if (box[4 + k] - box[k] > box[4 + widest] - box[widest]) widest = k;
  const keys = tree.points.from(widest);
  if (node < tree.leaves) selectMedian(tree, keys, first, end - 1, boundOf(tree, 2 * node, 1));
  else sortPoints(tree, keys, first, end);
}

/** By insertion. In a sorted leaf, the points near another tend to follow each other. */
function sortPoints(tree: Tree, keys: Doubles, first: i32, end: i32): void {
  for (let i = first + 1; i < end; i++) {
    for (let j = i; j > first && keys[4 * j - 4] > keys[4 * j]; j--) swapPoints(tree, j - 1, j);
  }
}

function swapPoints(tree: Tree, i: i32, j: i32): void {
  const left = tree.points.from(4 * i),
    right = tree.points.from(4 * j);
  const front = left.pair(0),
    back = left.second(),
    index = tree.order[i];
  left.setPair(0, right.pair(0));
  left.setSecond(right.second());
  right.setPair(0, front);
  right.setSecond(back);
  tree.order[i] = tree.order[j];
  tree.order[j] = index;
}

/** Hoare's selection: afterwards no key before `middle` is above one from `middle` on. */
function selectMedian(tree: Tree, keys: Doubles, first: i32, last: i32, middle: i32): void {
  let low = first,
    high = last;
  while (low < high) {
    const a = keys[4 * low],
      b = keys[4 * middle],
      c = keys[4 * high];
    const pivot = max(min(a, b), min(max(a, b), c));
    let i = low,
      j = high;
    while (i <= j) {
      while (keys[4 * i] < pivot) i++;
      while (keys[4 * j] > pivot) j--;
      if (i <= j) swapPoints(tree, i++, j--);
    }
    if (j < middle) low = i;
    if (middle < i) high = j;
  }
}

/** Squared distances between the box from `low` to `high`, which may be one point, and the box of a node. */
export class Distance {
  @inline
  static least(low: Doubles, high: Doubles, box: Doubles): f64 {
    const zero = f64x2.splat(0);
    const front = f64x2.pmax(f64x2.sub(box.pair(0), high.pair(0)), f64x2.sub(low.pair(0), box.third()));
    const back = f64x2.pmax(f64x2.sub(box.second(), high.second()), f64x2.sub(low.second(), box.fourth()));
    return Distance.squared(f64x2.pmax(front, zero), f64x2.pmax(back, zero));
  }

  @inline
  static greatest(low: Doubles, high: Doubles, box: Doubles): f64 {
    const front = f64x2.pmax(f64x2.sub(box.third(), low.pair(0)), f64x2.sub(high.pair(0), box.pair(0)));
    const back = f64x2.pmax(f64x2.sub(box.fourth(), low.second()), f64x2.sub(high.second(), box.second()));
    return Distance.squared(front, back);
  }

  @inline
  static squared(front: v128, back: v128): f64 {
    return Lanes.sum(Lanes.addProduct(f64x2.mul(front, front), back, back));
  }
}
