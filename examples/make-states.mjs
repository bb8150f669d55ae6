// Writes states.csv: made-up employment in 50 states, from 2001 to 2010. Twenty states start a programme in 2006, which
// adds 0.1 to the log of employment in that year, and 0.1 more in each later one. They are those where industry is growing.
import { writeFileSync } from "node:fs";
import { normalDraws, uniformDraws } from "./draws.mjs";

const normal = normalDraws(uniformDraws(20_060_101));
const CONTROLS = ["industry", "schooling", "wages", "taxes", "migration", "housing"];

const lines = [["state", "year", "treated", "programme", "employment", ...CONTROLS].join()];
for (let state = 1; state <= 50; state++) {
  const treated = Number(state <= 20);
  const size = 6 + 0.5 * normal();
  let shock = 0;
  for (let year = 2001; year <= 2010; year++) {
    const yearsIn = treated * Math.max(0, year - 2005);
    const controls = CONTROLS.map(normal);
    controls[0] += 0.3 * treated * (year - 2005);
    shock = 0.5 * shock + 0.1 * normal();
    const employment = Math.exp(size + 0.01 * (year - 2001) + 0.1 * yearsIn + 0.2 * controls[0] + shock);
    const numbers = [employment.toFixed(1), ...controls.map((x) => x.toFixed(2))];
    lines.push([`S${state}`, year, treated, Number(yearsIn > 0), ...numbers].join());
  }
}
writeFileSync(new URL("states.csv", import.meta.url), `${lines.join("\n")}\n`);
