/** Values that lie in the engine already. */
export interface Stored {
  readonly address: number;
  readonly length: number;
  readonly values: Float64Array;
}

export type Part = ArrayLike<number> | Stored;

/** One column, unexpanded: the product of its parts, on `rows` alone if those are listed. */
export interface Recipe {
  parts: readonly Part[];
  rows?: Int32Array;
  /** One more factor for each listed row. */
  values?: ArrayLike<number>;
  /** The parts as the user wrote them, if `parts` were centred. */
  written?: readonly Part[];
  /** What the dummies of one term have in common. */
  factorTerm?: object;
}

/** Above this share of non-zeros, a 16-bit dense copy is both smaller and quicker. */
export const SPARSE_DENSITY = 1 / 8;

/** Named columns of a design, not yet written out. */
export interface Columns {
  names: string[];
  recipes: Recipe[];
  /** The ids of each factor's last level, which the other levels are expected to make redundant. */
  lastLevels?: Set<number>;
  /** Throws an error that points at the missing or infinite value in this column, if the caller's data has one. */
  blame?(id: number): void;
}

export const NO_COLUMNS: Columns = { names: [], recipes: [] };

export function isStored(part: Part): part is Stored {
  return "address" in part;
}

/** A view of a stored part is good until the engine's next allocation. */
export function valuesOf(part: Part): ArrayLike<number> {
  return isStored(part) ? part.values : part;
}
