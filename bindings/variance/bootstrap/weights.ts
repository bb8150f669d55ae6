// The signs that a draw gives the clusters: Rademacher's ±1, or with few clusters Webb's (2023) six points.
import { uniforms } from "../../random.js";

const RADEMACHER = [-1, 1];
const WEBB = [0.5, 1, 1.5].flatMap((square) => [-Math.sqrt(square), Math.sqrt(square)]);
const MOST_FOR_WEBB = 6;

export interface Draws {
  count: number;
  /** Whether they are all the patterns that there are, each once. */
  isExhaustive: boolean;
  /** Starts the draws from the first. Each call of the result gives the next, in an array that it uses again. */
  start(): () => Float64Array;
}

export function drawsFor(clusters: number, wanted: number, seed: number): Draws {
  const points = clusters <= MOST_FOR_WEBB ? WEBB : RADEMACHER;
  const patterns = points.length ** clusters;
  const isExhaustive = patterns <= wanted;
  return {
    count: Math.min(patterns, wanted),
    isExhaustive,
    start() {
      const [weights, uniform] = [new Float64Array(clusters), uniforms(seed)];
      let pattern = 0;
      return () => {
        for (let cluster = 0, digits = pattern++; cluster < clusters; cluster++) {
          weights[cluster] = points[isExhaustive ? digits % points.length : Math.floor(uniform() * points.length)];
          digits = Math.floor(digits / points.length);
        }
        return weights;
      };
    },
  };
}
