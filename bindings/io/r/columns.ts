// A data frame's column, by its class.
import { type Column, readColumn } from "../../table/column.js";
import { asDeclared } from "../../table/text-column.js";
import type { ByteReader } from "../byte-reader.js";
import { dateColumn, labelledColumn, textColumn } from "../labelled.js";
import { classesOf, isNumbers, numbersOf, type RObject, textsOf } from "./objects.js";

const NA_INTEGER64 = -(2n ** 63n);
const DAY_MILLISECONDS = 86_400_000;

/** Nothing for lists, matrices of several columns, complex numbers and bytes. */
export function columnOf(name: string, vector: RObject, rows: number, file: ByteReader): Column | undefined {
  if (!("length" in vector)) return undefined;
  const attribute = (key: string): RObject | undefined => vector.attributes?.get(key);
  if (vector.length !== rows) {
    if (attribute("dim")) return undefined;
    throw file.damaged(`column "${name}" has ${vector.length} of its ${rows} rows`);
  }
  if (!isNumbers(vector)) {
    const { codes, texts } = vector.coded();
    return textColumn(codes, texts, textsOf(attribute("na_values")));
  }
  const classes = classesOf(vector);
  // An S4 class such as nanotime extends integer64 under a name of its own.
  if (vector.bits && [...classes, ...textsOf(attribute(".S3Class"))].includes("integer64"))
    return readColumn(name, integers64(vector.bits, rows));
  const numbers = vector.numbers();
  if (classes.includes("factor")) {
    const levels = textsOf(attribute("levels"), "<NA>");
    if (numbers.some((code) => code < 1 || code > levels.length))
      throw file.damaged(`factor "${name}" has a code with no level`);
    const codes = Int32Array.from(numbers, (code) => (code || 0) - 1);
    return asDeclared(textColumn(codes, levels));
  }
  // What haven keeps of SPSS's declared missing codes.
  const declared = numbersOf(attribute("na_values"));
  const [low, high] = numbersOf(attribute("na_range"));
  if (declared.length > 0 || low !== undefined) {
    for (let row = 0; row < rows; row++)
      if (declared.includes(numbers[row]) || (numbers[row] >= low && numbers[row] <= high)) numbers[row] = Number.NaN;
  }
  const unit = classes.includes("Date") ? DAY_MILLISECONDS : classes.includes("POSIXct") ? 1000 : undefined;
  if (unit) return dateColumn(name, numbers, unit);
  const labels = attribute("labels");
  const texts = textsOf(labels?.attributes?.get("names"));
  return labelledColumn(name, numbers, new Map(numbersOf(labels).map((value, at) => [value, texts[at]])), String);
}

function integers64(bits: DataView, rows: number): (bigint | null)[] {
  return Array.from({ length: rows }, (_, row) => {
    const value = bits.getBigInt64(8 * row);
    return value === NA_INTEGER64 ? null : value;
  });
}
