// Spatial dependence: places within a cutoff of each other may be correlated (Conley 1999), with k = 1 or 0.
// Of m places, G = m² / Σ k and G* = (Σ L_a)² / F(L). The jackknife leaves out each place, and is
// max(((m − 1)/m)² · G/(G − 1) · F(δ), J(places)), as in docs/dependence.md.

import { total } from "../arrays.js";
import { DataError } from "../errors.js";
import type { Partition } from "../sample/partition.js";
import type { NamedColumn, Sample } from "../sample/sample.js";
import { isText, numbersOf } from "../table/text-column.js";
import type { LinkKind } from "./dependence.js";
import { everyIndex, jackknifeTerm, type Kernel, linked, valueByCell } from "./kernel.js";
import { linkMethods } from "./link-methods.js";
import { withinRadius } from "./neighbours.js";

/** In kilometres. It is fixest's, so that the same places are neighbours. */
const EARTH_RADIUS = 6376;
const RADIANS = Math.PI / 180;
/** On the unit sphere no chord is this long, so a fourth coordinate in such steps keeps groups apart. */
const OUT_OF_REACH = 4;

export const spatial: LinkKind = {
  label: "Spatial",
  description: "latitude and longitude in degrees: places within the cutoff may be correlated",
  site: "place",
  dimension(engine, { kind, name, columns, cutoff = 0 }, sample) {
    const [latitudes, longitudes] = coordinatesOf(columns, sample);
    const { sites, rowOf } = placesOf(latitudes, longitudes);
    // The haversine distance is within the cutoff just when the chord is within this.
    const chord = 2 * Math.sin(Math.min(cutoff / EARTH_RADIUS, Math.PI) / 2);
    const kernel: Kernel = (placeOf, groupOf) => {
      const points = new Float64Array(4 * placeOf.length);
      for (let cell = 0; cell < placeOf.length; cell++) {
        const latitude = RADIANS * latitudes[rowOf[placeOf[cell]]];
        const longitude = RADIANS * longitudes[rowOf[placeOf[cell]]];
        const fromAxis = Math.cos(latitude);
        points[4 * cell] = fromAxis * Math.cos(longitude);
        points[4 * cell + 1] = fromAxis * Math.sin(longitude);
        points[4 * cell + 2] = Math.sin(latitude);
        points[4 * cell + 3] = OUT_OF_REACH * groupOf[cell];
      }
      return withinRadius(engine, points, chord);
    };
    const { load, ...term } = linked(engine, sites, kernel);
    const effectiveClusters = (leverages: Float64Array): number =>
      total(leverages) ** 2 / term.covariance(leverages, leverages);
    const m = sites.count;
    const clusters = effectiveClusters(new Float64Array(m).fill(1));
    if (clusters < 2 && m > 1) {
      throw new DataError(
        "cutoff-too-wide",
        `A cutoff of ${cutoff} km joins ${Math.round(100 / clusters)}% of all pairs of places, which leaves fewer than two independent areas. Use a shorter one.`,
      );
    }
    const message = `No two places are within ${cutoff} km, so each is only a cluster of its own. The coordinates must be degrees.`;
    return {
      ...term,
      name,
      clusters,
      effectiveClusters,
      link: {
        ...linkMethods(spatial.site),
        summary: { kind, name, sites: m, clusters, cutoff },
        warnings: clusters > m - 1e-6 ? [{ code: "no-neighbours", message }] : [],
        factors: m < sample.n ? [{ ...sites, name: "each place" }] : [],
        sandwichClusters: Number.POSITIVE_INFINITY,
        load,
        jackknife(changes) {
          const byPlace = changes(sites);
          const factor = (((m - 1) / m) ** 2 * clusters) / (clusters - 1);
          return [factor * term.covariance(...byPlace), jackknifeTerm(byPlace)];
        },
      },
    };
  },
};

function coordinatesOf(columns: readonly NamedColumn[], { n, describeRow }: Sample): Float64Array[] {
  const rows = everyIndex(n);
  const both = columns.map(({ name, column }) =>
    isText(column) ? Float64Array.from(column.codes, (code) => +column.levels[code]) : numbersOf(name, column, rows),
  );
  const ranges = [
    { role: "latitude", low: -90, high: 90 },
    { role: "longitude", low: -180, high: 360 },
  ];
  const firstOutside = (values: Float64Array, { low, high }: (typeof ranges)[0]): number =>
    values.findIndex((degrees) => !(degrees >= low && degrees <= high));
  ranges.forEach((range, at) => {
    const row = firstOutside(both[at], range);
    if (row < 0) return;
    const { name, column } = columns[at];
    const value = isText(column) ? `"${column.levels[column.codes[row]]}"` : both[at][row];
    const areSwapped = ranges.every((other, k) => firstOutside(both[1 - k], other) < 0);
    throw new DataError(
      "bad-coordinate",
      `The ${range.role} "${name}" is ${value} at ${describeRow(row)}, and must be degrees from ${range.low} to ${range.high}.` +
        (areSwapped ? " The columns look swapped: give the latitude first." : ""),
    );
  });
  return both;
}

/** The distinct pairs of coordinates, and a row of each. They are hashed by their bits, since nearly all may differ. */
function placesOf(latitudes: Float64Array, longitudes: Float64Array): { sites: Partition; rowOf: Int32Array } {
  const n = latitudes.length;
  const shift = Math.clz32(2 * n);
  const slots = new Int32Array(2 ** (32 - shift)).fill(-1);
  const pair = new Float64Array(2);
  const words = new Int32Array(pair.buffer);
  const codes = new Int32Array(n);
  let count = 0;
  for (let row = 0; row < n; row++) {
    // Adding zero turns −0 into 0.
    pair[0] = latitudes[row] + 0;
    pair[1] = longitudes[row] + 0;
    let hash = 0;
    for (let k = 0; k < 4; k++) hash = Math.imul((hash >>> 15) ^ hash ^ words[k], 0x9e3779b1);
    let slot = hash >>> shift;
    while (slots[slot] >= 0 && (latitudes[slots[slot]] !== pair[0] || longitudes[slots[slot]] !== pair[1]))
      slot = (slot + 1) & (slots.length - 1);
    if (slots[slot] < 0) slots[slot] = row;
    codes[row] = slots[slot] === row ? count++ : codes[slots[slot]];
  }
  const label = (place: number): string =>
    `(${[latitudes, longitudes].map((degrees) => Number(degrees[rowOf[place]].toFixed(6))).join(", ")})`;
  const sites = { name: "place", codes, count, label };
  const rowOf = valueByCell(sites, everyIndex(n));
  return { sites, rowOf };
}
