// What every format's reader shares: the choice of columns, warnings, errors and limits.
import { counted, DataError, grouped, LimitError, MultiwayLassoError, type Warning } from "../errors.js";
import { LIMITS } from "../limits.js";
import type { Column } from "../table/column.js";
import { unknownColumn } from "../table/table.js";
import { type DecimalMark, type FileFormat, type ReadOptions, requireTexts } from "./options.js";

/** How the file was read. Each field is also an option. */
export interface Dialect {
  delimiter?: string;
  decimal?: DecimalMark;
  encoding?: string;
  skip?: number;
  sheet?: string;
}

export interface ReadResult {
  /** The chosen columns, in the file's order. `fit` takes it as it is. */
  table: Map<string, Column>;
  rows: number;
  /** Every column of the file, chosen or not. */
  names: string[];
  /** The variable labels of the chosen columns that have one, from Stata, SPSS or R. */
  labels: Record<string, string>;
  format: FileFormat;
  dialect: Dialect;
  warnings: Warning[];
}

export type Contents = Pick<ReadResult, "table" | "rows" | "names" | "dialect"> & Partial<Pick<ReadResult, "labels">>;

export interface Chosen {
  name: string;
  /** Its place among the file's columns. */
  index: number;
}

export class Reading {
  readonly options: ReadOptions;
  readonly name: string;
  readonly warnings: Warning[] = [];
  readonly faults = new Map<string, Warning>();

  constructor(options: ReadOptions, name: string) {
    this.options = options;
    this.name = name;
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message });
  }

  error(problem: string, code = "bad-file"): DataError {
    return new DataError(code, `Cannot read ${this.name}: ${problem}`);
  }

  /** It stops only a model that uses the column, so `. - name` is a way round it. */
  columnFault(name: string, code: string, message: string): void {
    this.faults.set(name, { code, message });
  }

  choose(names: readonly string[]): Chosen[] {
    const { columns = names, text = [] } = this.options;
    const list = typeof columns === "function" ? columns([...new Set(names)]) : columns;
    requireTexts("What columns returns", list);
    const counts = new Map<string, number>();
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
    for (const name of [...list, ...text]) if (!counts.has(name)) throw unknownColumn(name, names);
    const wanted = new Set(list);
    for (const name of wanted) {
      if (counts.get(name) === 1) continue;
      const message = `${counts.get(name)} columns are named "${name}", so none of them can be used. Rename all but one.`;
      this.columnFault(name, "duplicate-column", message);
      wanted.delete(name);
    }
    return names.flatMap((name, index) => (wanted.has(name) ? [{ name, index }] : []));
  }

  requireCells(rows: number, columns: number): void {
    if (rows * Math.max(columns, 1) <= LIMITS.cells) return;
    throw new LimitError(
      "too-large",
      `Cannot read ${this.name}: ${counted(rows, "row")} of ${counted(columns, "column")} are past the limit of ${grouped(LIMITS.cells)} cells. Read fewer columns.`,
    );
  }

  requireBytes(what: string, bytes: number, limit: number, remedy: string): void {
    if (bytes <= limit) return;
    throw new LimitError(
      "too-large",
      `Cannot read ${this.name}: ${what} at least ${grouped(bytes)} bytes, and the limit is ${grouped(limit)}. ${remedy}`,
    );
  }

  /** Runs a library's code, and gives its failure a type. */
  async decoding<Result>(kind: string, decode: () => Result | Promise<Result>): Promise<Result> {
    try {
      return await decode();
    } catch (error) {
      throw this.decodingError(kind, error);
    }
  }

  decodingError(kind: string, error: unknown): Error {
    if (error instanceof MultiwayLassoError) return error;
    const cause = (error instanceof Error && error.message) || "no cause given";
    return this.error(`it is not a whole, valid ${kind} file (${cause}). Copy or export it again.`);
  }
}
