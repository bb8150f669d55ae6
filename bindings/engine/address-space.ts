// Shared servers often limit a process's address space, with `ulimit -v`. Linux counts what is reserved, used or not,
// and V8 ends the whole process if it cannot reserve room for a thread or its heap. So engines and threads leave room.

/** The first number after a label in a file of /proc. Only Node is asked, since Deno would prompt for permission. */
function processFigure(file: string, label: string): number | undefined {
  if (typeof process !== "object" || "Deno" in globalThis) return undefined;
  try {
    const text = process.getBuiltinModule("node:fs").readFileSync(`/proc/self/${file}`, "latin1");
    const figure = new RegExp(`^${label}\\s+(\\d+)`, "m").exec(text)?.[1];
    return figure === undefined ? undefined : Number(figure);
  } catch {
    return undefined;
  }
}

/** In bytes, if there is one. */
export const addressLimit = (): number | undefined => processFigure("limits", "Max address space");

/** In bytes. Infinite if there is no limit. */
export function freeAddressSpace(): number {
  const limit = addressLimit();
  return limit === undefined ? Number.POSITIVE_INFINITY : limit - 1024 * (processFigure("status", "VmSize:") ?? 0);
}

/** What a worker reserves for its stack, code and heap: about 180 MB when it starts. */
const WORKER_BYTES = 2 ** 28;

/** How many workers fit in a third of what is free. */
export const workersThatFit = (): number => Math.max(1, Math.floor(freeAddressSpace() / 3 / WORKER_BYTES));

/** A sentence for an error about memory, or nothing if there is no limit. */
export function addressLimitNote(): string {
  const limit = addressLimit();
  return limit === undefined
    ? ""
    : ` The address space is limited to ${(limit / 1e9).toFixed(1)} GB (ulimit -v ${Math.round(limit / 1024)}).`;
}
