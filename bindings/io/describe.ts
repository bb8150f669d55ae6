import { DataError } from "../errors.js";
import { type Column, type Factor, isFactor, lengthOf } from "../table/column.js";
import { type Table, TableView } from "../table/table.js";
import { strayWord } from "../table/text-column.js";

export interface ColumnDescription {
  name: string;
  /** `labelled` is numbers with names: value labels, dates, or ids such as 007. `empty` has no value in any row. */
  type: "number" | "labelled" | "text" | "empty" | "unsupported";
  rows: number;
  missing: number;
  /** Missing values are not counted. */
  distinct: number;
  /** The first few distinct values. */
  examples: string[];
  /** The first word in text that is mostly numbers. Rows count from 1. */
  strayWord?: { row: number; text: string };
  /** Why an `unsupported` column cannot be used. Its counts are zero. */
  fault?: string;
}

const EXAMPLES = 3;

/** How each column of any table that `fit` takes is understood. */
export function describeTable(table: Table): ColumnDescription[] {
  const view = new TableView(table);
  return view.names.map((name) => {
    try {
      return describeColumn(name, view.column(name));
    } catch (error) {
      if (!(error instanceof DataError) || error.code === "length-mismatch") throw error;
      return { name, type: "unsupported", rows: 0, missing: 0, distinct: 0, examples: [], fault: error.message };
    }
  });
}

type Counts = Pick<ColumnDescription, "missing" | "distinct" | "examples">;

function describeColumn(name: string, column: Column): ColumnDescription {
  const rows = lengthOf(column);
  const counts = isFactor(column) ? countLevels(column) : countNumbers(column);
  if (counts.missing === rows) return { name, type: "empty", rows, ...counts };
  if (!isFactor(column)) return { name, type: "number", rows, ...counts };
  if (column.values) return { name, type: "labelled", rows, ...counts };
  const word = strayWord(column);
  return { name, type: "text", rows, ...counts, ...(word && { strayWord: word }) };
}

function countLevels({ codes, levels }: Factor): Counts {
  const seen = new Uint8Array(levels.length);
  const counts: Counts = { missing: 0, distinct: 0, examples: [] };
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code < 0) counts.missing++;
    else if (!seen[code]) {
      seen[code] = 1;
      if (counts.distinct++ < EXAMPLES) counts.examples.push(levels[code]);
    }
  }
  return counts;
}

function countNumbers(numbers: Float64Array): Counts {
  const first = new Set<number>();
  for (let row = 0; row < numbers.length && first.size < EXAMPLES; row++)
    if (!Number.isNaN(numbers[row])) first.add(numbers[row]);
  // Sorting needs less memory than a set would, and puts NaN last.
  const sorted = numbers.slice().sort();
  let present = 0;
  let distinct = 0;
  for (; present < sorted.length && !Number.isNaN(sorted[present]); present++)
    if (present === 0 || sorted[present] !== sorted[present - 1]) distinct++;
  return { missing: numbers.length - present, distinct, examples: [...first].map(String) };
}
