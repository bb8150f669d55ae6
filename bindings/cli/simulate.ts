import { type Command, InvalidArgumentError, Option } from "commander";
import { DESIGN_NAMES } from "../simulate/designs.js";
import type { Shard } from "../simulate/shards.js";
import { addOptionFlags, number } from "./flags.js";

const SIMULATE_HELP = `
Some designs have their own defaults for n, m and dim, which the result shows.
The result is the same for any number of threads or shards.

Examples:
  multiway-lasso simulate --n 20 --m 20 --dim 100 --reps 1000
  multiway-lasso simulate --penalty cv --variance paper --format json
  multiway-lasso simulate --design confounded --n 200 --m 10 --omega 0.1
  multiway-lasso simulate --design equal --effect -0.5
  multiway-lasso simulate --reps 25000 --shard 3/10 > part-3.json
  multiway-lasso simulate --design confounded --sample 1 > sample.csv`;

const MERGE_HELP = `
Example:
  multiway-lasso merge part-*.json`;

/** The options of a fit that a simulation takes. */
const METHOD_FLAGS = [
  "penalty",
  "constant",
  "standardize",
  "penaltyFactor",
  "folds",
  "stopEarly",
  "maxIterations",
  "variance",
  "adjust",
  "level",
  "seed",
  "selectInstruments",
  "bootstrap",
  "crossFit",
  "repeats",
] as const;

function omega(text: string): number | number[] {
  return text.includes(",") ? text.split(",").map(number) : number(text);
}

function shard(text: string): Shard {
  const match = /^(\d+)\/(\d+)$/.exec(text);
  if (!match) throw new InvalidArgumentError("It must be two whole numbers, such as 3/10.");
  return { index: Number(match[1]), count: Number(match[2]) };
}

function formatOption(): Option {
  return new Option("--format <format>", "of the result").choices(["text", "json"]).default("text");
}

function addDesignFlags(command: Command): void {
  command
    .optionsGroup("Design:")
    .option("--design <name>", `${DESIGN_NAMES.join(", ")} (default: paper)`)
    .option("--effect <size>", "the true effect of the treatment (default: 0.5)", number)
    .option("--n <count>", "clusters in the first dimension, i (default: 20)", number)
    .option("--m <count>", "clusters in the second dimension, j (default: n)", number)
    .option("--dim <count>", "one more than the number of candidate controls (default: 100)", number)
    .option("--omega <weight>", "of the cluster effects: one for both dimensions, or a,b (default: 0.25)", omega)
    .option("--omega-error <weight>", "the same for the errors (default: omega)", omega)
    .option("--rho <correlation>", "of neighbouring columns (default: 0.5)", number)
    .option("--unbalanced", "give each cell a random number of rows")
    .option("--confounders <count>", "of a design that has them on every fourth column (default: 10)", number)
    .option("--treatments <count>", "of a design with several (default: 3)", number)
    .option("--instruments <count>", "of a design with instruments (default: 3)", number)
    .option("--first-stage <effect>", "of the first instrument on the treatment (default: 1)", number)
    .option("--persistence <correlation>", "of the period effects, in the design serial (default: 0.5)", number)
    .option("--density <chance>", "that a pair is present, in the design dyads (default: 1)", number)
    .option("--reach <cutoffs>", "of the dependence, in the design spatial (default: 1)", number)
    .option("--plain", "fit one of those three without its link");
}

export function addSimulateCommands(program: Command): void {
  const simulate = program.command("simulate").description("measure bias and coverage on data with a known effect");
  addDesignFlags(simulate);
  addOptionFlags(simulate, METHOD_FLAGS)
    .option("--absorb", "absorb both cluster effects")
    .optionsGroup("Running:")
    .option("--reps <count>", "replications (default: 1000)", number)
    .option("--threads <count>", "to run on (default: every core)", number)
    .optionsGroup("Output:")
    .addOption(formatOption())
    .addOption(new Option("--shard <k/n>", "run share k of n, and print it as a part for merge").argParser(shard))
    .addOption(
      new Option("--sample <replication>", "print that replication's data as CSV, and fit nothing")
        .argParser(number)
        .conflicts(["shard", "format"]),
    )
    .addHelpText("after", SIMULATE_HELP)
    .action(async (flags) => (await import("./simulate-run.js")).runSimulate(flags));

  program
    .command("merge")
    .description("join the parts of a sharded simulation into its result")
    .argument("<parts...>", "files written by simulate --shard")
    .addOption(formatOption())
    .addHelpText("after", MERGE_HELP)
    .action(async (paths, flags) => (await import("./simulate-run.js")).runMerge(paths, flags));
}
