// Under the hypothesis α = a, a draw multiplies r = e + δv, with δ = α − a. Its estimate is then linear in δ, and each
// partition's variance quadratic, so a few numbers for each draw serve every hypothesis.
import { indices, total } from "../../arrays.js";
import { columnsFromRows, crossProducts, dot, scale, subtractProducts } from "../../engine/algebra.js";
import type { Arena, Vector } from "../../engine/arena.js";
import { inner } from "../../matrix.js";
import type { DrawScores } from "./scores.js";
import type { Draws } from "./weights.js";

/** Past these, a matrix with a column for each cluster costs more than refitting each draw. */
const MOST_CLUSTERS = 1000;
const MOST_BYTES = 2e9;
const DRAWS_A_BLOCK = 1024;

/** Each has one entry for each draw. The coefficients are those of 1 and δ, and of 1, 2δ and δ². */
export interface Moments {
  estimates: Float64Array[];
  /** By partition. */
  variances: Float64Array[][];
}

/** `u` is v / v'v. */
export function momentsOf(arena: Arena, scores: DrawScores, u: Vector, e: Vector, draws: Draws): Moments {
  const { clusters, partitions } = scores;
  const v = arena.copy(u);
  scale(v, 1 / dot(u, u));
  const perDraw = (count: number): Float64Array[] => indices(count).map(() => new Float64Array(draws.count));
  const moments = { estimates: perDraw(2), variances: partitions.map(() => perDraw(3)) };
  const sums = [e, v].map((r) => clusters.sums(u, r));
  const bytes = 16 * clusters.count * total(partitions.map(({ count }) => count));
  const isByMatrices = clusters.count <= Math.min(MOST_CLUSTERS, draws.count) && bytes <= MOST_BYTES;
  const grams = isByMatrices ? arena.scope((scratch) => gramsOf(scratch, scores, u, [e, v])) : undefined;

  const next = draws.start();
  const width = grams ? DRAWS_A_BLOCK : 1;
  for (let first = 0; first < draws.count; first += width) {
    const block = indices(Math.min(width, draws.count - first)).map(() => next().slice());
    // The regressors explain v itself, so a shift of all the weights changes nothing but the rounding. This one makes
    // the scores of v exactly zero for a draw of equal weights, whose t must tie with the sample's at any δ.
    const shifted = block.map((weights) => weights.map((weight) => weight - weights[0]));
    for (const [at, weights] of block.entries())
      for (const part of [0, 1]) moments.estimates[part][first + at] = inner(weights, sums[part]);
    arena.scope((scratch) => {
      const products = grams
        ? byMatrices(scratch, grams, block, shifted)
        : byRefits(scores.refit(scratch, u, e, block[0]), scores.refit(scratch, u, v, shifted[0]));
      for (const [at, three] of products.entries())
        for (const [term, values] of three.entries()) moments.variances[at][term].set(values, first);
    });
    arena.engine.onProgress?.({ stage: "estimating", fraction: first / draws.count });
  }
  return moments;
}

/** For each partition, the products of the scores' columns: e with e, e with v, and v with v. */
function gramsOf(arena: Arena, scores: DrawScores, u: Vector, vectors: readonly Vector[]): Float64Array[][] {
  const [ofE, ofV] = vectors.map((r) => scores.byCluster(arena, u, r));
  return ofE.map((e, at) => [crossProducts(e, e), crossProducts(ofV[at], e), crossProducts(ofV[at], ofV[at])]);
}

function byRefits(ofE: readonly Vector[], ofV: readonly Vector[]): number[][][] {
  return ofE.map((e, at) => [[dot(e, e)], [dot(e, ofV[at])], [dot(ofV[at], ofV[at])]]);
}

function byMatrices(arena: Arena, grams: readonly Float64Array[][], ...blocks: Float64Array[][]): Float64Array[][] {
  const [clusters, count] = [blocks[0][0].length, blocks[0].length];
  // A vector for each cluster, over the block's draws.
  const [plain, shifted] = blocks.map((block) =>
    columnsFromRows(arena, count, clusters, (from, to, rows) => {
      for (let draw = from; draw < to; draw++) rows.set(block[draw], (draw - from) * clusters);
    }),
  );
  const form = (left: Vector[], gram: Float64Array, right: Vector[]): Float64Array =>
    arena.scope((scratch) => {
      const images = left.map(() => scratch.zeros(count));
      subtractProducts(images, right, gram);
      const out = new Float64Array(count);
      images.forEach(({ values: image }, cluster) => {
        const weights = left[cluster].values;
        for (let draw = 0; draw < count; draw++) out[draw] -= weights[draw] * image[draw];
      });
      return out;
    });
  return grams.map(([ee, ev, vv]) => [form(plain, ee, plain), form(plain, ev, shifted), form(shifted, vv, shifted)]);
}
