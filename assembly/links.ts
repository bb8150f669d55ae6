// The quadratic form F(x) = Σ_ab k_ab x_a x_b of a link between sites (docs/dependence.md), without writing out k.
import { Neighbours, neighbourForm } from "./neighbours";
import { Doubles, List } from "./pointers";
import { dot } from "./vectors";

@unmanaged
class Pairs {
  count: i32;
  nodes: i32;
  /** The two nodes of each pair. */
  first: List<i32>;
  second: List<i32>;
}

@unmanaged
class Periods {
  count: i32;
  /** The length of a window: one more than the lags. */
  span: f64;
  /** Rising whole numbers. */
  times: Doubles;
}

/** All but one are null. */
@unmanaged
export class Link {
  pairs: Pairs;
  periods: Periods;
  neighbours: Neighbours;
}

/** Scratch holds 2 · (sites + 1) doubles. */
export function linkForm(link: Link, x: Doubles, scratch: Doubles): f64 {
  if (changetype<usize>(link.pairs) !== 0) return pairForm(link.pairs, x, scratch);
  if (changetype<usize>(link.periods) !== 0) return bartlettForm(link.periods, x);
  return neighbourForm(link.neighbours, x, scratch);
}

/** Σ_nodes (Σ x)², less the x² of each pair that it counts twice. */
function pairForm(pairs: Pairs, x: Doubles, nodeSums: Doubles): f64 {
  nodeSums.clear(pairs.nodes);
  let twice: f64 = 0;
  for (let pair = 0; pair < pairs.count; pair++) {
    nodeSums[pairs.first[pair]] += x[pair];
    if (pairs.first[pair] === pairs.second[pair]) continue;
    nodeSums[pairs.second[pair]] += x[pair];
    twice += x[pair] * x[pair];
  }
  return dot(nodeSums, nodeSums, pairs.nodes) - twice;
}

/** Σ_windows (Σ x)² / span. The sum in a sliding window changes only when a period enters or leaves it. */
function bartlettForm(periods: Periods, x: Doubles): f64 {
  const times = periods.times;
  let total: f64 = 0;
  let sum: f64 = 0;
  let now: f64 = 0;
  for (let entered = 0, left = 0; left < periods.count; ) {
    const leavesAt = times[left] + periods.span;
    const enters = entered < periods.count && times[entered] < leavesAt;
    const next = enters ? times[entered] : leavesAt;
    total += sum * sum * (next - now);
    now = next;
    sum += enters ? x[entered++] : -x[left++];
    if (left === entered) sum = 0;
  }
  return total / periods.span;
}
