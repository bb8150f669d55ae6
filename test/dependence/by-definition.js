// The links as docs/dependence.md defines them: a weight for every two rows, and a real refit for every group left out.
import { dot, dummies, regress, residualMaker, sum } from "../support/algebra.js";
import { generator, range } from "../support/random.js";

export const distinct = (values) => [...new Set(values)];

export function linkedTable(seed, n = 120) {
  const random = generator(seed);
  const draw = (make = random.normal) => range(n, make);
  const places = range(45, () => [60 + 29.9 * random.uniform(), 360 * random.uniform() - 180]);
  const place = draw(() => random.integer(45));
  const year = draw(() => 1990 + random.integer(11));
  const [from, to] = [0, 1].map(() => draw(() => `n${random.integer(9)}`));
  const [x, z, z2, e] = [draw(), draw(), draw(), draw()];
  const d = draw((i) => x[i] + z[i] + z2[i] + Math.sin(year[i] / 2) + 0.5 * e[i] + random.normal());
  const d2 = draw((i) => 0.5 * d[i] + random.normal());
  return {
    ...{ from, to, year, x, z, z2, d, d2 },
    lat: place.map((at) => places[at][0]),
    lon: place.map((at) => places[at][1]),
    unit: draw((i) => i % 12),
    wave: draw(() => random.integer(4)),
    w: draw(() => 0.2 + random.uniform()),
    y: draw((i) => d[i] - d2[i] + x[i] + Math.sin(year[i] / 2) + e[i]),
  };
}

export function kilometres([latA, lonA], [latB, lonB]) {
  const haversine = (degrees) => Math.sin((degrees * Math.PI) / 360) ** 2;
  const cos = (degrees) => Math.cos((degrees * Math.PI) / 180);
  return 2 * 6376 * Math.asin(Math.sqrt(haversine(latA - latB) + cos(latA) * cos(latB) * haversine(lonA - lonB)));
}

/** Each row's site, the kernel between two rows, and G. */
export function linkOf({ from, to, year, lat, lon }, { dyads, lags, cutoff }) {
  if (dyads) {
    const sites = from.map((node, i) => [node, to[i]].sort().join());
    const k = (i, j) => Number([from[i], to[i]].some((node) => node === from[j] || node === to[j]));
    return { sites, k, G: distinct([...from, ...to]).length };
  }
  const years = cutoff ? [] : distinct(year).sort();
  const sites = cutoff ? lat.map((one, i) => `${one},${lon[i]}`) : year.map((one) => years.indexOf(one));
  const k = cutoff
    ? (i, j) => Number(kilometres([lat[i], lon[i]], [lat[j], lon[j]]) <= cutoff)
    : (i, j) => Math.max(0, 1 - Math.abs(sites[i] - sites[j]) / (lags + 1));
  const firsts = distinct(sites).map((site) => sites.indexOf(site));
  return { sites, k, G: firsts.length ** 2 / sum(firsts.map((i) => sum(firsts.map((j) => k(i, j) ** 2)))) };
}

export const form = (rows, x, k) => sum(rows.map((i, a) => sum(rows.map((j, b) => k(i, j) * x[a] * x[b]))));

/** Least squares or two stages on the rows that `keeps` takes. */
export function refit(table, { d, others = [], absorb = [], trend, instruments }, keeps = () => true) {
  const rows = range(table.y.length).filter(keeps);
  const weighted = (column) => rows.map((row) => column[row] * Math.sqrt(table.w[row]));
  const effects = absorb.flatMap((name) => dummies(table[name]));
  if (trend)
    effects.push(...dummies(table.unit).map((dummy) => dummy.map((one, row) => one * (table.year[row] - 1995))));
  const controls = [table.y.map(() => 1), table.x, ...others.map((name) => table[name]), ...effects].map(weighted);
  const [y, treatment] = [table.y, table[d]].map(weighted);
  if (!instruments) return regress(y, treatment, controls);
  const residual = residualMaker(controls);
  const unexplained = residualMaker([...controls, ...instruments.map((name) => weighted(table[name]))])(treatment);
  const v = residual(treatment).map((value, row) => value - unexplained[row]);
  const estimate = dot(v, y) / dot(v, v);
  return { estimate, v, e: residual(y.map((value, row) => value - estimate * treatment[row])) };
}

export function sandwich(table, model, options) {
  const { v, e } = refit(table, model);
  const { k } = linkOf(table, options);
  const ids = table[options.cluster];
  const scores = [...v].map((value, row) => (value * e[row]) / dot(v, v));
  return form(range(v.length), scores, (i, j) => (ids && ids[i] === ids[j] ? 1 : k(i, j)));
}

export function jackknife(table, model, options) {
  const { estimate } = refit(table, model);
  const { sites, k, G } = linkOf(table, options);
  const without = (holds) => refit(table, model, (row) => !holds(row)).estimate - estimate;
  const changes = (ids) => distinct(ids).map((id) => without((row) => ids[row] === id));
  const firstRows = (ids) => distinct(ids).map((id) => ids.indexOf(id));
  const J = (deltas) => (1 - 1 / deltas.length) * dot(deltas, deltas);
  const m = distinct(sites).length;
  const { from, to } = table;
  const { lags } = options;
  let own;
  if (options.dyads) {
    const nodes = J(distinct([...from, ...to]).map((node) => without((row) => from[row] === node || to[row] === node)));
    const pairs = changes(sites).filter((_, at) => from[firstRows(sites)[at]] !== to[firstRows(sites)[at]]);
    own = Math.max(nodes - J(pairs), nodes / 2);
  } else if (options.serial) {
    const windows = range(m + lags, (end) => without((row) => sites[row] <= end && sites[row] >= end - lags));
    own = ((m - lags - 1) / (m * (lags + 1))) * dot(windows, windows);
  } else {
    const places = changes(sites);
    own = Math.max((((1 - 1 / m) ** 2 * G) / (G - 1)) * form(firstRows(sites), places, k), J(places));
  }
  const ids = table[options.cluster];
  if (!ids) return own;
  const cells = sites.map((site, row) => `${site}|${ids[row]}`);
  const both = form(firstRows(cells), changes(cells), (i, j) => (ids[i] === ids[j]) * k(i, j));
  const clustered = J(changes(ids));
  return Math.max(own, clustered, own + clustered - (1 - 1 / distinct(cells).length) * both);
}
