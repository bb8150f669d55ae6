// The records before the cases of a .sav file, after "System File Format" in the PSPP Developers Guide.
import { requireColumns } from "../../limits.js";
import type { ByteReader } from "../byte-reader.js";
import { startsWith } from "../source.js";

/** A case is a run of slots of this many bytes. */
export const SLOT_BYTES = 8;

export interface VariableRecord {
  name: Uint8Array;
  label: Uint8Array;
  /** 0 for a number. */
  width: number;
  /** Its first slot within a case. */
  slot: number;
  printFormat: number;
  /** One slot each. With `hasRange`, the first two are the ends of a range. */
  missing: Uint8Array[];
  hasRange: boolean;
  valueLabels: Map<number, Uint8Array>;
}

export interface Records {
  compression: "none" | "bytecode" | "zlib";
  /** Negative if the writer did not know it. */
  rows: number;
  /** What bytecode adds to small whole numbers. */
  bias: number;
  slots: number;
  variables: VariableRecord[];
  weight?: VariableRecord;
  /** By subtype. */
  extensions: Map<number, Uint8Array>;
}

const RECORD = { variable: 2, valueLabels: 3, labelledVariables: 4, document: 6, extension: 7, end: 999 } as const;
const CONTINUATION = -1;
const COMPRESSIONS = ["none", "bytecode", "zlib"] as const;

/** Leaves the reader at the first case. */
export function readRecords(file: ByteReader): Records {
  if (!startsWith(file.bytes(64), "$FL")) throw file.damaged("it does not start as one");
  // The layout code is 2 or 3, which shows the byte order. Some writers get the count of slots after it wrong.
  file.littleEndian = file.bytes(8)[0] !== 0;
  const compression = COMPRESSIONS[file.int32()];
  if (!compression) throw file.damaged("it names an unknown compression");
  const [weightSlot, rows, bias] = [file.int32() - 1, file.int32(), file.float64()];
  // The date, the time and the file's label.
  file.skip(84);
  const bySlot = new Map<number, VariableRecord>();
  const extensions = new Map<number, Uint8Array>();
  let slots = 0;
  let slotsNeeded = 0;
  for (let type = file.int32(); type !== RECORD.end; type = file.int32()) {
    if (type === RECORD.variable) {
      const variable = readVariable(file, slots++);
      if ((variable.width === CONTINUATION) !== variable.slot < slotsNeeded)
        throw file.damaged("a text variable does not fill its width");
      if (variable.width === CONTINUATION) continue;
      slotsNeeded += Math.max(1, Math.ceil(variable.width / SLOT_BYTES));
      requireColumns(bySlot.set(variable.slot, variable).size, "The file");
    } else if (type === RECORD.valueLabels) readValueLabels(file, bySlot);
    else if (type === RECORD.document) file.skip(80 * file.int32());
    else if (type === RECORD.extension) extensions.set(file.int32(), file.bytes(file.uint32() * file.uint32()));
    else throw file.damaged(`a record has the unknown type ${type}`);
  }
  file.skip(4);
  if (slots === 0 || slots !== slotsNeeded) throw file.damaged("its variables do not fill a case");
  return {
    compression,
    rows,
    bias,
    slots,
    variables: [...bySlot.values()],
    weight: bySlot.get(weightSlot),
    extensions,
  };
}

function readVariable(file: ByteReader, slot: number): VariableRecord {
  const [width, hasLabel, missingCount, print] = [file.int32(), file.int32(), file.int32(), file.int32()];
  if (width < CONTINUATION || width > 255 || Math.abs(missingCount) > 3 || missingCount === -1)
    throw file.damaged(`variable record ${slot + 1} has a bad width or count of missing codes`);
  file.skip(4);
  const name = file.bytes(8);
  const label = file.bytes(hasLabel ? file.int32() : 0);
  file.skip(-label.length & 3);
  const missing = Array.from({ length: Math.abs(missingCount) }, () => file.bytes(SLOT_BYTES));
  const printFormat = (print >> 16) & 0xff;
  return { name, label, width, slot, printFormat, missing, hasRange: missingCount < 0, valueLabels: new Map() };
}

/** The labels, and then a record of the variables that have them. */
function readValueLabels(file: ByteReader, bySlot: ReadonlyMap<number, VariableRecord>): void {
  const labels = new Map<number, Uint8Array>();
  for (let left = file.int32(); left > 0; left--) {
    const value = file.float64();
    const [length] = file.bytes(1);
    labels.set(value, file.bytes(length));
    file.skip(-(length + 1) & 7);
  }
  if (file.int32() !== RECORD.labelledVariables) throw file.damaged("a set of value labels names no variables");
  for (let left = file.int32(); left > 0; left--) {
    const variable = bySlot.get(file.int32() - 1);
    if (!variable) throw file.damaged("a set of value labels names an unknown variable");
    variable.valueLabels = labels;
  }
}
