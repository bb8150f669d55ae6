// Checks the counts in an Arrow file's metadata. The library allocates by them unseen, so one wrong byte could end the process.
import { viewOf } from "../dictionary.js";
import { startsWith } from "../source.js";

/** The places of fields in the format's FlatBuffers tables. */
const FOOTER = { schema: 1, dictionaries: 2, batches: 3, metadata: 4 };
const MESSAGE = { kind: 1, header: 2, bodyLength: 3, metadata: 4 };
const SCHEMA = { endianness: 0, fields: 1, metadata: 2 };
const FIELD = { kind: 2, type: 3, children: 5, metadata: 6 };
const BATCH = { length: 0, nodes: 1, buffers: 2, variadicCounts: 4 };
const DICTIONARY_DATA = 1;
const UNION = { kind: 14, typeIds: 1 };
const KIND = { schema: 1, dictionary: 2, batch: 3 };
const BLOCK_BYTES = 24;

/** A message of a file, and where the footer lists it. */
export interface Block {
  entry: number;
  start: number;
  end: number;
}

export interface FileLayout {
  dictionaries: Block[];
  batches: Block[];
  /** Where the footer starts. */
  footer: number;
}

/** Throws a plain error that says what is wrong. A stream has no layout. */
export function verifyArrow(bytes: Uint8Array): FileLayout | undefined {
  const verifier = new Verifier(viewOf(bytes));
  if (!startsWith(bytes, "ARROW1")) {
    verifier.stream();
    return undefined;
  }
  if (!startsWith(bytes.subarray(Math.max(6, bytes.length - 6)), "ARROW1")) throw new Error("its end is missing");
  return verifier.file();
}

class Verifier {
  private readonly view: DataView;
  /** No file has more entries than bytes, even where lists share them. */
  private budget: number;

  constructor(view: DataView) {
    this.view = view;
    this.budget = view.byteLength;
  }

  stream(): void {
    for (let at = 0; at < this.view.byteLength; ) at = this.message(at);
  }

  file(): FileLayout {
    const end = this.view.byteLength - 10;
    const footer = this.follow(end - this.int(end));
    this.list(footer, FOOTER.metadata, 4);
    this.schema(this.child(footer, FOOTER.schema));
    const [dictionaries, batches] = [FOOTER.dictionaries, FOOTER.batches].map((slot) =>
      this.list(footer, slot, BLOCK_BYTES).map((entry) => {
        const start = this.count(entry);
        return { entry, start, end: this.message(start) };
      }),
    );
    return { dictionaries, batches, footer: end - this.int(end) };
  }

  /** Returns where the next one starts. */
  private message(from: number): number {
    const start = from + (this.int(from) === -1 ? 8 : 4);
    const length = this.int(start - 4);
    if (length === 0) return Number.POSITIVE_INFINITY;
    if (length < 0) throw new Error("a message has a negative length");
    const message = this.follow(start);
    const kind = this.byte(message, MESSAGE.kind);
    const header = this.child(message, MESSAGE.header);
    this.list(message, MESSAGE.metadata, 4);
    if (kind === KIND.schema) this.schema(header);
    else if (kind === KIND.batch) this.batch(header);
    else if (kind === KIND.dictionary) this.batch(this.child(header, DICTIONARY_DATA));
    return start + length + this.count(this.place(message, MESSAGE.bodyLength));
  }

  private schema(schema: number): void {
    if (this.byte(schema, SCHEMA.endianness) !== 0) throw new Error("it is big-endian");
    this.list(schema, SCHEMA.metadata, 4);
    const fields = this.list(schema, SCHEMA.fields, 4);
    for (let next = fields.pop(); next !== undefined; next = fields.pop()) {
      const field = this.follow(next);
      this.list(field, FIELD.metadata, 4);
      if (this.byte(field, FIELD.kind) === UNION.kind) this.list(this.child(field, FIELD.type), UNION.typeIds, 4);
      for (const child of this.list(field, FIELD.children, 4)) fields.push(child);
    }
  }

  private batch(batch: number): void {
    const buffers = this.list(batch, BATCH.buffers, 16).length;
    const [first] = this.list(batch, BATCH.nodes, 16);
    if (first !== undefined && this.count(first) !== this.count(this.place(batch, BATCH.length)))
      throw new Error("a batch and its first column differ in length");
    if (this.list(batch, BATCH.variadicCounts, 8).some((at) => this.count(at) > buffers))
      throw new Error("a column has more buffers than its batch");
  }

  /** Where each entry of a list stands. */
  private list(table: number, slot: number, width: number): number[] {
    if (this.place(table, slot) === 0) return [];
    const start = this.child(table, slot);
    const length = this.int(start);
    this.budget -= length;
    if (length < 0 || this.budget < 0 || start + 4 + length * width > this.view.byteLength)
      throw new Error("a list is longer than the file");
    return Array.from({ length }, (_, at) => start + 4 + at * width);
  }

  /** Where a table's field stands, or 0 if it is left out. */
  private place(table: number, slot: number): number {
    const layout = table - this.int(table);
    const entry = 4 + 2 * slot;
    const offset = entry < this.view.getInt16(layout, true) ? this.view.getInt16(layout + entry, true) : 0;
    return offset === 0 ? 0 : table + offset;
  }

  private child(table: number, slot: number): number {
    const at = this.place(table, slot);
    if (at === 0) throw new Error("a part of its metadata is missing");
    return this.follow(at);
  }

  private byte(table: number, slot: number): number {
    const at = this.place(table, slot);
    return at === 0 ? 0 : this.view.getUint8(at);
  }

  private count(at: number): number {
    return at === 0 ? 0 : Number(this.view.getBigUint64(at, true));
  }

  private follow(at: number): number {
    return at + this.int(at);
  }

  private int(at: number): number {
    return this.view.getInt32(at, true);
  }
}
