// The script that the R package runs. Its V8 has the language and WebAssembly, and nothing of Node or a browser.
// Each function takes bytes and returns JSON: its value, or an error.
import { fitTable } from "../api/table.js";
import { memoryHeld, releaseMemory, withArena } from "../engine/default-engine.js";
import { ByteReader } from "../io/byte-reader.js";
import { columnOf } from "../io/r/columns.js";
import { classesOf } from "../io/r/objects.js";
import { Unserializer } from "../io/r/unserialize.js";
import { Reading } from "../io/reading.js";
import { ownBuffer } from "../io/source.js";
import { type Column, isFactor } from "../table/column.js";
import { packError } from "../threads/port.js";
import { answerOf } from "./answer.js";
import { Call } from "./call.js";

/** An engine that has grown past this is not kept for the next call. */
const MOST_KEPT_BYTES = 2 ** 28;
/** The mark of the format and three version numbers, before the object. */
const HEADER_BYTES = 14;

let call: Call | undefined;

/** Gives the positions of the columns to send, from 1. */
export const begin = (request: Uint8Array): string =>
  reply(() => {
    call = new Call(JSON.parse(decode(request)));
    return call.wanted.map((position) => position + 1);
  });

/** A column of plain doubles, as it lies in memory. */
export const receiveNumbers = (position: number, bytes: Uint8Array): string =>
  reply(() => call?.receive(position - 1, () => new Float64Array(ownBuffer(bytes))));

/** Any other column, from R's `serialize(version = 2)`. It is read as it would be from an .rds file. */
export const receiveSerialized = (position: number, bytes: Uint8Array, rows: number): string =>
  reply(() => call?.receive(position - 1, (name) => unserialize(name, bytes, rows)));

export const finish = (): string =>
  reply(() => {
    const { table, model } = call as Call;
    call = undefined;
    try {
      return answerOf(withArena((arena) => fitTable(arena, table, model)));
    } finally {
      if (memoryHeld() > MOST_KEPT_BYTES) releaseMemory();
    }
  });

function unserialize(name: string, bytes: Uint8Array, rows: number): Column | undefined {
  const file = new ByteReader(bytes.subarray(HEADER_BYTES), "R data", new Reading({}, "the data frame"));
  const utf8 = { decode };
  const vector = new Unserializer(file, { native: utf8, utf8, latin1: utf8 }).item();
  const column = columnOf(name, vector, rows, file);
  return isFactor(column) && classesOf(vector).includes("factor") ? { ...column, categorical: true } : column;
}

/** UTF-8 without TextDecoder. The package converts all text to it, but for attributes that are only passed over. */
function decode(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += String.fromCharCode(byte);
  if (bytes.every((byte) => byte < 128)) return text;
  try {
    return decodeURIComponent(escape(text));
  } catch {
    return text;
  }
}

function reply(work: () => unknown): string {
  try {
    return JSON.stringify({ value: work() });
  } catch (error) {
    call = undefined;
    return JSON.stringify({ error: packError(error) });
  }
}
