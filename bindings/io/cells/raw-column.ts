import { cached } from "../../arrays.js";
import { grouped } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import type { Factor } from "../../table/column.js";
import { tooMuchText } from "../dictionary.js";

/** A column of a text file or a sheet, before it is known what its cells mean. */
export interface RawColumn {
  /** Each distinct cell: a number if it plainly is one, or else its text. */
  cells: (string | number)[];
  /** Indices into `cells`: one for each row, or with `numbers`, one for each NaN there. */
  codes: Int32Array;
  numbers?: Float64Array;
  /** How a cell is written in the file. */
  textOf(cell: number): string;
  /** How one of `numbers` is, but with a decimal point. */
  spell(value: number): string;
  /** Whether any of the numbers was read with the file's decimal mark. */
  usesMark: boolean;
  /** Whether a cell was quoted, in a file where that marks text. */
  isQuoted(cell: number): boolean;
}

/** The row, counted from 1, where a cell first stands. */
export function firstRowOf({ codes, numbers }: RawColumn, cell: number): number {
  let earlier = codes.indexOf(cell);
  return 1 + (numbers ? numbers.findIndex((value) => Number.isNaN(value) && earlier-- === 0) : earlier);
}

/** Given each cell's value. Writes over `numbers`. */
export function toNumbers({ codes, numbers }: RawColumn, values: Float64Array): Float64Array {
  if (!numbers) {
    const all = new Float64Array(codes.length);
    for (let row = 0; row < codes.length; row++) all[row] = values[codes[row]];
    return all;
  }
  for (let row = 0, next = 0; next < codes.length; row++)
    if (Number.isNaN(numbers[row])) numbers[row] = values[codes[next++]];
  return numbers;
}

/** Given each cell's label, or nothing if it is missing. Cells with one label become one level. Writes over `codes`. */
export function toFactor(raw: RawColumn, labels: readonly (string | undefined)[]): Factor {
  const { codes, numbers } = raw;
  const levels: string[] = [];
  const known = new Map<string, number>();
  const levelOf = (label: string): number =>
    cached(known, label, () => {
      if (levels.length === LIMITS.levels) throw tooMuchText(`${grouped(LIMITS.levels)} different texts`);
      return levels.push(label) - 1;
    });
  const recoded = Int32Array.from(labels, (label) => (label === undefined ? -1 : levelOf(label)));
  for (let at = 0; at < codes.length; at++) codes[at] = recoded[codes[at]];
  if (!numbers) return { codes, levels };
  let next = 0;
  return {
    codes: Int32Array.from(numbers, (value) => (Number.isNaN(value) ? codes[next++] : levelOf(raw.spell(value)))),
    levels,
  };
}
