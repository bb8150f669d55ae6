// Joins the variable records with the extension records that add long names, long strings and the encoding.
import type { ByteReader } from "../byte-reader.js";
import { declaredEncoding } from "../code-pages.js";
import type { LabelDecoder } from "../decode-text.js";
import type { Records, VariableRecord } from "./records.js";

export interface Variable {
  name: string;
  label: string;
  record: VariableRecord;
  /** The records that hold it: one, except for a string of over 255 bytes. */
  segments: VariableRecord[];
  missing: Uint8Array[];
}

const EXTENSION = { machine: 3, longNames: 13, longWidths: 14, encoding: 20, longMissing: 22 } as const;
const IEEE_754 = 1;
/** A long string has a segment for every 252 bytes of its width, although each holds 255. */
const SEGMENT_WIDTH = 252;
const SPACE = 32;

/** Text is padded with spaces, and by some writers with zeros. */
export function trimmed(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (end > 0 && (bytes[end - 1] === SPACE || bytes[end - 1] === 0)) end--;
  return bytes.subarray(0, end);
}

/** By name, or in older files by Windows code page. */
export function encodingOf({ extensions }: Records, file: ByteReader): string | undefined {
  const machine = file.over(extensions.get(EXTENSION.machine) ?? new Uint8Array(0));
  const [, , , , floats, , , page] = machine.left === 32 ? Array.from({ length: 8 }, () => machine.int32()) : [];
  if (floats !== undefined && floats !== IEEE_754) throw file.damaged("its numbers are not IEEE 754 doubles");
  const name = extensions.get(EXTENSION.encoding);
  return declaredEncoding(name ? keyOf(name) : `cp${page}`);
}

export function joinVariables({ variables, extensions }: Records, file: ByteReader, decoder: LabelDecoder): Variable[] {
  const longNames = pairs(extensions.get(EXTENSION.longNames));
  const longWidths = pairs(extensions.get(EXTENSION.longWidths));
  const longMissing = longStringMissing(file.over(extensions.get(EXTENSION.longMissing) ?? new Uint8Array(0)));
  const joined: Variable[] = [];
  for (let at = 0; at < variables.length; ) {
    const record = variables[at];
    const longWidth = longWidths.get(keyOf(record.name));
    const count = longWidth ? Math.ceil(Number(keyOf(longWidth)) / SEGMENT_WIDTH) : 1;
    const segments = variables.slice(at, at + count);
    if (!(count >= 1 && segments.length === count) || (longWidth && segments.some(({ width }) => width === 0)))
      throw file.damaged("a long string lacks some of its parts");
    const name = longNames.get(keyOf(record.name)) ?? record.name;
    joined.push({
      name: decoder.decode(trimmed(name)),
      label: decoder.decode(trimmed(record.label)),
      record,
      segments,
      missing: longMissing.get(keyOf(name)) ?? longMissing.get(keyOf(record.name)) ?? record.missing,
    });
    at += count;
  }
  return joined;
}

/** Names are matched as bytes, since a short name may end in the middle of a character. */
function keyOf(bytes: Uint8Array): string {
  return Array.from(trimmed(bytes), (byte) => String.fromCharCode(byte)).join("");
}

/** NAME=value, apart by tabs. */
function pairs(bytes: Uint8Array = new Uint8Array(0)): Map<string, Uint8Array> {
  const found = [...keyOf(bytes).matchAll(/(?:^|\t)([^\t=]+)=([^\t]*)/g)];
  return new Map(found.map(([, name, value]) => [name, Uint8Array.from(value, (byte) => byte.charCodeAt(0))]));
}

/** For each string of over 8 bytes: its name, a count, one length, and the codes. */
function longStringMissing(record: ByteReader): Map<string, Uint8Array[]> {
  const missing = new Map<string, Uint8Array[]>();
  while (record.left > 0) {
    const name = keyOf(record.bytes(record.int32()));
    const [count] = record.bytes(1);
    const length = record.int32();
    const codes = Array.from({ length: count }, (_, at) => {
      // Older versions of PSPP repeat the length.
      if (at > 0 && record.left >= 4 && record.view.getInt32(record.position, record.littleEndian) === length)
        record.skip(4);
      return record.bytes(length);
    });
    missing.set(name, codes);
  }
  return missing;
}
