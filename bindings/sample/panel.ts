// Which row is the same unit's at another time. It follows the time's value, so gaps and the order of rows do not matter.
import { cached } from "../arrays.js";
import { counted, DataError, type Warning, warnOnce } from "../errors.js";
import { type Column, flagMissing, lengthOf } from "../table/column.js";
import { holdsDates } from "../table/dates.js";
import { idWarnings } from "./id-warnings.js";
import { intersect, partitionOf, sortByGroup } from "./partition.js";
import { periodsOf } from "./periods.js";

export interface Panel {
  /** For each of `rows`, the row of its unit so many periods before (or after, if negative), or -1 if there is none. */
  lagged(rows: Int32Array, periods: number): Int32Array;
}

type Id = { name: string; column: Column };

function looksLikeTime({ name, column }: Id): boolean {
  return /^(t|yr|year|quarter|month|week|day|date|time|period|wave)$/i.test(name) || holdsDates(column);
}

/** Over all of a table's rows. One that misses its unit or time has no lags, and is no other row's. */
export function panelOf(unitIds: readonly Id[], time: Id, warnings: Warning[]): Panel {
  const missing = new Uint8Array(lengthOf(time.column));
  for (const { column } of [...unitIds, time]) flagMissing(column, missing);
  const known = new Int32Array(missing.length).map((_, row) => row).filter((row) => !missing[row]);
  const units = unitIds.map(({ name, column }) => partitionOf(name, column, known)).reduce(intersect);
  const times = partitionOf(time.name, time.column, known);
  const examples = new Int32Array(times.count);
  for (let at = known.length - 1; at >= 0; at--) examples[times.codes[at]] = known[at];
  const { numbers, step, warnings: stepWarnings } = periodsOf(time.name, time.column, examples);

  // Text need not sort as its times do, and two texts may spell one time.
  const rising = [...new Set(numbers)].sort((a, b) => a - b);
  const ranks = new Map(rising.map((period, rank) => [period, rank]));
  const byPeriod = { codes: times.codes.map((code) => ranks.get(numbers[code]) as number), count: rising.length };
  const { rows: order, starts } = sortByGroup(units, sortByGroup(byPeriod).rows);
  const periodAt = (place: number): number => numbers[times.codes[order[place]]];

  for (let place = 1; place < order.length; place++) {
    const [before, at] = [order[place - 1], order[place]];
    if (units.codes[before] !== units.codes[at] || periodAt(place - 1) !== periodAt(place)) continue;
    throw new DataError(
      "repeated-time",
      `Rows ${known[before] + 1} and ${known[at] + 1} both have ${units.name} ${units.label(units.codes[at])} and ${time.name} ${times.label(times.codes[at])}. A panel has one row for each unit and time. If a unit takes several columns, join them, as in a:b,${time.name}.`,
    );
  }

  const findSources = (periods: number): Int32Array => {
    const sources = new Int32Array(missing.length).fill(-1);
    for (let unit = 0; unit < units.count; unit++) {
      const end = starts[unit + 1];
      for (let place = starts[unit], source = place; place < end; place++) {
        const wanted = periodAt(place) - periods;
        while (source < end && periodAt(source) < wanted) source++;
        if (source < end && periodAt(source) === wanted) sources[known[order[place]]] = known[order[source]];
      }
    }
    if (sources.some((source) => source >= 0)) return sources;
    throw new DataError(
      "no-rows",
      `No ${units.name} has two rows that are ${counted(Math.abs(periods), "period")} apart, where a period of "${time.name}" is ${step}. Check the panel, or number its periods in a column.`,
    );
  };
  const lagWarnings = [...stepWarnings, ...unitIds.flatMap(({ name, column }) => idWarnings(name, column))];
  if (unitIds.length === 1 && looksLikeTime(unitIds[0]) && !looksLikeTime(time)) {
    const message = `The panel's unit is ${units.name} and its time is ${time.name}, so lags run along ${time.name}. If that is the wrong way round, write ${time.name},${units.name}.`;
    lagWarnings.push({ code: "panel-order", message });
  }
  const found = new Map<number, Int32Array>();
  return {
    lagged(rows, periods) {
      warnOnce(warnings, ...lagWarnings);
      const sources = cached(found, periods, () => findSources(periods));
      return rows.map((row) => (row < 0 ? -1 : sources[row]));
    },
  };
}
