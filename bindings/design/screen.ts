import type { Vector } from "../engine/arena.js";

/** Cheap passes over some of a design's columns. Each writes rigorous bounds into vectors that are indexed by id. */
export interface Screen {
  /** Bounds on |x_k' v| / ‖x_k‖ for each vector v: `upper`, and `lower` if asked for. */
  products(vectors: readonly Vector[], upper: readonly Vector[], lower?: readonly Vector[]): void;
  /** Lower bounds on √Σ (x_ik v_i)² / ‖x_k‖ for each vector v. */
  scoreNorms(vectors: readonly Vector[], lower: readonly Vector[]): void;
}
