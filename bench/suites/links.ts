// Serial and spatial errors beside fixest's, and what a link adds to a default fit.
import { fit, type Model } from "../../bindings/index.js";
import { normal, uniforms } from "../../bindings/random.js";
import { simulateSample } from "../../bindings/simulate/index.js";
import type { Context } from "../context.js";
import { inFixest } from "../fixest.js";
import { duration, printHeader, printRow, ratio, relativeDistance, versus } from "../table.js";
import { warmTimes } from "../timing.js";

type Columns = Record<string, Float64Array>;

const NEIGHBOURS = 100;
const CUTOFF = 20;
const KM_PER_DEGREE = 111.3;
const SANDWICH = { y: "y", d: "d", controls: "x1 + x2", penalty: "none", variance: "cgm" } as const;

/** Independent rows with these further columns. */
function rowsWith(n: number, controls: number, columns: Record<string, (row: number) => number>): Columns {
  const uniform = uniforms(1);
  const column = (value: (row: number) => number): Float64Array => new Float64Array(n).map((_, row) => value(row));
  const x = Array.from({ length: controls }, () => column(() => normal(uniform)));
  const d = column((row) => x[0][row] + normal(uniform));
  return {
    y: column((row) => 0.5 * d[row] + x[0][row] + x[1][row] + normal(uniform)),
    d,
    ...Object.fromEntries(x.map((values, k) => [`x${k + 1}`, values])),
    ...Object.fromEntries(Object.entries(columns).map(([name, value]) => [name, column(value)])),
  };
}

/** A square that grows with the places, so that each keeps its neighbours. i and j are its strips. */
function places(n: number, controls: number): Columns {
  const uniform = uniforms(2);
  const side = (CUTOFF * Math.sqrt((Math.PI * n) / NEIGHBOURS)) / KM_PER_DEGREE;
  const table = rowsWith(n, controls, { lat: () => side * (uniform() - 0.5), lon: () => side * uniform() });
  const [i, j] = [table.lat, table.lon].map((degrees) => degrees.map((value) => Math.floor((50 * value) / side)));
  return { ...table, i, j };
}

function besideFixest(folder: string, name: string, table: Columns, link: Partial<Model>, vcov: string): void {
  const [{ ms, answer }] = warmTimes([() => fit(table, { ...SANDWICH, ...link }).effects[0]]);
  const peer = inFixest(folder, table, ["i", "j"], `feols(y ~ d + x1 + x2, data, vcov = ${vcov})`);
  const apart = ({ estimate, se }: { estimate: number; se: number }): number =>
    Math.max(relativeDistance([answer.estimate], [estimate]), relativeDistance([answer.se], [se]));
  printRow([name, duration(ms), versus(ms, peer, apart, 1e-6)]);
}

function besideClusters(name: string, table: Columns, link: Partial<Model>, absorb?: string): void {
  const model = { y: "y", d: "d", controls: Object.keys(table).filter((key) => key.startsWith("x")), absorb };
  const [linked, twoWay] = warmTimes([link, { cluster: "i,j" }].map((own) => () => fit(table, { ...model, ...own })));
  printRow([name, duration(linked.ms), duration(twoWay.ms), ratio(linked.ms / twoWay.ms)]);
}

export function linkSuite({ folder }: Context): void {
  const spatial = { spatial: "lat,lon", cutoff: CUTOFF };
  const [few, many] = [places(50_000, 2), places(500_000, 2)];
  printHeader("Least squares with cgm and a link", ["Data", "Ours", "fixest"]);
  const conley = `vcov_conley(lat = "lat", lon = "lon", cutoff = ${CUTOFF}, distance = "spherical")`;
  besideFixest(folder, "50,000 places, 100 neighbours each", few, spatial, conley);
  const panel = rowsWith(1_000_000, 2, { i: (row) => Math.floor(row / 100), j: (row) => row % 100 });
  besideFixest(folder, "10,000 units in 100 periods", panel, { serial: "j" }, "DK ~ j");

  printHeader("Ten times the places, at the same density", ["Places", "Time", "Over that of 50,000"]);
  const [base, tenfold] = warmTimes([few, many].map((table) => () => fit(table, { ...SANDWICH, ...spatial })));
  printRow(["500,000", duration(tenfold.ms), ratio(tenfold.ms / base.ms)]);

  printHeader("A default fit with 60 candidates", ["Data", "With the link", "Two-way", "Link over two-way"]);
  const serial = simulateSample({ design: "serial", n: 500, m: 100 });
  besideClusters("500 units in 100 periods", serial, { cluster: "i", serial: "j" });
  besideClusters("The same, with both absorbed", serial, { cluster: "i", serial: "j" }, "i,j");
  besideClusters("The pairs of 200 nodes", simulateSample({ design: "dyads", n: 200 }), { dyads: "i,j" });
  besideClusters("50,000 places, 100 neighbours each", places(50_000, 60), spatial);
}
