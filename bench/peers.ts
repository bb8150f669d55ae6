import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { cached } from "../bindings/arrays.js";

/** An answer with its median time, or the reason that there is none. */
export type PeerAnswer<Answer> = (Answer & { ms: number }) | string;

// One thread each, and OpenBLAS free to pick the best kernels for this processor.
const { OPENBLAS_CORETYPE: _type, OPENBLAS_L2_SIZE: _size, ...inherited } = process.env;
const env = { ...inherited, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
/** glibc then keeps freed pages, as our engine does. Otherwise R and Python pay for fresh ones on every call. */
const REUSE_PAGES = { MALLOC_MMAP_MAX_: "0", MALLOC_TRIM_THRESHOLD_: "8000000000" };
const RSCRIPT = process.env.BENCH_RSCRIPT ?? "Rscript";

function succeeds(command: string, ...args: string[]): boolean {
  return spawnSync(command, args, { env }).status === 0;
}

export function runJson<Answer>(command: string, args: readonly (string | number)[]): Answer {
  const settings = command === process.execPath ? env : { ...env, ...REUSE_PAGES };
  const run = spawnSync(command, args.map(String), { env: settings, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (run.status !== 0) throw new Error(`${command} ${args.join(" ")} failed: ${run.error?.message ?? run.stderr}`);
  return JSON.parse(run.stdout);
}

const installed = new Map<string, boolean>();

/** The reason that R cannot run with these packages, if there is one. */
export function missingR(packages: readonly string[] = ["glmnet"]): string | undefined {
  const has = (name: string): boolean => cached(installed, name, () => succeeds(RSCRIPT, "-e", `library(${name})`));
  const absent = [...packages, "jsonlite"].filter((name) => !has(name));
  return absent.length > 0 ? `missing (${absent.map((name) => `r-${name}`).join(", ")})` : undefined;
}

/** Runs bench/peers/SCRIPT.R, which prints its answer and time as JSON. */
export function inR<Answer>(
  script: string,
  args: readonly (string | number)[],
  packages?: readonly string[],
): PeerAnswer<Answer> {
  return missingR(packages) ?? runJson(RSCRIPT, [`bench/peers/${script}.R`, ...args]);
}

export function inPython<Answer>(...args: (string | number)[]): PeerAnswer<Answer> {
  const python = ["/usr/bin/python3", "python3"].find((candidate) => succeeds(candidate, "-c", "import sklearn"));
  return python ? runJson(python, ["bench/peers/scikit.py", ...args]) : "missing (python3-sklearn)";
}

export function inC<Answer>(folder: string, ...args: (string | number)[]): PeerAnswer<Answer> {
  const program = join(folder, "kernels");
  // Without -ffast-math gcc may not reorder a sum, and would leave these loops scalar.
  const flags = ["-O3", "-march=native", "-ffast-math"];
  return existsSync(program) || succeeds("gcc", ...flags, "bench/peers/kernels.c", "-o", program)
    ? runJson(program, args)
    : "missing (gcc)";
}
