import { resultGrid } from "./grid.js";
import type { Results } from "./models.js";
import type { TableOptions } from "./table-options.js";

/** The bytes of a Word document that holds the table. The library that writes it is loaded by the first call. */
export async function formatDocx(results: Results, options: TableOptions = {}): Promise<Uint8Array<ArrayBuffer>> {
  const grid = resultGrid(results, options);
  return (await import("./word-table.js")).writeDocument(grid, options.textWidth);
}
