import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inR, type PeerAnswer } from "./peers.js";

/**
 * The estimate and error of `d` from a call of fixest, such as `feols(y ~ d | firm, data, cluster = ~firm)`. The columns
 * named in `ids` reach it as integers, which it reads fastest.
 */
export function inFixest(
  folder: string,
  table: Record<string, ArrayLike<number>>,
  ids: readonly string[],
  call: string,
): PeerAnswer<{ estimate: number; se: number }> {
  const path = join(folder, "fixest.bin");
  writeFileSync(path, "");
  for (const column of Object.values(table)) appendFileSync(path, new Uint8Array(new Float64Array(column).buffer));
  return inR("fixest", [path, Object.keys(table).join(), ids.join(), call], ["fixest"]);
}
