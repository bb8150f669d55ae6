// Candidates that are the dummies of clusters or of folds. They are known by their values, however they were made.
import type { Warning } from "../errors.js";
import type { Recipe } from "../formula/columns.js";
import { valuesOf } from "../formula/columns.js";
import type { Codes } from "../sample/partition.js";

interface Candidates {
  candidates: readonly number[];
  source: { recipes: readonly Recipe[] };
}

/** Whether dummies that each lie within one of these groups cover half of the rows or more. */
export function hasDummiesOf({ candidates, source }: Candidates, groups: Codes): boolean {
  const covered = new Uint8Array(groups.codes.length);
  let [dummies, count] = [0, 0];
  for (const id of candidates) {
    const rows = rowsOfDummy(source.recipes[id], groups);
    if (rows.length > 0) dummies++;
    for (const row of rows) {
      count += 1 - covered[row];
      covered[row] = 1;
    }
  }
  return dummies > 1 && 2 * count >= covered.length;
}

export function clusterDummyWarnings({ dummiedClusters }: { dummiedClusters: readonly string[] }): Warning[] {
  return dummiedClusters.map((name) => ({
    code: "cluster-dummies",
    message: `The candidates hold dummies for ${name}, which no clustered penalty judges well. Take them out of the controls, and absorb ${name} instead.`,
  }));
}

/** None, unless the column has one value besides zero, in one group. Most columns show otherwise within a few rows. */
function rowsOfDummy({ parts, rows, values }: Recipe, { codes }: Codes): number[] {
  const arrays = parts.map(valuesOf);
  const found: number[] = [];
  let level = 0;
  for (let at = 0; at < (rows ?? codes).length; at++) {
    const row = rows ? rows[at] : at;
    let value = values ? values[at] : 1;
    for (const array of arrays) value *= array[row];
    if (value === 0) continue;
    if (found.length > 0 && (value !== level || codes[row] !== codes[found[0]])) return [];
    level = value;
    found.push(row);
  }
  return found;
}
