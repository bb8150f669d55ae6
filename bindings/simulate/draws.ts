import type { Arena, Vector } from "../engine/arena.js";
import { CellLayoutRecord, LAYERS, StreamRecord } from "../engine/boundary.generated.js";
import type { Kernels } from "../engine/instance.js";

/** A stream holds the generator's state, and the two tables of the ziggurat method for normal draws. */
const STREAM_BYTES = StreamRecord.bytes + 8 * 2 * (LAYERS + 1);

/** The weights of the first and the second dimension's cluster effects. The row's own draw gets the rest of 1. */
export type Omega = readonly [first: number, second: number];

/** Each row's cluster in an n × m table, numbered from zero. A cluster may be empty. */
export interface Cells {
  n: number;
  m: number;
  i: Int32Array;
  j: Int32Array;
}

/** Draws `count` columns on the rows of a table, with correlation ρ^|k − l| between columns k and l. */
export type ColumnDrawer = (count: number, omega: Omega, rho: number) => Vector[];

/** The random numbers of one replication. They depend on the seed and its number alone. */
export class Draws {
  private readonly arena: Arena;
  private readonly kernels: Kernels;
  private readonly stream: number;

  constructor(arena: Arena, seed: number, replication: number) {
    this.arena = arena;
    this.kernels = arena.engine.kernels;
    this.stream = arena.bytes(STREAM_BYTES);
    this.kernels.seedStream({ stream: this.stream, seed, replication });
  }

  exponential(): number {
    return this.kernels.drawExponential({ stream: this.stream });
  }

  /** A Poisson draw, as the number of arrivals of a process of rate one by time `mean`. */
  poisson(mean: number): number {
    let count = 0;
    for (let time = this.exponential(); time < mean; time += this.exponential()) count++;
    return count;
  }

  normals(count: number): Vector {
    const out = this.arena.blank(count);
    this.kernels.drawNormals({ stream: this.stream, out, count });
    return out;
  }

  /** Each column is (1 − ω₁ − ω₂) u_row + ω₁ u_i + ω₂ u_j, with standard normal u. */
  onCells({ n, m, i, j }: Cells): ColumnDrawer {
    const { arena, kernels, stream } = this;
    const layout = arena.record(CellLayoutRecord, {
      rows: i.length,
      clusters: n + m,
      firstClusters: n,
      first: arena.words(i),
      second: arena.words(j),
      effects: arena.blank(n + m),
    });
    const zeros = arena.zeros(i.length);
    return (count, [first, second], rho) => {
      const columns: Vector[] = [];
      for (let k = 0; k < count; k++) {
        const out = arena.blank(i.length);
        const fresh = k === 0 ? 1 : Math.sqrt(1 - rho * rho);
        const weights = { own: fresh * (1 - first - second), first: fresh * first, second: fresh * second };
        kernels.drawClustered({ stream, layout, out, previous: columns[k - 1] ?? zeros, rho, ...weights });
        columns.push(out);
      }
      return columns;
    };
  }
}
