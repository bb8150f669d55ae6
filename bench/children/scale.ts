// One large fit in a process of its own, so that the peak is its own: node scale.js ROWS
import { fit } from "../../bindings/index.js";
import { PAIRS_MODEL, pairsTable } from "../pairs.js";

const table = pairsTable(Number(process.argv[2]));
const started = performance.now();
const { effects, selected } = fit(table, PAIRS_MODEL, { penalty: "auto" });
const ms = performance.now() - started;
console.log(
  JSON.stringify({
    ms,
    peakBytes: 1024 * process.resourceUsage().maxRSS,
    estimate: effects[0].estimate,
    selected: selected.length,
  }),
);
