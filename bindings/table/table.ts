import { cached } from "../arrays.js";
import { counted, DataError, suggestion, UsageError } from "../errors.js";
import { arrowCells, isArrowColumn } from "./arrow.js";
import { calendarOf, withCalendar } from "./calendar.js";
import { type Cell, type Column, type ColumnInput, isArrayLike, isFactor, lengthOf, readColumn } from "./column.js";

/** The part of an Arrow table that is used. Tables of apache-arrow and of flechette both have it. */
export interface ArrowTable {
  numRows: number;
  schema: { fields: readonly { name: string }[] };
  getChild(name: string): Iterable<unknown> | null | undefined;
}

/** The part of an Arquero table that is used. Its filter and order are followed. */
export interface ArqueroTable {
  columnNames(): string[];
  column(name: string): Iterable<unknown> | undefined;
  indices(): Uint32Array;
}

export type NamedColumns = Readonly<Record<string, ColumnInput>> | ReadonlyMap<string, ColumnInput>;

/** Named columns, an array of row objects, or an Arrow or Arquero table. */
export type Table = NamedColumns | readonly object[] | ArrowTable | ArqueroTable;

/** One interface to every kind of table. Columns are read when first asked for, so an unused one is never an obstacle. */
export class TableView {
  readonly names: readonly string[];
  private readonly known: Set<string>;
  private readonly copies: boolean;
  private fetch: (name: string) => unknown;
  private readonly columns = new Map<string, Column>();
  private first?: { name: string; length: number };

  /** With `copies`, no column that is read shares memory with the caller's. */
  constructor(table: Table, { copies = false } = {}) {
    this.copies = copies;
    [this.names, this.fetch] = access(table);
    this.known = new Set(this.names);
  }

  has(name: string): boolean {
    return this.known.has(name);
  }

  column(name: string): Column {
    return cached(this.columns, name, () => {
      if (!this.has(name)) throw unknownColumn(name, this.names);
      const input = this.fetch(name) as ColumnInput;
      if (!isArrayLike(input) && !isFactor(input)) {
        throw new DataError("unsupported-column", `Column "${name}" is not an array.`);
      }
      if (isFactor(input) && input.fault) throw new DataError(input.fault.code, input.fault.message);
      const length = lengthOf(input);
      this.first ??= { name, length };
      if (length !== this.first.length) {
        const other = `"${this.first.name}" has ${this.first.length}`;
        throw new DataError("length-mismatch", `Column "${name}" has ${counted(length, "row")}, but ${other}.`);
      }
      const column = readColumn(name, input);
      return this.copies && column === input ? copyOf(column) : column;
    });
  }

  /** Reads every column now, and lets go of the caller's table. */
  detach(): void {
    const read = new Map(this.names.map((name) => [name, this.columnOrFault(name)]));
    this.fetch = (name) => read.get(name);
  }

  /** As `column`, but one that cannot be read carries its error, to be raised if a model comes to use it. */
  columnOrFault(name: string): Column {
    try {
      return this.column(name);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      return { codes: [], levels: [], fault: { code: error.code, message: error.message } };
    }
  }
}

function copyOf(column: Column): Column {
  if (!isFactor(column)) return withCalendar(column, calendarOf(column));
  const { codes, levels, values } = column;
  return {
    ...column,
    codes: Int32Array.from(codes),
    levels: [...levels],
    ...(values && { values: Float64Array.from(values) }),
  };
}

export function unknownColumn(name: string, names: readonly string[]): UsageError {
  return new UsageError("unknown-column", `There is no column "${name}".${suggestion(name, names)}`);
}

function access(table: Table): [readonly string[], (name: string) => unknown] {
  if (typeof table !== "object" || table === null) {
    const kinds = "named columns, an array of row objects, or an Arrow or Arquero table";
    throw new UsageError("bad-table", `The table must be ${kinds}.`);
  }
  if (Array.isArray(table)) return accessRows(table);
  if (table instanceof Map) return [[...table.keys()], (name) => table.get(name)];
  if (isArrow(table)) return accessArrow(table);
  if (isArquero(table)) return [table.columnNames(), (name) => arqueroCells(table, name)];
  if (typeof (table as Partial<Promise<unknown>>).then === "function")
    throw new UsageError("bad-table", "The table is a promise. Await it first.");
  return [Object.keys(table), (name) => (table as Record<string, unknown>)[name]];
}

function isArrow(table: object): table is ArrowTable {
  return "schema" in table && typeof (table as ArrowTable).getChild === "function";
}

function accessArrow(table: ArrowTable): [string[], (name: string) => unknown] {
  const names = table.schema.fields.map(({ name }) => name);
  const fetch = (name: string): unknown => {
    if (names.indexOf(name) !== names.lastIndexOf(name))
      throw new DataError("duplicate-column", `Several columns are named "${name}". Rename all but one.`);
    const column = table.getChild(name);
    return isArrowColumn(column) ? arrowCells(name, column) : [...(column ?? [])];
  };
  return [[...new Set(names)], fetch];
}

function isArquero(table: object): table is ArqueroTable {
  const { columnNames, indices } = table as Partial<ArqueroTable>;
  return typeof columnNames === "function" && typeof indices === "function";
}

function arqueroCells(table: ArqueroTable, name: string): unknown[] {
  const column = table.column(name);
  // By iterator, since at() gives false nulls for an Arrow dictionary in several batches.
  const cells = isArrowColumn(column) ? arrowCells(name, column) : [...(column ?? [])];
  return Array.from(table.indices(), (row) => cells[row]);
}

function accessRows(rows: readonly Record<string, Cell>[]): [string[], (name: string) => Cell[]] {
  if (rows.length === 0) throw new DataError("no-rows", "The table has 0 rows.");
  const names = new Set<string>();
  for (const [index, row] of rows.entries()) {
    if (typeof row !== "object" || row === null || Array.isArray(row)) {
      throw new DataError("bad-table", `Row ${index + 1} of the table is not an object with named values.`);
    }
    for (const name of Object.keys(row)) names.add(name);
  }
  return [[...names], (name) => rows.map((row) => (Object.hasOwn(row, name) ? row[name] : undefined))];
}
