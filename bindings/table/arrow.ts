// The cells of an Arrow column, from apache-arrow or flechette, with no import of either.
import { cached } from "../arrays.js";
import { DataError } from "../errors.js";
import type { Cell } from "./column.js";

/** The format's own numbers for its types. Both libraries use -1 for a dictionary. */
const TYPE = { dictionary: -1, int: 2, float: 3, decimal: 7, date: 8, time: 9, timestamp: 10, duration: 18 } as const;

const DAY = 86_400_000;

interface ArrowType {
  typeId: number;
  bitWidth?: number;
  precision?: number;
  scale?: number;
  unit?: number;
}

interface Batch {
  length: number;
  nullCount: number;
  values: ArrayLike<number | bigint> & ArrayBufferView;
  dictionary?: ArrowColumn;
  /** flechette's name and apache-arrow's. */
  isValid?(index: number): boolean;
  getValid?(index: number): boolean;
}

export interface ArrowColumn extends Iterable<unknown> {
  type: ArrowType;
  length: number;
  data: readonly Batch[];
}

export function isArrowColumn(column: unknown): column is ArrowColumn {
  const { type, data } = (column ?? {}) as Partial<ArrowColumn>;
  return typeof type?.typeId === "number" && Array.isArray(data);
}

/** Numbers come from the buffers, since what the libraries make of them depends on options, and may be unscaled. */
export function arrowCells(name: string, column: ArrowColumn): ArrayLike<Cell> {
  const { type, data, length } = column;
  const isPlain =
    (type.typeId === TYPE.float && type.precision !== 0) || (type.typeId === TYPE.int && type.bitWidth !== 64);
  const reader = isPlain ? plainReader : readerOf(name, type);
  if (!reader) return [...column] as Cell[];
  const cells: Float64Array | Cell[] = isPlain ? new Float64Array(length) : [];
  let row = 0;
  for (const batch of data) {
    if (batch.nullCount < batch.length && !(batch.values?.length >= batch.length))
      throw new DataError("bad-table", `Column "${name}" has fewer values than rows.`);
    const read = reader(batch);
    for (let at = 0; at < batch.length; at++) {
      const isValid = batch.nullCount === 0 || (batch.getValid?.(at) ?? batch.isValid?.(at));
      cells[row++] = isValid ? read(at) : Number.NaN;
    }
  }
  return cells;
}

type Reader = (batch: Batch) => (at: number) => Cell;

const plainReader: Reader = (batch) => (at) => batch.values[at];

function readerOf(name: string, { typeId, unit = 0, scale = 0, bitWidth = 128 }: ArrowType): Reader | undefined {
  switch (typeId) {
    case TYPE.int:
    case TYPE.time:
    case TYPE.duration:
      return plainReader;
    case TYPE.date:
      return (batch) => (at) => new Date(Number(batch.values[at]) * (unit === 0 ? DAY : 1));
    case TYPE.timestamp:
      return (batch) => (at) => timeCell(BigInt(batch.values[at]), 1000 ** unit);
    case TYPE.decimal:
      return ({ values }) => {
        const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
        const width = bitWidth / 8;
        return (at) => decimalCell(signedInteger(bytes.slice(at * width, (at + 1) * width).reverse()), scale);
      };
    case TYPE.dictionary: {
      // Batches mostly share one dictionary.
      const known = new Map<ArrowColumn, ArrayLike<Cell>>();
      return ({ values, dictionary }) => {
        const entries = dictionary ? cached(known, dictionary, () => arrowCells(name, dictionary)) : [];
        return (at) => entries[Number(values[at])];
      };
    }
    default:
      return undefined;
  }
}

/** A date, or milliseconds with their fraction where a date would round two times into one. */
export function timeCell(ticks: bigint, perSecond: number): Cell {
  const [scaled, divisor] = [ticks * 1000n, BigInt(perSecond)];
  const rest = Number(scaled % divisor);
  return rest === 0 ? new Date(Number(scaled / divisor)) : Number(scaled / divisor) + rest / perSecond;
}

/** The double nearest to it, as if read from text. Whole numbers stay whole, since they may be ids. */
export function decimalCell(unscaled: bigint, scale: number): Cell {
  return scale === 0 ? unscaled : Number(`${unscaled}e${-scale}`);
}

/** Two's complement, high byte first. */
export function signedInteger(bytes: Uint8Array): bigint {
  let value = 0n;
  for (const byte of bytes) value = (value << 8n) | BigInt(byte);
  return BigInt.asIntN(8 * bytes.length, value);
}
