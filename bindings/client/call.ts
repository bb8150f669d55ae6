// What the R and Python packages share. A call names its options and its table's columns, and is told which columns to
// send. So neither package lists the options, or converts a column that the model does not use.
import { OPTION_NAMES } from "../api/option-table.js";
import { checkModel, columnsUsed, type Model } from "../api/table.js";
import { suggestion, UsageError } from "../errors.js";
import type { Column, ColumnInput } from "../table/column.js";

export interface Request {
  /** Of every column of the table. */
  names: string[];
  options: Record<string, unknown>;
}

export class Call {
  readonly model: Model;
  /** A column that is not sent stays empty. */
  readonly table: Map<string, ColumnInput>;
  /** The positions of the columns to send, from 0. */
  readonly wanted: number[];
  private readonly names: string[];

  constructor({ names, options }: Request) {
    this.names = names;
    this.model = modelOf(options);
    checkModel(this.model);
    this.table = new Map(names.map((name) => [name, []]));
    const used = new Set(columnsUsed([...this.table.keys()], this.model));
    this.wanted = names.flatMap((name, at) => (used.has(name) ? [at] : []));
  }

  /** A column that cannot be read stops only a model that uses it, so `. - name` is a way round it. */
  receive(position: number, read: (name: string) => ColumnInput | undefined): void {
    const name = this.names[position];
    const isRepeated = this.names.indexOf(name) !== this.names.lastIndexOf(name);
    const column = isRepeated
      ? faulty("duplicate-column", `Several columns are named "${name}". Rename all but one.`)
      : read(name);
    const message = `Column "${name}" holds neither numbers, text, categories nor dates. Convert it, or leave it out.`;
    this.table.set(name, column ?? faulty("unsupported-column", message));
  }
}

function faulty(code: string, message: string): Column {
  return { codes: [], levels: [], fault: { code, message } };
}

/** `cross_fit` and `cross.fit` are both `crossFit`. */
function modelOf(options: Record<string, unknown>): Model {
  const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
  const known = OPTION_NAMES.map(snakeCase);
  const model: Record<string, unknown> = {};
  for (const [given, value] of Object.entries(options)) {
    const name = OPTION_NAMES[known.indexOf(snakeCase(given).replaceAll(".", "_"))];
    if (!name) throw new UsageError("unknown-option", `There is no option "${given}".${suggestion(given, known)}`);
    if (name in model) throw new UsageError("bad-option", `The option ${snakeCase(name)} is given twice.`);
    if (value !== null) model[name] = value;
  }
  return model as unknown as Model;
}
