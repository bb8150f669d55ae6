// Writes trade.csv: made-up flows between 20 countries in five years. A trade agreement raises the log of a pair's mean flow
// by 0.2, and its provision on customs by 0.3 more. Provisions 1 and 2 each add 0.25, and tend to come with that on customs.
import { writeFileSync } from "node:fs";
import { normalDraws, uniformDraws } from "./draws.mjs";

const uniform = uniformDraws(20_060_401);
const normal = normalDraws(uniform);
const chance = (share) => Number(uniform() < share);

const YEARS = [2000, 2005, 2010, 2015, 2020];
const PROVISIONS = Array.from({ length: 20 }, (_, k) => `provision${k + 1}`);
const countries = Array.from({ length: 20 }, (_, k) => ({
  name: `C${k + 1}`,
  place: [10 * uniform(), 10 * uniform()],
  size: 0.6 * normal(),
  supply: YEARS.map(() => 0.2 * normal()),
  demand: YEARS.map(() => 0.2 * normal()),
}));

const lines = [["exporter", "importer", "year", "trade", "distance", "agreement", "customs", ...PROVISIONS].join()];
for (const [at, one] of countries.entries()) {
  for (const other of countries.slice(at + 1)) {
    const distance = Math.round(500 + 500 * Math.hypot(one.place[0] - other.place[0], one.place[1] - other.place[1]));
    // Pairs with close ties trade more, and are also more likely to sign.
    const ties = normal();
    const signed = chance(ties > 0 ? 0.85 : 0.35) ? 1 + Math.floor(4 * uniform()) : YEARS.length;
    const customs = chance(0.5);
    const provisions = PROVISIONS.map((_, k) => chance(k < 2 ? 0.2 + 0.6 * customs : 0.3));
    const gain = 0.2 + 0.3 * customs + 0.25 * (provisions[0] + provisions[1]);
    for (const [exporter, importer] of [
      [one, other],
      [other, one],
    ]) {
      for (const [t, year] of YEARS.entries()) {
        const agreement = Number(t >= signed);
        const sizes = exporter.size + importer.size + exporter.supply[t] + importer.demand[t];
        const mean = Math.exp(9 + sizes - Math.log(distance) + 0.5 * ties + gain * agreement);
        // Rounding at random keeps the mean, and turns small flows into zeros.
        const trade = Math.floor(mean * Math.exp(0.25 * normal()) + uniform());
        const dummies = [1, customs, ...provisions].map((held) => held * agreement);
        lines.push([exporter.name, importer.name, year, trade, distance, ...dummies].join());
      }
    }
  }
}
writeFileSync(new URL("trade.csv", import.meta.url), `${lines.join("\n")}\n`);
