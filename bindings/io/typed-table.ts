import { DataError } from "../errors.js";
import { type Cell, type Column, readColumn } from "../table/column.js";
import { withOverrides } from "./overrides.js";
import type { Chosen, Reading } from "./reading.js";

/**
 * The table of a format that stores types. `cellsOf` gives nothing for a column of lists, structures or bytes.
 * `isSingle` tells the columns that are stored as 32-bit floats.
 */
export async function typedTable(
  chosen: readonly Chosen[],
  rows: number,
  reading: Reading,
  cellsOf: (column: Chosen) => Promise<ArrayLike<Cell> | undefined>,
  isSingle: (column: Chosen) => boolean = () => false,
): Promise<Map<string, Column>> {
  const table = new Map<string, Column>();
  for (const { name, index } of chosen) {
    const cells = await cellsOf({ name, index });
    if (cells && cells.length !== rows)
      throw reading.error(`column "${name}" has ${cells.length} of its ${rows} rows. Copy or export it again.`);
    const column = cells && scalars(name, cells);
    if (column) table.set(name, withOverrides(name, column, reading.options, isSingle({ name, index })));
    else {
      const message = `Column "${name}" holds lists, structures or raw bytes, which no model can use. Leave it out.`;
      reading.columnFault(name, "unsupported-column", message);
    }
  }
  return table;
}

function scalars(name: string, cells: ArrayLike<Cell>): Column | undefined {
  try {
    return readColumn(name, cells);
  } catch (error) {
    if (error instanceof DataError && error.code === "unsupported-column") return undefined;
    throw error;
  }
}
