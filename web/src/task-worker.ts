// The page's slow work, other than the fit itself. A worker does one task, so that cancelling is ending it.
import { DataError, type Warning } from "../../bindings/errors.js";
import type { FitResult, Model, NamedColumns } from "../../bindings/index.js";
import type { ColumnDescription, ReadResult } from "../../bindings/io/index.js";
import { describeTable, type ReadOptions, readTable } from "../../bindings/io/index.js";
import type { PlotData } from "../../bindings/report/plot-data.js";
import { plotData } from "../../bindings/report/sensitivity.js";
import { type PackedError, packError, parentPort } from "../../bindings/threads/port.js";

export interface Source {
  file: File;
  options: ReadOptions;
}

export type Survey = Omit<ReadResult, "table"> & { columns: ColumnDescription[] };

export interface UsedColumns {
  table: NamedColumns;
  labels: Record<string, string>;
  warnings: Warning[];
}

const port = parentPort<TaskRequest, TaskReply>();

async function read({ file, options }: Source, columns?: ReadOptions["columns"]): Promise<ReadResult> {
  // A browser refuses a file that has changed since it was chosen.
  await file
    .slice(0, 1)
    .arrayBuffer()
    .catch(() => {
      throw new DataError(
        "unreadable-file",
        `Cannot read ${file.name}: it has changed or moved, or is a folder. Choose the file again.`,
      );
    });
  return readTable(file, { ...options, columns });
}

const TASKS = {
  async survey(source: Source): Promise<Survey> {
    const { table, ...rest } = await read(source);
    return { ...rest, columns: describeTable(table) };
  },
  /** As the command does, so that both meet the same columns, warnings and errors. */
  readUsed: (source: Source, names: string[]): Promise<UsedColumns> => read(source, () => names),
  plots: async (table: NamedColumns, model: Model, result: FitResult): Promise<PlotData> =>
    plotData(table, model, { result, onProgress: (fraction) => port.postMessage({ fraction }) }),
};

export type Tasks = typeof TASKS;
export type TaskRequest = { task: keyof Tasks; args: unknown[] };
export type TaskReply = { fraction: number } | { answer: unknown } | { error: PackedError };

port.addEventListener("message", async ({ data: { task, args } }) => {
  try {
    port.postMessage({ answer: await (TASKS[task] as (...args: unknown[]) => Promise<unknown>)(...args) });
  } catch (error) {
    port.postMessage({ error: packError(error) });
  }
});
