import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { grouped } from "../../bindings/errors.js";
import { fit, type Model } from "../../bindings/index.js";
import { readTable } from "../../bindings/io/index.js";
import type { Context } from "../context.js";
import { inFixest } from "../fixest.js";
import { runJson } from "../peers.js";
import { lastRelease, releaseFolder } from "../release.js";
import { duration, printHeader, printRow, ratio, versus } from "../table.js";
import { repeatedTime, warmTimes } from "../timing.js";
import { type Panel, workerModel, workerTable } from "../workers.js";
import { EFFECT_AGREEMENT, effectDistance } from "./double-selection.js";

const PANELS: readonly Panel[] = [
  { rows: 1_000_000, controls: 5, firms: 5000 },
  { rows: 200_000, controls: 60, firms: 1000 },
  { rows: 50_000, controls: 20, firms: 750, badlyConnected: true },
];

/** fixest keeps its default tolerance, at which it stops in the fourth digit on the badly connected panel. */
const FIXEST_AGREEMENT = { well: 1e-6, badly: 1e-3 };
/** The release's default penalty is `auto`, which selects fewer. The two agree only as two estimates of one effect do. */
const DEFAULTS_AGREEMENT = 0.01;
/** The quickest of the settings of `demeaning_algo` that were tried. On the other panels none beat the default. */
const BADLY_CONNECTED_ALGORITHM = ", fixef.algo = demeaning_algo(iter_projAfterAcc = 10000)";

const TRADE_MODEL: Model = {
  y: "log(Euros)",
  d: "log(dist_km)",
  controls: "factor(Product) * factor(Year)",
  absorb: "Origin,Destination",
  cluster: "Origin,Destination,Product",
  penalty: "auto",
  variance: "jackknife",
};

export async function fixestSuite({ folder }: Context): Promise<void> {
  const release = await lastRelease(folder);
  const columns = ["The same regression", "feols", "Last release", "A default fit", "feols over that", "Last release"];
  printHeader("Workers, firms and years absorbed, clustered by worker and firm", ["Rows × controls", ...columns]);
  for (const panel of PANELS) {
    const { rows, controls, firms, badlyConnected } = panel;
    const [table, model] = [workerTable(panel), workerModel(panel)];
    const models: Model[] = [{ ...model, penalty: "none", variance: "cgm" }, model];
    const [plain, selecting] = warmTimes(models.map((one) => () => fit(table, one)));
    const settings = `cluster = ~ worker + firm, lean = TRUE${badlyConnected ? BADLY_CONNECTED_ALGORITHM : ""}`;
    const call = `feols(y ~ d + ${model.controls} | worker + firm + year, data, ${settings})`;
    const peer = inFixest(folder, table, ["worker", "firm", "year"], call);
    const agreement = FIXEST_AGREEMENT[badlyConnected ? "badly" : "well"];
    const cells: string[] = [];
    for (const [at, { ms, answer }] of [plain, selecting].entries()) {
      const old = await repeatedTime(3, () => release.fit(table, models[at]).effects[0]);
      cells.push(
        duration(ms),
        versus(ms, peer, effectDistance(plain.answer), agreement),
        versus(
          ms,
          { ...old.answer, ms: old.ms },
          effectDistance(answer),
          at === 0 ? EFFECT_AGREEMENT : DEFAULTS_AGREEMENT,
        ),
      );
    }
    printRow([
      `${grouped(rows)} × ${controls}, ${grouped(firms)} firms${badlyConnected ? " on a ring" : ""}`,
      ...cells,
    ]);
  }
}

export async function tradeSuite({ data, folder }: Context): Promise<void> {
  printHeader("The jackknife with absorbed effects", ["Model", "Ours", "Last release"]);
  const title = "fixest's trade data, clustered three ways";
  const file = join(data ?? "", "trade.csv");
  if (!existsSync(file)) return printRow([title, "skipped: pass --data with a folder that holds trade.csv", ""]);
  const { table } = await readTable(readFileSync(file));
  const [ours, old] = warmTimes([fit, (await lastRelease(folder)).fit].map((one) => () => one(table, TRADE_MODEL)));
  const peer = { ...old.answer.effects[0], ms: old.ms };
  printRow([title, duration(ours.ms), versus(ours.ms, peer, effectDistance(ours.answer), EFFECT_AGREEMENT)]);
}

export function panelScaleSuite({ folder }: Context): void {
  const columns = ["Time", "Over the row above", "Memory beyond the table", "Last release", "Its memory"];
  printHeader("A first default fit with 10 controls and three effects", ["Rows", ...columns]);
  const gigabytes = (bytes: number): string => `${(bytes / 1e9).toFixed(2)} GB`;
  let previous: number | undefined;
  for (const rows of [100_000, 1_000_000, 10_000_000]) {
    const [ours, old] = [".", releaseFolder(folder)].map((checkout) =>
      runJson<Record<"ms" | "estimate" | "se" | "bytes", number>>(process.execPath, [
        "build/bench/children/panel.js",
        checkout,
        rows,
      ]),
    );
    const distance = ({ estimate, se }: typeof old): number =>
      Math.max(Math.abs(estimate / ours.estimate - 1), Math.abs(se / ours.se - 1));
    printRow([
      grouped(rows),
      duration(ours.ms),
      previous ? ratio(ours.ms / previous) : "",
      gigabytes(ours.bytes),
      versus(ours.ms, old, distance, DEFAULTS_AGREEMENT),
      gigabytes(old.bytes),
    ]);
    previous = ours.ms;
  }
}
