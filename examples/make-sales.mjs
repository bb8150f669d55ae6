// Writes sales.csv: made-up sales of 25 products in 40 stores. The true price elasticity is −1.5.
// Income and quality raise both price and sales, so leaving them out hides much of it.
import { writeFileSync } from "node:fs";
import { normalDraws, uniformDraws } from "./draws.mjs";

const uniform = uniformDraws(20_190_506);
const normal = normalDraws(uniform);
const normals = (count) => Array.from({ length: count }, normal);

const CONTROLS = ["income", "quality", "age", "traffic", "rivals", "shelf", "adverts", "density", "rent", "distance"];
const REGIONS = ["north", "east", "south", "west"];
const SHOCKS = CONTROLS.length + 2;
const stores = Array.from({ length: 40 }, () => normals(SHOCKS));
const products = Array.from({ length: 25 }, () => normals(SHOCKS));

const lines = [["store", "product", "region", "sales", "price", ...CONTROLS].join()];
for (const [s, store] of stores.entries()) {
  for (const [p, product] of products.entries()) {
    const [cost, demand, ...controls] = normals(SHOCKS).map(
      (own, k) => 0.7 * own + 0.35 * store[k] + 0.35 * product[k],
    );
    const [income, quality, , traffic, rivals] = controls;
    const logPrice = 1.5 + 0.2 * income + 0.25 * quality - 0.12 * rivals + 0.25 * cost;
    const logSales =
      7 - 1.5 * logPrice + 0.5 * income + 0.6 * quality + 0.3 * traffic + 0.3 * income * quality + 0.4 * demand;
    const numbers = [
      Math.exp(logSales).toFixed(1),
      Math.exp(logPrice).toFixed(2),
      ...controls.map((x) => x.toFixed(3)),
    ];
    lines.push([`S${s + 1}`, `P${p + 1}`, REGIONS[s % REGIONS.length], ...numbers].join());
  }
}
writeFileSync(new URL("sales.csv", import.meta.url), `${lines.join("\n")}\n`);
