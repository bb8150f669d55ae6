import { expect, test } from "vitest";
import { withinRadius } from "../../bindings/dependence/neighbours.ts";
import { withArena } from "../../bindings/engine/default-engine.ts";
import { fit } from "../../bindings/index.ts";
import { expectClose } from "../support/close.js";
import { generator, range } from "../support/random.js";
import { form, linkedTable } from "./by-definition.js";

const table = linkedTable(3);
const MODEL = { y: "y", d: "d", controls: "x + z" };
const LINKS = [{ dyads: "from,to" }, { serial: "year" }, { spatial: "lat,lon", cutoff: 900 }];
const onRows = (data, rows) =>
  Object.fromEntries(Object.entries(data).map(([name, column]) => [name, rows.map((row) => column[row])]));
const all = range(table.y.length);

test.each(LINKS)("frequency weights equal repeated rows: %j", (link) => {
  const times = table.wave.map((wave) => wave % 3);
  const repeated = onRows(
    table,
    all.flatMap((row) => range(times[row], () => row)),
  );
  const { effects } = fit({ ...table, times }, { ...MODEL, ...link, frequencyWeights: "times" });
  expectClose(effects, fit(repeated, { ...MODEL, ...link }).effects, 1e-9);
});

test.each(LINKS)("the sites are those of the rows that a Poisson fit keeps: %j", (link) => {
  const y = table.y.map((value, row) => (table.year[row] === 1990 ? 0 : Math.ceil(Math.exp(value / 4))));
  const model = { ...MODEL, ...link, absorb: "year", family: "poisson", penalty: "none" };
  const rest = onRows(
    { ...table, y },
    all.filter((row) => y[row] > 0),
  );
  const [found, { effects, link: summary }] = [{ ...table, y }, rest].map((data) => fit(data, model));
  expect(found.dropped.rows.separated).toBeGreaterThan(0);
  expectClose(found, { effects, link: summary }, 1e-7);
});

test.each(LINKS)("a test of a difference is the effect in that basis: %j", (link) => {
  const model = { ...MODEL, ...link, cluster: "unit", penalty: "none" };
  const [difference] = fit(table, { ...model, d: "d + d2", test: "d - d2" }).tests;
  const [{ estimate, se }] = fit(table, { ...model, d: "d + I(d + d2)" }).effects;
  expectClose(difference, { estimate, se }, 1e-8);
});

test.each([0, 500, 1e6])("neighbours are the same with room to store %d entries", (room) => {
  const random = generator(2);
  const points = range(300, () => [random.uniform(), random.uniform(), random.uniform(), 4 * random.integer(2)]);
  const x = range(300, random.normal);
  const near = (a, b) => Number(Math.hypot(...points[a].map((value, k) => value - points[b][k])) <= 0.5);
  const found = withArena((arena) => {
    const link = withinRadius(arena.engine, Float64Array.from(points.flat()), 0.5, room)(arena);
    return arena.engine.kernels.linkForm({ link, x: arena.copy(x), scratch: arena.blank(602) });
  });
  expectClose(found, form(range(300), x, near), 1e-10);
});
