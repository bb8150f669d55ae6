import type { Vector } from "../engine/arena.js";
import type { Grouping } from "../engine/grouping.js";

/** Cheap passes over some of a design's columns. Each writes rigorous bounds into vectors that are indexed by id. */
export interface Screen {
  /** Bounds on |x_k' v| / ‖x_k‖ for each vector v: `upper`, and `lower` if asked for. */
  products(vectors: readonly Vector[], upper: readonly Vector[], lower?: readonly Vector[]): void;
  /** Lower bounds on √Σ (x_ik v_i)² / ‖x_k‖ for each vector v. */
  scoreNorms(vectors: readonly Vector[], lower: readonly Vector[]): void;
  /**
   * Lower bounds on √Σ_g (c_g − n_g μ)² / ‖x_k‖ for each vector v, where c_g is the sum of x_ik v_i over the n_g rows of
   * cluster g, and μ the mean over all rows. It takes the first of these dimensions that suits it, or returns false.
   */
  clusterNorms?(vectors: readonly Vector[], dimensions: readonly Grouping[], lower: readonly Vector[]): boolean;
}
