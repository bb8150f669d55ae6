// Everything before the rows of a .dta file. Formats 110 to 115 are fixed fields; 117 to 119 wrap them in tags.
import { requireColumns } from "../../limits.js";
import type { LabelDecoder } from "../decode-text.js";
import { withHaven } from "../detect.js";
import { type Cursor, unsignedAt, untilZero } from "./cursor.js";

export type StorageType = "byte" | "int" | "long" | "float" | "double" | "str" | "strL";

export interface Variable {
  name: string;
  type: StorageType;
  /** Its bytes within a row. */
  offset: number;
  width: number;
  /** The name of its set of value labels, or nothing. */
  labelSet: string;
  /** Its display format, such as %td for a date. */
  display: string;
  /** Not yet decoded, so that only a chosen variable can give a warning. */
  label: Uint8Array;
  /** Numbers from here up are missing. */
  firstMissing: number;
}

export interface StataHeader {
  format: number;
  rows: number;
  rowBytes: number;
  variables: Variable[];
}

type Storage = readonly [type: StorageType, width: number];

const NUMERIC: readonly Storage[] = [
  ["byte", 1],
  ["int", 2],
  ["long", 4],
  ["float", 4],
  ["double", 8],
];

/** The missing values `.` and `.a` to `.z` lie at the top of each type's range, from here up. */
const FIRST_MISSING: Partial<Record<StorageType, number>> = {
  byte: 101,
  int: 32_741,
  long: 2_147_483_621,
  float: 2 ** 127,
  double: 2 ** 1023,
};

/** Before format 113 there is only `.`, so whole numbers reach 26 higher. */
function firstMissing(type: StorageType, format: number): number {
  return (FIRST_MISSING[type] ?? Number.NaN) + (format < 113 && ["byte", "int", "long"].includes(type) ? 26 : 0);
}

export const isTagged = (format: number): boolean => format >= 117;
export const nameBytes = (format: number): number => (format >= 118 ? 129 : 33);

/** Leaves the cursor at the first row. */
export async function readHeader(cursor: Cursor, decoder: LabelDecoder): Promise<StataHeader> {
  const opening = (await cursor.accept("<stata_dta>")) ? taggedOpening : fixedOpening;
  const { format, count, rows } = await opening(cursor);
  requireColumns(count, "The file");
  const tagged = isTagged(format);
  const section = async (tag: string, width: number, length = count): Promise<Uint8Array[]> => {
    if (tagged) await cursor.expect(`<${tag}>`);
    const fields = await cursor.fields(length, width);
    if (tagged) await cursor.expect(`</${tag}>`);
    return fields;
  };
  const types = await section("variable_types", tagged ? 2 : 1);
  const names = await section("varnames", nameBytes(format));
  await section("sortlist", format === 119 ? 4 : 2, count + 1);
  const displays = await section("formats", format >= 118 ? 57 : format <= 113 ? 12 : 49);
  const labelSets = await section("value_label_names", nameBytes(format));
  const labels = await section("variable_labels", format >= 118 ? 321 : 81);
  await (tagged ? skipCharacteristics : skipExpansionFields)(cursor);
  let rowBytes = 0;
  const variables = types.map((bytes, at): Variable => {
    const code = unsignedAt(bytes, 0, bytes.length, cursor.littleEndian);
    const storage = storageOf(code, format);
    if (!storage) throw cursor.damaged(`variable ${at + 1} has the unknown type ${code}`);
    const [type, width] = storage;
    rowBytes += width;
    const [name, labelSet, display] = [names[at], labelSets[at], displays[at]].map((field) =>
      decoder.decode(untilZero(field)),
    );
    const label = untilZero(labels[at]);
    return {
      name,
      type,
      offset: rowBytes - width,
      width,
      labelSet,
      display,
      label,
      firstMissing: firstMissing(type, format),
    };
  });
  cursor.require(rows * rowBytes);
  return { format, rows: count === 0 ? 0 : rows, rowBytes, variables };
}

function storageOf(code: number, format: number): Storage | undefined {
  // Format 110 names a number's type by its initial, and adds 127 to a string's width.
  if (format === 110) return code > 127 ? ["str", code - 127] : NUMERIC["bilfd".indexOf(String.fromCharCode(code))];
  const tagged = isTagged(format);
  if (code >= 1 && code <= (tagged ? 2045 : 244)) return ["str", code];
  if (code === 32768) return ["strL", 8];
  return NUMERIC[tagged ? 65530 - code : code - 251];
}

interface Opening {
  format: number;
  count: number;
  rows: number;
}

function requireFormat(cursor: Cursor, format: number, least: number, most: number): void {
  if (format >= least && format <= most) return;
  if (!(format >= 102 && format < 200)) throw cursor.damaged("it names no format");
  const remedy =
    format < least ? withHaven("read_dta") : "In Stata, drop any alias variables and run: saveold FILE, version(14)";
  throw cursor.reading.error(
    `it has Stata's format ${format}, and formats 110 to 119 are read. ${remedy}`,
    "unsupported-format",
  );
}

async function fixedOpening(cursor: Cursor): Promise<Opening> {
  const [format, order] = await cursor.bytes(4);
  requireFormat(cursor, format, 110, 116);
  if (order !== 1 && order !== 2) throw cursor.damaged("it names no byte order");
  cursor.littleEndian = order === 2;
  const count = await cursor.unsigned(2);
  const rows = await cursor.unsigned(4);
  // The data's label and the time it was saved.
  cursor.skip(81 + 18);
  return { format, count, rows };
}

async function taggedOpening(cursor: Cursor): Promise<Opening> {
  await cursor.expect("<header><release>");
  const format = Number(String.fromCharCode(...(await cursor.bytes(3))));
  requireFormat(cursor, format, 117, 119);
  await cursor.expect("</release><byteorder>");
  cursor.littleEndian = await cursor.accept("LSF");
  if (!cursor.littleEndian) await cursor.expect("MSF");
  await cursor.expect("</byteorder><K>");
  const count = await cursor.unsigned(format === 119 ? 4 : 2);
  await cursor.expect("</K><N>");
  const rows = await cursor.unsigned(format === 117 ? 4 : 8);
  await cursor.expect("</N><label>");
  cursor.skip(await cursor.unsigned(format === 117 ? 1 : 2));
  await cursor.expect("</label><timestamp>");
  cursor.skip(await cursor.unsigned(1));
  await cursor.expect("</timestamp></header><map>");
  // Some writers get the map's offsets wrong, and reading in order needs none.
  cursor.skip(14 * 8);
  await cursor.expect("</map>");
  return { format, count, rows };
}

async function skipCharacteristics(cursor: Cursor): Promise<void> {
  await cursor.expect("<characteristics>");
  while (await cursor.accept("<ch>")) {
    cursor.skip(await cursor.unsigned(4));
    await cursor.expect("</ch>");
  }
  await cursor.expect("</characteristics><data>");
}

async function skipExpansionFields(cursor: Cursor): Promise<void> {
  for (let kind = 1; kind !== 0; ) {
    kind = await cursor.unsigned(1);
    cursor.skip(await cursor.unsigned(4));
  }
}
