// The file of --save. It is written beside its place and then renamed, so that it is there whole or not at all.
import { randomUUID } from "node:crypto";
import { constants, fstatSync, rmSync, type Stats } from "node:fs";
import { access, realpath, rename, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { DataError, UsageError } from "../errors.js";
import { savedRowPieces } from "../report/saved-rows.js";
import type { FitResult } from "../result.js";
import { describeFault } from "./file-faults.js";

/** Text under one of these names would mislead, and what it replaced would more likely be data than an earlier save. */
const OTHER_FORMATS = /\.(dta|sav|rds|rda|rdata|parquet|arrow|feather|xlsx?|docx|json|html?|gz|bz2|xz|zip)$/i;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

function unwritable(path: string, why: string): DataError {
  return new DataError("unwritable-file", `--save cannot write ${path}: ${why}.`);
}

const statOf = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined);

/** A link is written through, and stays a link. */
const placeOf = (path: string): Promise<string> => realpath(path).catch(() => path);

/** Finds, before the fit, what would stop the save or make it cost the input. */
export async function checkSavePath(path: string, input: string): Promise<void> {
  const existing = await statOf(path);
  // Files are compared by identity, which sees through links and every other spelling of a path.
  const isSame = (other?: Stats): boolean => !!existing && other?.ino === existing.ino && other.dev === existing.dev;
  if (isSame(input === "-" ? fstatSync(0) : await statOf(input)))
    throw new UsageError(
      "bad-option",
      `--save ${path} would replace the input, which it never does. Name another file.`,
    );
  if (path === "" || path === "-" || isSame(fstatSync(1)))
    throw new UsageError("bad-option", "--save needs a file of its own, since the result goes to standard output.");
  if (OTHER_FORMATS.test(path))
    throw new UsageError("bad-option", `--save writes CSV, which "${path}" does not name. End it in .csv or .tsv.`);
  if (existing?.isDirectory() || /[/\\]$/.test(path)) throw unwritable(path, "it is a folder");
  if (existing && !existing.isFile()) throw unwritable(path, "it is not an ordinary file");
  try {
    // The dot makes a file in the folder's place an error.
    await access(`${dirname(await placeOf(path))}/.`, constants.W_OK);
    if (existing) await access(path, constants.W_OK);
  } catch (error) {
    throw unwritable(path, describeFault(error as Error));
  }
}

export async function saveRows(path: string, result: FitResult): Promise<void> {
  const place = await placeOf(path);
  const draft = join(dirname(place), `.${randomUUID()}.tmp`);
  const interrupt = (signal: NodeJS.Signals): void => {
    rmSync(draft, { force: true });
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, interrupt);
  try {
    const mode = (await statOf(place))?.mode;
    await writeFile(draft, savedRowPieces(result, /\.tsv$/i.test(path) ? "\t" : ","), { flag: "wx", mode });
    await rename(draft, place);
  } catch (error) {
    rmSync(draft, { force: true });
    throw unwritable(path, describeFault(error as Error));
  } finally {
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
}
