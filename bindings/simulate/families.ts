// The designs with a Poisson or logit outcome (docs/families.md). In each, the model that is fitted has the right mean.
import { indices } from "../arrays.js";
import { twoSidedP } from "../distributions.js";
import type { Coefficients, Equations } from "./equations.js";
import { plus, withOutcome } from "./equations.js";
import type { LinkedDesign } from "./linked.js";

const YEARS = 6;
/** Of a pair's shock from one year to the next. */
const PERSISTENCE = 0.8;
/** A provision is in force where its latent column is over this, which is in about a quarter of the rows. */
const PROVISION_THRESHOLD = 0.4;

/** Takes a linear design's outcome, error and all, as the log of a Poisson mean. The error makes the counts overdispersed. */
export function poissonCounts(linear: Equations): Equations {
  return (source, settings) => {
    const variables = linear(source, settings);
    const { values } = variables.y;
    for (let row = 0; row < values.length; row++) values[row] = source.draws.poisson(Math.exp(values[row]));
    return variables;
  };
}

/**
 * y = 1 where a uniform draw is under the logit mean. Without absorbed effects that draw is Φ of a two-way clustered error.
 * With them it is independent, and the clusters' effects are in the index.
 */
export function logitChoices(b: Coefficients): Equations {
  return (source, settings) => {
    const { cells, draws } = source;
    const [first, second] = settings.omegaError;
    const [own, byI, byJ] = [cells.i.length, cells.n, cells.m].map((count) => draws.normals(count).values.slice());
    const shared = own.map((_, row) => first * byI[cells.i[row]] + second * byJ[cells.j[row]]);
    const [v] = source.errors(1);
    const x = source.regressors(settings.dim - 1);
    const y = source.column(settings.absorb ? shared : new Float64Array(own.length));
    const variables = withOutcome({ y, d: [plus(v, x, b, settings)], x }, b, settings);
    const [rest, { values }] = [1 - first - second, y];
    for (let row = 0; row < values.length; row++) {
      const error = settings.absorb ? own[row] : (rest * own[row] + shared[row]) / Math.hypot(rest, first, second);
      const tail = twoSidedP(error, null) / 2;
      values[row] = Number((error < 0 ? tail : 1 - tail) < 1 / (1 + Math.exp(-values[row])));
    }
    return variables;
  };
}

/** The candidates are dummies for provisions. The treatment is a dummy too, more often 1 where the confounders are. */
export function provisions(inTreatment: Coefficients, inOutcome: Coefficients): Equations {
  return (source, settings) => {
    const [y, d] = source.errors(2);
    const x = source.regressors(settings.dim - 1);
    const threshold = ({ values }: typeof d): void =>
      values.set(values.map((value) => Number(value > PROVISION_THRESHOLD)));
    x.forEach(threshold);
    threshold(plus(d, x, inTreatment, settings));
    return withOutcome({ y, d: [d], x }, inOutcome, settings);
  };
}

/** Exporters i and importers j over some years. One shock belongs to the pair, and one to each country's year. */
export const tradeFlows: LinkedDesign = {
  counts: "countries",
  draw(draws, { n }) {
    const rows = indices(n * n * YEARS).filter((row) => Math.floor(row / YEARS) % (n + 1) !== 0);
    const ids = (of: (row: number) => number): Int32Array => Int32Array.from(rows, of);
    const [pair, year] = [ids((row) => Math.floor(row / YEARS)), ids((row) => row % YEARS)];
    const [i, j] = [pair.map((code) => Math.floor(code / n)), pair.map((code) => code % n)];
    const [exporterYear, importerYear] = [i, j].map((country) => country.map((code, row) => code * YEARS + year[row]));
    const absorb = { exporterYear, importerYear, pair };
    return {
      cells: { n, m: n, i, j },
      linked: { clusters: { pair }, absorb },
      plain: { clusters: { i, j }, absorb },
      columns: { year: Float64Array.from(year, (code) => code + 1) },
      shocks() {
        const [pairs, exports, imports] = [rows.length, n * YEARS, n * YEARS].map((count) =>
          draws.normals(count).values.slice(),
        );
        for (let row = 0; row < rows.length; row++)
          if (year[row] > 0) pairs[row] = PERSISTENCE * pairs[row - 1] + Math.sqrt(1 - PERSISTENCE ** 2) * pairs[row];
        return [(row) => pairs[row], (row) => (exports[exporterYear[row]] + imports[importerYear[row]]) / Math.SQRT2];
      },
    };
  },
};

/** Units i in a few periods j, too few to cluster by. */
export const shortPanel: LinkedDesign = {
  draw(draws, _, table) {
    const cells = table();
    const { n, m, i, j } = cells;
    return {
      cells,
      linked: { clusters: { i } },
      plain: { clusters: { i, j } },
      shocks() {
        const [units, periods] = [n, m].map((count) => draws.normals(count).values.slice());
        return [(row) => units[i[row]], (row) => periods[j[row]]];
      },
    };
  },
};
