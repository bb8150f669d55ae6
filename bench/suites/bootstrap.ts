import { fit } from "multiway-lasso";
import { duration, printHeader, printRow, ratio } from "../table.js";
import { warmTimes } from "../timing.js";
import { workerModel, workerTable } from "../workers.js";

const PANEL = { rows: 1_000_000, controls: 5, firms: 50 };

export function bootstrapSuite(): void {
  const table = workerTable(PANEL);
  const columns = ["Absorbed", "The fit", "With the bootstrap", "The bootstrap over the fit"];
  printHeader("9,999 draws with the interval, on 1,000,000 × 5 in 50 clusters", columns);
  for (const absorb of [undefined, "firm", "firm,year", "worker,firm,year"]) {
    const model = { ...workerModel(PANEL), cluster: "firm", absorb };
    const [plain, drawn] = warmTimes([() => fit(table, model), () => fit(table, { ...model, bootstrap: 9999 })]);
    printRow([absorb ?? "nothing", duration(plain.ms), duration(drawn.ms), ratio(drawn.ms / plain.ms - 1)]);
  }
}
