// Node surrounds each WebAssembly memory with about 10 GB of guard pages, so that it need not check bounds. That does not
// fit under `ulimit -v`, and only a flag at Node's start turns it off. So the command starts itself again with the flag.
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { addressLimit } from "../engine/address-space.js";

const FLAG = "--disable-wasm-trap-handler";
/** Room for the guard pages of a hundred engines. */
const AMPLE_BYTES = 2 ** 40;

export function needsRelaunch(): boolean {
  if ((addressLimit() ?? AMPLE_BYTES) >= AMPLE_BYTES || process.versions.bun) return false;
  const given = [...process.execArgv, process.env.NODE_OPTIONS ?? ""];
  return process.allowedNodeEnvironmentFlags.has(FLAG) && !given.some((flags) => flags.includes(FLAG));
}

/** Resolves to the exit status. */
export async function relaunch(): Promise<number> {
  const { spawn } = await import("node:child_process");
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: openDescriptors(),
    // glibc would otherwise reserve 64 MB for each thread that allocates.
    env: { MALLOC_ARENA_MAX: "2", ...process.env },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  return new Promise((resolve, reject) => {
    child
      .on("error", reject)
      .on("exit", (status, signal) => resolve(signal ? 128 + constants.signals[signal] : (status ?? 1)));
  });
}

/** The standard streams, and those that the shell opened for arguments such as `<(command)`. */
function openDescriptors(): (number | "ignore")[] {
  const paths = process.argv.filter((word) => /^\/(dev|proc\/self)\/fd\/\d+$/.test(word) && existsSync(word));
  const open = [0, 1, 2, ...paths.map((path) => Number(path.split("/").pop()))];
  return Array.from({ length: Math.max(...open) + 1 }, (_, descriptor) =>
    open.includes(descriptor) ? descriptor : "ignore",
  );
}
