// Uses each entry of the built library that starts workers, and prints the results as JSON.
import { readFileSync } from "node:fs";
import { fit } from "../../../dist/index.js";
import { readTable } from "../../../dist/io.js";
import { simulateAsync } from "../../../dist/simulate.js";
import { fitAsync, usableThreads } from "../../../dist/threads.js";

const { table } = await readTable(readFileSync("examples/sales.csv"));
const model = { y: "log(sales)", d: "log(price)", controls: "(.)^2", cluster: ["store", "product"] };
const results = {
  threads: await usableThreads(2),
  plain: fit(table, model).effects,
  threaded: (await fitAsync(table, model, { threads: 2 })).effects,
  refusal: await fitAsync(table, { ...model, d: "log(income)" }).catch(({ name }) => name),
  simulated: await simulateAsync({ reps: 4 }, { threads: 2 }),
};
console.log(JSON.stringify(results));
