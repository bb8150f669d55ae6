import { once } from "node:events";
import { DataError } from "../errors.js";
import { type SimulationOptions, simulationKeys } from "../simulate/options.js";
import { type SimulationRun, simulateAsync, simulateShardAsync } from "../simulate/parallel.js";
import type { SimulationResult } from "../simulate/result.js";
import { mergeShards, type Shard, type SimulationPart } from "../simulate/shards.js";
import { simulateSample } from "../simulate/simulate.js";
import { failureWarnings, formatSimulation } from "../simulate/text.js";
import { pickFlags, printWarnings } from "./flags.js";
import { progressBar } from "./progress.js";
import { readSaved } from "./saved-file.js";

type Flags = Record<string, unknown> & { format: string; shard?: Shard; sample?: number; threads?: number };

export async function runSimulate(flags: Flags): Promise<void> {
  const options = pickFlags<SimulationOptions>(flags, simulationKeys());
  if (flags.sample !== undefined) return printCsv(simulateSample(options, flags.sample));
  const bar = progressBar();
  const run: SimulationRun = {
    threads: flags.threads,
    onProgress: ({ stage, fraction }) => bar.update(stage, fraction),
  };
  if (flags.shard) {
    const part = await simulateShardAsync(options, flags.shard, run).finally(bar.clear);
    process.stdout.write(`${JSON.stringify(part)}\n`);
  } else printResult(await simulateAsync(options, run).finally(bar.clear), flags);
}

export async function runMerge(paths: string[], flags: Flags): Promise<void> {
  const parts: SimulationPart[] = [];
  for (const path of paths) parts.push(await readPart(path));
  printResult(mergeShards(parts, paths), flags);
}

function printResult(result: SimulationResult, { format }: Flags): void {
  printWarnings(failureWarnings(result));
  process.stdout.write(format === "json" ? `${JSON.stringify(result, null, 2)}\n` : formatSimulation(result));
}

/** A line at a time, since the whole may be longer than a string can be. Every double reads back exactly. */
async function printCsv(table: Record<string, Float64Array>): Promise<void> {
  const columns = Object.values(table);
  process.stdout.write(`${Object.keys(table)}\n`);
  for (let row = 0; row < columns[0].length; row++) {
    if (!process.stdout.write(`${columns.map((column) => column[row])}\n`)) await once(process.stdout, "drain");
  }
}

async function readPart(path: string): Promise<SimulationPart> {
  const text = await readSaved(path, "bad-part");
  try {
    return JSON.parse(text);
  } catch {
    const fault = text.trim() === "" ? "is empty" : "is not whole JSON";
    throw new DataError("bad-part", `${path} ${fault}. If its shard was cut short, run that shard again.`);
  }
}
