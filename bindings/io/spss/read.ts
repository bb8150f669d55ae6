// SPSS's .sav and .zsav.
import { total } from "../../arrays.js";
import type { Column } from "../../table/column.js";
import { ByteReader } from "../byte-reader.js";
import { LabelDecoder } from "../decode-text.js";
import { ByteDictionary, viewOf } from "../dictionary.js";
import { dateColumn, labelledColumn, textColumn, variableLabels } from "../labelled.js";
import { withOverrides } from "../overrides.js";
import type { Contents, Reading } from "../reading.js";
import type { Input } from "../source.js";
import { Cases, countCases, inflateBlocks, SYSTEM_MISSING } from "./cases.js";
import { readRecords, SLOT_BYTES } from "./records.js";
import { encodingOf, joinVariables, trimmed, type Variable } from "./variables.js";

/** DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS count seconds from 14 October 1582. */
const DATE_FORMATS = new Set([20, 22, 23, 24, 28, 29, 30, 38, 39, 41]);
const SECONDS_BEFORE_1970 = 12_219_379_200;

interface ColumnBuilder {
  take(row: number): void;
  finish(): Column;
}

export async function readSpss(input: Input, reading: Reading): Promise<Contents> {
  const file = await ByteReader.open(input, "SPSS", reading);
  const records = readRecords(file);
  const declared = encodingOf(records, file);
  const decoder = new LabelDecoder(reading, reading.options.encoding ?? declared);
  const all = joinVariables(records, file, decoder);
  const names = all.map(({ name }) => name);
  const variables = reading.choose(names).map(({ index }) => all[index]);
  const data = records.compression === "zlib" ? await inflateBlocks(file) : file;
  const rows = countCases(data, records);
  reading.requireCells(rows, variables.length);

  const cases = new Cases(data, records);
  const builders = variables.map((variable) =>
    variable.record.width === 0
      ? numberBuilder(variable, rows, cases, decoder, file.littleEndian)
      : textBuilder(variable, rows, cases, decoder),
  );
  for (let row = 0; row < rows; row++) {
    if (!cases.advance()) throw file.damaged(`it has ${row} of its ${rows} cases`);
    for (const builder of builders) builder.take(row);
  }
  if (records.rows >= 0 && cases.advance()) throw file.damaged(`it has more than the ${rows} cases that it declares`);

  const weight = all.find(({ record }) => record === records.weight);
  if (weight) {
    const message = `SPSS weights this file by "${weight.name}". A fit is weighted only if you name its weights.`;
    reading.warn("file-weights", message);
  }
  const table = new Map(
    variables.map(({ name }, at) => [name, withOverrides(name, builders[at].finish(), reading.options)]),
  );
  const dialect = { encoding: decoder.encoding };
  return { table, rows, names, labels: variableLabels(variables), dialect };
}

function numberBuilder(
  { name, record, missing }: Variable,
  rows: number,
  { view }: Cases,
  decoder: LabelDecoder,
  littleEndian: boolean,
): ColumnBuilder {
  const numbers = new Float64Array(rows);
  const offset = record.slot * SLOT_BYTES;
  const codes = record.missing.map((slot) => viewOf(slot).getFloat64(0, littleEndian));
  const [low, high] = record.hasRange ? codes.splice(0, 2) : [Number.NaN, Number.NaN];
  // ReadStat writes an open end of a range as NaN.
  const inRange = (value: number): boolean => record.hasRange && !(value < low || value > high);
  return {
    take(row) {
      const value = view.getFloat64(offset, littleEndian);
      const isMissing = value === SYSTEM_MISSING || (missing.length > 0 && (codes.includes(value) || inRange(value)));
      numbers[row] = isMissing ? Number.NaN : value;
    },
    finish() {
      if (DATE_FORMATS.has(record.printFormat)) return dateColumn(name, numbers, 1000, SECONDS_BEFORE_1970);
      return labelledColumn(name, numbers, record.valueLabels, (label) => decoder.decode(trimmed(label)));
    },
  };
}

function textBuilder(
  { segments, missing }: Variable,
  rows: number,
  cases: Cases,
  decoder: LabelDecoder,
): ColumnBuilder {
  const parts = segments.map(({ slot, width }) => cases.bytes.subarray(slot * SLOT_BYTES, slot * SLOT_BYTES + width));
  const text = new Uint8Array(total(parts.map(({ length }) => length)));
  // A stride of 0 gives every row the same bounds.
  const field = { view: viewOf(text), bounds: Int32Array.of(0, text.length + 1), stride: 0, rows };
  const dictionary = new ByteDictionary();
  const codes = new Int32Array(rows);
  return {
    take(row) {
      let at = 0;
      for (const part of parts) {
        text.set(part, at);
        at += part.length;
      }
      field.bounds[1] = trimmed(text).length + 1;
      dictionary.encode(field, 0, row, row + 1, codes);
    },
    finish() {
      const decode = (bytes: Uint8Array): string => decoder.decode(trimmed(bytes));
      const declared = missing.map(decode);
      return textColumn(codes, dictionary.entries().map(decode), declared);
    },
  };
}
