import { fit, type Model } from "../../bindings/index.js";
import type { Context } from "../context.js";
import { inFixest } from "../fixest.js";
import { gravityTable, workerChoices, workerCounts } from "../outcomes.js";
import { duration, printHeader, printRow, versus } from "../table.js";
import { repeatedTime, warmTimes } from "../timing.js";
import { effectDistance } from "./double-selection.js";

/** fixest stops at its default tolerance, which leaves its error this far from the limit. */
const AGREEMENT = 1e-4;

interface Work {
  name: string;
  table(): Record<string, Float64Array>;
  family: "poisson" | "logit";
  absorb: string[];
  cluster: string[];
  selects?: true;
}

const GRAVITY = { family: "poisson" as const, absorb: ["exporterYear", "importerYear", "pair"], cluster: ["pair"] };

const WORKS: Work[] = [
  {
    name: "Poisson, 1,000,000 rows, three effects, 5 controls",
    table: () => workerCounts({ rows: 1e6, controls: 5, firms: 5000 }),
    family: "poisson",
    absorb: ["worker", "firm", "year"],
    cluster: ["worker", "firm"],
  },
  { name: "Three-way gravity, 100 countries, 20 years", table: () => gravityTable(0), ...GRAVITY },
  {
    name: "Logit, 200,000 rows, two effects, 50 controls",
    table: () => workerChoices({ rows: 2e5, controls: 50, firms: 1000 }),
    family: "logit",
    absorb: ["firm", "year"],
    cluster: ["firm"],
  },
  {
    name: "That gravity model with 300 provisions, on the defaults",
    table: () => gravityTable(300),
    ...GRAVITY,
    selects: true,
  },
];

/** fixest fits every control. Where we select, that takes it minutes, so it runs once, and checks our own fit on them all. */
export async function familySuite({ folder, only }: Context): Promise<void> {
  printHeader("Poisson and logit, with cgm errors", ["Work", "Controls used", "Ours", "fepois or feglm"]);
  for (const { name, table: draw, family, absorb, cluster, selects } of WORKS) {
    if (!name.includes(only)) continue;
    const table = draw();
    const controls = Object.keys(table).filter((column) => /^x\d/.test(column));
    const model: Model = { family, y: "y", d: "d", controls, absorb, cluster };
    const fitAll = () => fit(table, { ...model, penalty: "none", variance: "cgm" });
    const { ms, answer } = selects ? await repeatedTime(1, () => fit(table, model)) : warmTimes([fitAll])[0];
    const formula = `y ~ ${["d", ...controls].join(" + ")} | ${absorb.join(" + ")}`;
    const call = family === "poisson" ? `fepois(${formula}, data` : `feglm(${formula}, data, "logit"`;
    const peer = inFixest(folder, table, absorb, `${call}, cluster = ~${cluster.join(" + ")})`);
    const checked = selects && typeof peer !== "string" ? await fitAll() : answer;
    printRow([name, answer.selected.length, duration(ms), versus(ms, peer, effectDistance(checked), AGREEMENT)]);
  }
}
