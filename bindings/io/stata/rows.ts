import { ByteDictionary, viewOf } from "../dictionary.js";
import { CHUNK_BYTES } from "../source.js";
import type { Cursor } from "./cursor.js";
import type { StataHeader, Variable } from "./header.js";

/** Text, or for long strings the references to it. */
export interface Coded {
  codes: Int32Array;
  dictionary: ByteDictionary;
}

/** Reads the rows a block at a time, keeping only these variables. */
export async function readRows(
  cursor: Cursor,
  { rows, rowBytes }: StataHeader,
  variables: readonly Variable[],
): Promise<(Float64Array | Coded)[]> {
  const columns = variables.map(({ type }) =>
    type === "str" || type === "strL"
      ? { codes: new Int32Array(rows), dictionary: new ByteDictionary() }
      : new Float64Array(rows),
  );
  const step = Math.ceil((4 * CHUNK_BYTES) / rowBytes);
  for (let first = 0; first < rows; first += step) {
    const end = Math.min(rows, first + step);
    const block = await cursor.bytes((end - first) * rowBytes);
    const view = viewOf(block);
    columns.forEach((column, at) => {
      if ("codes" in column)
        readTexts(block, rowBytes, variables[at], column.dictionary, column.codes.subarray(first, end));
      else readNumbers(view, rowBytes, variables[at], cursor.littleEndian, column.subarray(first, end));
    });
  }
  return columns;
}

function readNumbers(
  view: DataView,
  rowBytes: number,
  { type, offset, firstMissing }: Variable,
  little: boolean,
  into: Float64Array,
): void {
  for (let row = 0, at = offset; row < into.length; row++, at += rowBytes) {
    let value: number;
    if (type === "double") value = view.getFloat64(at, little);
    else if (type === "float") value = view.getFloat32(at, little);
    else if (type === "long") value = view.getInt32(at, little);
    else value = type === "int" ? view.getInt16(at, little) : view.getInt8(at);
    into[row] = value < firstMissing ? value : Number.NaN;
  }
}

function readTexts(
  block: Uint8Array,
  rowBytes: number,
  { type, offset, width }: Variable,
  dictionary: ByteDictionary,
  into: Int32Array,
): void {
  const bounds = new Int32Array(2 * into.length);
  for (let row = 0, start = offset; row < into.length; row++, start += rowBytes) {
    let end = type === "strL" ? start + width : start;
    while (end < start + width && block[end] !== 0) end++;
    bounds[2 * row] = start;
    bounds[2 * row + 1] = end + 1;
  }
  dictionary.encode({ view: viewOf(block), bounds, stride: 2, rows: into.length }, 0, 0, into.length, into);
}
