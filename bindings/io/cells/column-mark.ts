import { type DecimalMark, theOption } from "../options.js";
import type { Reading } from "../reading.js";
import type { FileMark, markOf } from "./numerals.js";
import { firstRowOf, type RawColumn } from "./raw-column.js";

export type Kind = ReturnType<typeof markOf> | "number" | "missing";

/** The decimal mark that most of a column's cells use, or else the file's. */
export function likeliestMark(raw: RawColumn, kinds: readonly Kind[], file: FileMark, reading: Reading): DecimalMark {
  if (reading.options.decimal || raw.usesMark) return file.usual;
  const lead = kinds.reduce((sum, kind) => sum + Number(kind === ".") - Number(kind === ","), 0);
  if (lead === 0) return file.usual;
  return lead > 0 ? "." : ",";
}

/** Whether a column of numerals can be read with this mark. If it cannot, says why. */
export function confirmMark(
  name: string,
  raw: RawColumn,
  kinds: readonly Kind[],
  mark: DecimalMark,
  file: FileMark,
  reading: Reading,
): boolean {
  const cell = (at: number): string => `"${raw.textOf(at)}" in row ${firstRowOf(raw, at)}`;
  const markName = mark === "." ? "point" : "comma";
  const contrary = kinds.indexOf(mark === "." ? "," : ".");
  if (contrary >= 0) {
    reading.columnFault(
      name,
      "ambiguous-number",
      `Column "${name}" has ${cell(contrary)}, which is no number with a decimal ${markName}. Correct that cell, or set ${theOption("decimal")} or ${theOption("text")}.`,
    );
    return false;
  }
  const own = kinds.indexOf(mark);
  if (own >= 0 && mark !== file.usual) {
    reading.warn(
      "decimal-guessed",
      `Column "${name}" was read with a decimal ${markName}, unlike the rest of the file, because of ${cell(own)}. If it holds no numbers, name it in ${theOption("text")}.`,
    );
  }
  if (own >= 0 || raw.usesMark || file.certain) return true;
  const open = kinds.findIndex(
    (kind, at) => kind === "either" && !(file.pointByDefault && raw.textOf(at).includes(".")),
  );
  if (open < 0) return true;
  reading.columnFault(
    name,
    "ambiguous-number",
    `Column "${name}" has ${cell(open)}, which may have a decimal mark or a thousands separator. Give the decimal mark with ${theOption("decimal")}.`,
  );
  return false;
}
