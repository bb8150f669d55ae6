import { everyRow, indices } from "../arrays.js";
import { counted, DataError, grouped, listed, UsageError, type Warning } from "../errors.js";
import { type Column, flagMissing, lengthOf } from "../table/column.js";
import { repeatRows } from "./frequencies.js";
import type { ColumnReader, GroupsOf } from "./groups.js";
import { groupReader, withTrend } from "./groups.js";
import { idWarnings } from "./id-warnings.js";
import type { LinkColumns } from "./link.js";
import { linkOnRows } from "./link.js";
import type { Panel } from "./panel.js";
import type { AbsorbedEffect, Codes } from "./partition.js";
import { groupSizes, isNested, type Partition } from "./partition.js";
import { dyadWarnings } from "./shared-ids.js";

const MOST_CLUSTER_DIMENSIONS = 4;

export interface NamedColumn {
  name: string;
  column: Column;
}

/** One or more id columns, whose combinations are the groups. */
export type Ids = readonly NamedColumn[];

export interface SampleSpec extends ColumnReader {
  /** A row goes if any of these is missing. They include the weights and the ids. */
  used: readonly NamedColumn[];
  /** The rows that the caller asks for. Default: all. */
  subset?: Int32Array;
  /** The list that becomes the sample's, if there are warnings already. */
  warnings?: Warning[];
  weights?: NamedColumn;
  frequencyWeights?: NamedColumn;
  clusters: readonly Ids[];
  absorbed: readonly Ids[];
  /** For each effect, its trend if it has one. */
  trends?: readonly (NamedColumn | undefined)[];
  link?: LinkColumns;
}

export interface DroppedRows {
  /** With a subset: the rows outside it. The other counts are of rows inside it. */
  subset?: number;
  missing: number;
  zeroWeight: number;
  /** Alone in a level of an absorbed effect. */
  singleton: number;
  /** Under Poisson and logit: predicted perfectly by the regressors. */
  separated?: number;
}

/** The rows that enter a fit, and how they are grouped. */
export interface Sample {
  n: number;
  /** Their indices in the caller's data, in order. Frequency weights repeat an index. */
  rows: Int32Array;
  /** How many rows the caller's data have. */
  given: number;
  /** The name of the frequency weights. */
  repeatedBy?: string;
  /** With mean one. */
  weights?: Float64Array;
  clusters: Partition[];
  absorbed: (Partition & AbsorbedEffect)[];
  panel?: Panel;
  /** On the rows of the sample. `linkOnRows` gives that of a subset. */
  link?: LinkColumns;
  droppedRows: DroppedRows;
  droppedClusters: { name: string; nestedIn: string }[];
  warnings: Warning[];
  /** Names the row at this index of the sample. */
  describeRow(at: number): string;
}

export function selectSample(spec: SampleSpec): Sample {
  if (spec.clusters.length > MOST_CLUSTER_DIMENSIONS) {
    throw new UsageError(
      "too-many-dimensions",
      `Give at most ${MOST_CLUSTER_DIMENSIONS} cluster dimensions, not ${spec.clusters.length}.`,
    );
  }
  const groupsOf = groupReader();
  const { rows, droppedRows, warnings } = selectRows(spec, groupsOf);
  const { clusters, droppedClusters } = coarsest(spec.clusters.map((ids) => groupsOf(ids, rows)));
  const ids = new Map([...spec.clusters, ...spec.absorbed].flat().map(({ name, column }) => [name, column]));
  for (const [name, column] of ids) warnings.push(...idWarnings(name, column));
  const linked = spec.link?.columns.map(({ name }) => name) ?? [];
  warnings.push(...dyadWarnings(clusters.filter(({ name }) => !linked.includes(name))));
  warnings.push(...droppedClusters.map(nestingWarning));
  return {
    n: rows.length,
    rows,
    given: lengthOf(spec.used[0].column),
    repeatedBy: spec.frequencyWeights?.name,
    weights: spec.weights && meanOne(spec.numbersOf(spec.weights.name, spec.weights.column, rows)),
    clusters,
    absorbed: spec.absorbed.map((ids, at) => withTrend(groupsOf(ids, rows), spec.trends?.[at], rows, spec)),
    link: linkOnRows(spec.link, rows),
    droppedRows,
    droppedClusters,
    warnings,
    describeRow: (at) => spec.describeRow(rows[at]),
  };
}

export function nestingWarning({ name, nestedIn }: Sample["droppedClusters"][number]): Warning {
  const message = `Each cluster of ${name} lies within one of ${nestedIn}, so clustering by ${nestedIn} covers it.`;
  return { code: "nested-clusters", message };
}

export function keepRows(rows: Int32Array, keep: (at: number) => boolean): Int32Array {
  const kept = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (keep(at)) kept[count++] = rows[at];
  return count === rows.length ? rows : kept.subarray(0, count);
}

