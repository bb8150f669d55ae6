// Tables with a Poisson or logit outcome.
import { indices } from "../bindings/arrays.js";
import { uniforms } from "../bindings/random.js";
import { normals } from "./shapes.js";
import { type Panel, workerTable } from "./workers.js";

type Table = Record<string, Float64Array>;

/** The workers' outcome has a standard deviation near 3, which is too much for an index. */
const INDEX_SCALE = 0.25;
const [COUNTRIES, YEARS, AGREEMENTS] = [100, 20, 600];

export function workerCounts(panel: Panel): Table {
  const table = workerTable(panel);
  const uniform = uniforms(3);
  const draw = (mean: number): number => {
    let count = 0;
    for (let left = mean + Math.log(uniform()); left > 0; left = left + Math.log(uniform())) count++;
    return count;
  };
  return { ...table, y: table.y.map((index) => draw(Math.exp(0.5 + INDEX_SCALE * index))) };
}

export function workerChoices(panel: Panel): Table {
  const table = workerTable(panel);
  const uniform = uniforms(3);
  return { ...table, y: table.y.map((index) => Number(uniform() < 1 / (1 + Math.exp(-INDEX_SCALE * index)))) };
}

/**
 * Flows between 100 countries over 20 years, of which a third are zero. A quarter of the pairs join one of 600 agreements
 * in some year. Every agreement holds the first provision, and each other with chance 0.3. The first five raise trade, and
 * so does the provision d, which tends to come with them.
 */
export function gravityTable(provisions: number): Table {
  const [uniform, normal] = [uniforms(4), normals(5)];
  const rows = COUNTRIES * (COUNTRIES - 1) * YEARS;
  const [y, d, exporterYear, importerYear, pair, ...x] = indices(5 + provisions).map(() => new Float64Array(rows));
  const sizes = indices(COUNTRIES).map(normal);
  const [exports, imports] = [0, 1].map(() => indices(COUNTRIES * YEARS).map(() => 0.3 * normal()));
  const contents = indices(AGREEMENTS).map(() => indices(provisions).filter((k) => k === 0 || uniform() < 0.3));
  const raising = contents.map((held) => held.filter((k) => k < 5).length);
  const treated = raising.map((count) => Number(uniform() < 0.3 + 0.1 * count));
  let row = 0;
  for (let code = 0; code < COUNTRIES ** 2; code++) {
    const [exporter, importer] = [Math.floor(code / COUNTRIES), code % COUNTRIES];
    if (exporter === importer) continue;
    const start = uniform() < 0.25 ? 1 + Math.floor(uniform() * (YEARS - 1)) : YEARS;
    const agreement = Math.floor(uniform() * AGREEMENTS);
    const level = sizes[exporter] + sizes[importer] + normal();
    for (let year = 0; year < YEARS; year++, row++) {
      [pair[row], exporterYear[row], importerYear[row]] = [code, exporter * YEARS + year, importer * YEARS + year];
      let index = level + exports[exporterYear[row]] + imports[importerYear[row]] + 0.5 * normal();
      if (year >= start) {
        d[row] = treated[agreement];
        for (const k of contents[agreement]) x[k][row] = 1;
        index += 0.3 * d[row] + 0.1 * raising[agreement];
      }
      y[row] = uniform() < 1 / 3 ? 0 : Math.exp(index);
    }
  }
  return { y, d, exporterYear, importerYear, pair, ...Object.fromEntries(x.map((column, k) => [`x${k + 1}`, column])) };
}
