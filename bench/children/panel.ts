// One default fit of a large panel in a process of its own, so that the peak is its own: node panel.js CHECKOUT ROWS
import { libraryIn } from "../release.js";
import { workerModel, workerTable } from "../workers.js";

const [checkout, rows] = process.argv.slice(2);
const { fit } = await libraryIn(checkout);
const panel = { rows: Number(rows), controls: 10, firms: Number(rows) / 200 };
const table = workerTable(panel);
const [before, started] = [process.memoryUsage.rss(), performance.now()];
const [{ estimate, se }] = fit(table, workerModel(panel)).effects;
const ms = performance.now() - started;
console.log(JSON.stringify({ ms, estimate, se, bytes: 1024 * process.resourceUsage().maxRSS - before }));