function selectRows(spec: SampleSpec, groupsOf: GroupsOf): Pick<Sample, "rows" | "droppedRows" | "warnings"> {
  if (spec.used.length === 0) throw new UsageError("bad-option", "The model names no column.");
  const total = lengthOf(spec.used[0].column);
  const all = spec.subset ?? everyRow(total);
  const given = all.length;
  const missing = new Uint8Array(total);
  const blame = spec.used.map(({ name, column }) => ({
    cause: `${name} is missing`,
    count: flagMissing(column, missing, spec.subset),
  }));
  const complete = blame.some(({ count }) => count > 0) ? keepRows(all, (at) => !missing[all[at]]) : all;
  const weighted = spec.weights ? withWeight(spec, spec.weights, complete) : complete;
  const { rows: repeated, zeros } = repeatRows(spec, weighted);
  const rows = withoutSingletons(
    spec.absorbed.map((ids) => groupsOf(ids, repeated)),
    repeated,
  );
  const droppedRows = {
    ...(spec.subset && { subset: total - given }),
    missing: given - complete.length,
    zeroWeight: complete.length - weighted.length + zeros,
    singleton: repeated.length - rows.length,
  };
  const effects = spec.absorbed.map((ids) => ids.map(({ name }) => name).join(":")).join(" or ");
  blame.push({ cause: `${spec.weights?.name} is zero`, count: droppedRows.zeroWeight - zeros });
  blame.push({ cause: `${spec.frequencyWeights?.name} is zero`, count: zeros });
  blame.push({ cause: `a level of ${effects} has one row`, count: droppedRows.singleton });
  const causes = blame
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count)
    .map(({ cause, count }) => `${cause} in ${grouped(count)}`);
  const asked = `${counted(given, "row")}${spec.subset ? " in the subset" : ""}`;
  if (rows.length === 0) {
    throw new DataError(
      "no-rows",
      given === 0 ? "The data have 0 rows." : `None of the ${asked} is left: ${listed(causes)}.`,
    );
  }
  const lost = droppedRows.missing + droppedRows.zeroWeight + droppedRows.singleton;
  const message = `${grouped(lost)} of ${asked} were dropped: ${listed(causes)}.`;
  const { warnings = [] } = spec;
  if (10 * lost > given) warnings.push({ code: "many-rows-dropped", message });
  return { rows, droppedRows, warnings };
}

function withWeight(spec: SampleSpec, { name, column }: NamedColumn, rows: Int32Array): Int32Array {
  const weights = spec.numbersOf(name, column, rows);
  const bad = weights.findIndex((weight) => weight < 0 || weight === Number.POSITIVE_INFINITY);
  if (bad >= 0) {
    throw new DataError(
      "bad-weight",
      `The weight "${name}" is ${weights[bad]} at ${spec.describeRow(rows[bad])}. Weights must be finite and not negative.`,
    );
  }
  return keepRows(rows, (at) => weights[at] > 0);
}

export function meanOne(weights: Float64Array): Float64Array {
  let mean = 0;
  for (const weight of weights) mean += weight / weights.length;
  return weights.map((weight) => weight / mean);
}

export function withoutSingletons(absorbed: readonly Codes[], rows: Int32Array): Int32Array {
  if (!absorbed.some((effect) => groupSizes(effect).includes(1))) return rows;
  // Dropping a singleton can make another. Each level keeps the XOR of its row numbers, which is the number of its
  // last row once only one is left, so that row is found with no second pass.
  const effects = absorbed.map(({ codes, count }) => {
    const sizes = new Int32Array(count);
    const members = new Int32Array(count);
    for (let at = 0; at < codes.length; at++) {
      sizes[codes[at]]++;
      members[codes[at]] ^= at;
    }
    return { codes, sizes, members };
  });
  const alone = effects.flatMap(({ sizes, members }) => Array.from(members.filter((_, level) => sizes[level] === 1)));
  const dropped = new Uint8Array(rows.length);
  for (let at = alone.pop(); at !== undefined; at = alone.pop()) {
    if (dropped[at]) continue;
    dropped[at] = 1;
    for (const { codes, sizes, members } of effects) {
      members[codes[at]] ^= at;
      if (--sizes[codes[at]] === 1) alone.push(members[codes[at]]);
    }
  }
  return keepRows(rows, (at) => !dropped[at]);
}

/** Drops each cluster dimension that is nested in another, since the coarser one covers it. */
export function coarsest(dimensions: Partition[]): Pick<Sample, "clusters" | "droppedClusters"> {
  const single = dimensions.find(({ count }) => count === 1);
  if (single) {
    throw new DataError(
      "one-cluster",
      `"${single.name}" has one cluster (${single.label(0)}) in the rows used, and an error needs two or more. Leave that dimension out.`,
    );
  }
  const covers = (outer: number, inner: number): boolean =>
    (dimensions[outer].count < dimensions[inner].count || outer < inner) &&
    isNested(dimensions[inner], dimensions[outer]);
  const kept = indices(dimensions.length).filter((inner) => !dimensions.some((_, outer) => covers(outer, inner)));
  const droppedClusters = dimensions.flatMap(({ name }, inner) => {
    const outer = kept.find((outer) => covers(outer, inner));
    return outer === undefined ? [] : [{ name, nestedIn: dimensions[outer].name }];
  });
  return { clusters: kept.map((at) => dimensions[at]), droppedClusters };
}
