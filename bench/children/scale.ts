// One large fit in a process of its own, so that the peak is its own: node scale.js CHECKOUT ROWS

import { PAIRS_MODEL, pairsTable } from "../pairs.js";
import { libraryIn } from "../release.js";

const [checkout, rows] = process.argv.slice(2);
const { fit } = await libraryIn(checkout);
const table = pairsTable(Number(rows));
const started = performance.now();
const { effects, selected } = fit(table, PAIRS_MODEL);
const ms = performance.now() - started;
console.log(
  JSON.stringify({
    ms,
    peakBytes: 1024 * process.resourceUsage().maxRSS,
    estimate: effects[0].estimate,
    selected: selected.length,
  }),
);
