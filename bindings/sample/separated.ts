// A sample without its separated rows: those whose outcome a Poisson or logit model predicts perfectly.
import { DataError } from "../errors.js";
import { pickRows } from "../table/column.js";
import { linkOnRows } from "./link.js";
import type { AbsorbedEffect, Partition } from "./partition.js";
import { coarsest, keepRows, meanOne, nestingWarning, type Sample, withoutSingletons } from "./sample.js";

/** New singletons go too. `kept` lists the rows that stay, by their index in the given sample. */
export function withoutSeparatedRows(given: Sample, isSeparated: Uint8Array): { sample: Sample; kept: Int32Array } {
  const left = keepRows(
    given.rows.map((_, at) => at),
    (at) => !isSeparated[at],
  );
  const on = (partitions: Partition[], rows: Int32Array): Partition[] =>
    partitions.map((one) => partitionOn(one, rows));
  const kept = withoutSingletons(on(given.absorbed, left), left);
  if (kept.length === 0) throw new DataError("no-rows", "No row is left.");
  const { clusters, droppedClusters } = coarsest(on(given.clusters, kept));
  const { singleton, separated = 0 } = given.droppedRows;
  const sample = {
    ...given,
    n: kept.length,
    rows: kept.map((at) => given.rows[at]),
    weights: given.weights && meanOne(pickRows(given.weights, kept)),
    clusters,
    link: linkOnRows(given.link, kept),
    absorbed: on(given.absorbed, kept),
    droppedRows: {
      ...given.droppedRows,
      singleton: singleton + left.length - kept.length,
      separated: separated + given.n - left.length,
    },
    droppedClusters: [...given.droppedClusters, ...droppedClusters],
    warnings: [...given.warnings, ...droppedClusters.map(nestingWarning)],
    describeRow: (at: number) => given.describeRow(kept[at]),
  };
  return { sample, kept };
}

/** The groups that still hold a row, in the same order. */
function partitionOn(partition: Partition & AbsorbedEffect, rows: Int32Array): Partition & AbsorbedEffect {
  const codes = new Int32Array(rows.length);
  const renumbered = new Int32Array(partition.count);
  for (let at = 0; at < rows.length; at++) renumbered[partition.codes[rows[at]]] = 1;
  const groups: number[] = [];
  for (let group = 0; group < partition.count; group++)
    if (renumbered[group]) renumbered[group] = groups.push(group) - 1;
  for (let at = 0; at < rows.length; at++) codes[at] = renumbered[partition.codes[rows[at]]];
  return {
    ...partition,
    trend: partition.trend && pickRows(partition.trend, rows),
    codes,
    count: groups.length,
    label: (group) => partition.label(groups[group]),
  };
}
