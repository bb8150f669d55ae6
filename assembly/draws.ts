// Seeded draws for the simulations: xoshiro256++, and Marsaglia and Tsang's ziggurat for the normal.
// They use only arithmetic that IEEE 754 fixes to the bit, so every machine draws the same numbers.
import { Doubles, List } from "./pointers";

export const LAYERS = 256;
// Where the tail starts, exp(−x²/2) there, and the area of every layer.
const TAIL = 3.654152885361009;
const TAIL_HEIGHT = 0.001260285930498598;
const LAYER_AREA = 0.004928673233974658;
/** 2⁻⁵³ */
const UNIT = 1.0 / 9007199254740992.0;

/** Four words of state, then the layers' widths and heights. */
@unmanaged
class Stream {
  a: u64;
  b: u64;
  c: u64;
  d: u64;

  @inline
  get widths(): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + 32);
  }

  @inline
  get heights(): Doubles {
    return this.widths.from(LAYERS + 1);
  }
}

/** The rows of a two-way table. */
@unmanaged
class CellLayout {
  rows: i32;
  /** Of both dimensions together. The second's are numbered after the first's. */
  clusters: i32;
  firstClusters: i32;
  first: List<i32>;
  second: List<i32>;
  /** Room for one draw a cluster. */
  effects: Doubles;
}

/** By the series of atanh. The standard library's tables would add 6 kB to the engine. */
function logarithm(value: f64): f64 {
  const exponent = <i32>(reinterpret<u64>(value * Math.SQRT2) >> 52) - 1023;
  const mantissa = reinterpret<f64>(reinterpret<i64>(value) - ((<i64>exponent) << 52));
  const ratio = (mantissa - 1) / (mantissa + 1);
  let series = 0.0;
  for (let odd = 21.0; odd > 0; odd -= 2) series = series * ratio * ratio + 1 / odd;
  return 2 * ratio * series + <f64>exponent * Math.LN2;
}

function word(high: u32, low: u32): u64 {
  return ((<u64>high) << 32) | <u64>low;
}

/** One step of SplitMix64. */
function scramble(value: u64): u64 {
  let bits = value + word(0x9e3779b9, 0x7f4a7c15);
  bits = (bits ^ (bits >> 30)) * word(0xbf58476d, 0x1ce4e5b9);
  bits = (bits ^ (bits >> 27)) * word(0x94d049bb, 0x133111eb);
  return bits ^ (bits >> 31);
}

/** Each pair of a seed and a replication starts a stream of its own. */
export function seedStream(stream: Stream, seed: f64, replication: f64): void {
  stream.a = scramble(<u64>seed);
  stream.b = scramble(stream.a ^ <u64>replication);
  stream.c = scramble(stream.b);
  stream.d = scramble(stream.c);
  const widths = stream.widths;
  const heights = stream.heights;
  widths[0] = LAYER_AREA / TAIL_HEIGHT;
  widths[1] = TAIL;
  heights[1] = TAIL_HEIGHT;
  for (let layer = 2; layer < LAYERS; layer++) {
    heights[layer] = heights[layer - 1] + LAYER_AREA / widths[layer - 1];
    widths[layer] = sqrt(-2 * logarithm(heights[layer]));
  }
  widths[LAYERS] = 0;
  heights[LAYERS] = 1;
}

function nextBits(stream: Stream): u64 {
  const a = stream.a;
  const b = stream.b;
  const c = stream.c ^ a;
  const d = stream.d ^ b;
  const bits = rotl<u64>(a + stream.d, 23) + a;
  stream.a = a ^ d;
  stream.b = b ^ c;
  stream.c = c ^ (b << 17);
  stream.d = rotl<u64>(d, 45);
  return bits;
}

/** Above 0, and at most 1. */
function uniform(stream: Stream): f64 {
  return <f64>(<i64>(nextBits(stream) >> 11) + 1) * UNIT;
}

export function drawExponential(stream: Stream): f64 {
  return -logarithm(uniform(stream));
}

/** For the one candidate in 70 that is not plainly under the curve. NaN rejects it. */
function settleEdge(stream: Stream, layer: i32, candidate: f64): f64 {
  if (layer > 0) {
    const heights = stream.heights;
    const height = heights[layer] + uniform(stream) * (heights[layer + 1] - heights[layer]);
    return -2 * logarithm(height) > candidate * candidate ? candidate : f64.NaN;
  }
  let excess: f64;
  do excess = drawExponential(stream) / TAIL;
  while (2 * drawExponential(stream) < excess * excess);
  return copysign(TAIL + excess, candidate);
}

export function drawNormals(stream: Stream, out: Doubles, count: i32): void {
  const widths = stream.widths;
  let filled = 0;
  while (filled < count) {
    const bits = inline.always(nextBits(stream));
    const layer = <i32>bits & (LAYERS - 1);
    let value = <f64>(<i64>bits >> 10) * UNIT * widths[layer];
    if (abs(value) >= widths[layer + 1]) {
      value = settleEdge(stream, layer, value);
      if (!(abs(value) >= 0)) continue;
    }
    out[filled++] = value;
  }
}

/**
 * out = ρ · previous + own · u_row + first · u_i + second · u_j, with standard normal u.
 * All three levels share ρ, so one recursion on their sum gives each the correlation ρ^|k − l|.
 */
export function drawClustered(
  stream: Stream,
  layout: CellLayout,
  out: Doubles,
  previous: Doubles,
  rho: f64,
  own: f64,
  first: f64,
  second: f64,
): void {
  const effects = layout.effects;
  const secondEffects = effects.from(layout.firstClusters);
  const firstCodes = layout.first;
  const secondCodes = layout.second;
  const rows = layout.rows;
  drawNormals(stream, effects, layout.clusters);
  drawNormals(stream, out, rows);
  for (let row = 0; row < rows; row++) {
    const shared = first * effects[firstCodes[row]] + second * secondEffects[secondCodes[row]];
    out[row] = rho * previous[row] + own * out[row] + shared;
  }
}
