// Serial dependence: periods up to L apart may be correlated, with Bartlett's weights k = 1 − lag / (L + 1) (Driscoll and
// Kraay 1998). Of m periods, G = m² / Σ k² and G* = (Σ L_a)² / Σ k² L_a L_b. The jackknife leaves out each of the m + L
// windows of L + 1 periods (Künsch 1989), and is (m − L − 1) / (m (L + 1)) · Σ δ², as in docs/dependence.md.

import { total } from "../arrays.js";
import { PeriodsRecord } from "../engine/boundary.generated.js";
import type { Engine } from "../engine/engine.js";
import { counted, DataError, type Warning } from "../errors.js";
import { inner } from "../matrix.js";
import { type Partition, partitionOf } from "../sample/partition.js";
import type { NamedColumn, Sample } from "../sample/sample.js";
import { daysOf } from "../table/dates.js";
import { isText, numbersOf } from "../table/text-column.js";
import { type Cover, coverOf } from "./cover.js";
import type { Dimension, LinkKind } from "./dependence.js";
import { everyIndex, type Kernel, linked, linkRecord, valueByCell } from "./kernel.js";
import { linkMethods } from "./link-methods.js";
import { areWorthSliding, slideWindows } from "./windows.js";

/** Gaps within this ratio of each other are even, as those of months are. */
const EVEN_GAPS = 1.15;

export const serial: LinkKind = {
  label: "Serial",
  description: "the period of each row: nearby periods may be correlated",
  site: "period",
  dimension(engine, { name, columns: [time], lags }, sample) {
    const { periods, warnings } = periodsOf(time, sample);
    const most = Math.max(periods.count - 2, 0);
    if (lags !== undefined && lags > most) {
      throw new DataError(
        "too-many-lags",
        `${counted(lags, "lag")} are too many: "${time.name}" has ${counted(periods.count, "period")}, which allow at most ${most}.`,
      );
    }
    const root = Math.sqrt(periods.count);
    // The sandwich takes fixest's default.
    const sandwich = withLags(engine, name, periods, lags ?? Math.min(Math.floor(Math.sqrt(root)), most), warnings);
    return withLags(engine, name, periods, lags ?? Math.floor(root) - 1, warnings, sandwich);
  },
};

function withLags(
  engine: Engine,
  name: string,
  sites: Partition,
  lags: number,
  warnings: Warning[],
  sandwich?: Dimension,
): Dimension {
  const { count: m, label } = sites;
  const span = lags + 1;
  /** Σ k², weighted by what `atLag` gives for the pairs of periods at each lag. */
  const sumOverLags = (atLag: (lag: number) => number): number =>
    total(Array.from({ length: span }, (_, lag) => (lag > 0 ? 2 : 1) * (1 - lag / span) ** 2 * atLag(lag)));
  const clusters = m ** 2 / sumOverLags((lag) => m - lag);
  const first = everyIndex(m);
  const cover: Cover = coverOf({
    name: sites.name,
    count: m + lags,
    label: (end) => [...new Set([label(Math.max(end - lags, 0)), label(Math.min(end, m - 1))])].join(" to "),
    sites,
    first,
    last: first.map((period) => period + lags),
    slides: true,
    downdates: (projection, basis, residuals) =>
      areWorthSliding(projection, cover, basis.length + residuals.length)
        ? slideWindows(projection, basis, residuals, cover)
        : undefined,
  });
  const bartlett: Kernel = (periodOf, groupOf) => {
    // Groups follow one another in time, too far apart to share a window.
    const times = new Float64Array(periodOf).map((period, cell) => period + groupOf[cell] * (m + span));
    return (arena) =>
      linkRecord(
        arena,
        "periods",
        arena.record(PeriodsRecord, { count: times.length, span, times: arena.copy(times) }),
      );
  };
  const { load, ...term } = linked(engine, sites, bartlett);
  return {
    ...term,
    name,
    clusters,
    effectiveClusters: (leverages) =>
      total(leverages) ** 2 / sumOverLags((lag) => inner(leverages.subarray(lag), leverages)),
    link: {
      ...linkMethods(serial.site),
      summary: { kind: "serial", name, sites: m, clusters, lags },
      warnings,
      factors: [sites],
      cover,
      sandwichClusters: m,
      sandwich,
      load,
      jackknife(changes) {
        const covariance = ((m - span) / (m * span)) * inner(...changes(cover));
        return [covariance, covariance];
      },
    },
  };
}

/** The distinct times, in order. */
function periodsOf({ name, column }: NamedColumn, sample: Sample): { periods: Partition; warnings: Warning[] } {
  const rows = everyIndex(sample.n);
  const textAt = (row: number): string => String(isText(column) ? column.levels[column.codes[row]] : times[row]);
  const times = timesOf({ name, column }, rows);
  const bad = times.findIndex((time) => !Number.isFinite(time));
  if (bad >= 0) {
    throw new DataError(
      "bad-time",
      `The time column "${name}" must hold numbers, or dates such as 2020-03-01, but ${sample.describeRow(bad)} has "${textAt(bad)}".`,
    );
  }
  const periods = partitionOf(name, isText(column) ? times : column, rows);
  const rowOf = valueByCell(periods, rows);
  const label = isText(column) ? (period: number): string => textAt(rowOf[period]) : periods.label;
  const gaps = Float64Array.from(rowOf.subarray(1), (row, period) => times[row] - times[rowOf[period]]);
  const shortest = gaps.reduce((least, gap) => Math.min(least, gap), Number.POSITIVE_INFINITY);
  const wide = gaps.findIndex((gap) => gap > EVEN_GAPS * shortest);
  if (wide < 0) return { periods: { ...periods, label }, warnings: [] };
  const message = `The periods of ${name} are unevenly spaced: ${label(wide + 1)} follows ${label(wide)}. Lags count the periods that are present, so gaps close.`;
  return { periods: { ...periods, label }, warnings: [{ code: "uneven-periods", message }] };
}

/** Text is all dates or all numerals, as its first row is. What is not becomes NaN. */
function timesOf({ name, column }: NamedColumn, rows: Int32Array): Float64Array {
  if (!isText(column)) return numbersOf(name, column, rows);
  const { codes, levels } = column;
  const byLevel = levels.map(Number.isNaN(daysOf(levels[codes[0]])) ? Number : daysOf);
  return Float64Array.from(codes, (code) => byLevel[code]);
}
