import type { Recipe } from "../engine/column-source.js";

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
