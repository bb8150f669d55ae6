import { counted } from "../../errors.js";
import { LIMITS } from "../../limits.js";
import { warnOfTotal } from "../cells/header.js";
import { enlarged, viewOf } from "../dictionary.js";
import { theOption } from "../options.js";
import type { Reading } from "../reading.js";
import type { Chunks } from "../source.js";
import type { ColumnBuilder } from "./column-builder.js";
import { type Layout, unclosedQuote } from "./layout.js";
import { NoteFinder } from "./notes.js";
import { Chunk } from "./plain-number.js";
import { Scanner, unquote } from "./scanner.js";

/** Rows are split a batch at a time, and then each column takes its fields, so that every hot loop is a small one. */
const BATCH_FIELDS = 30_000;
const LEAST_BATCH_ROWS = 32;
const FORECAST_MARGIN = 1.15;
/** Notes end the file, so only rows this near the end of what is held can open them. */
const NOTE_BYTES = 2 ** 16;

/** Hands the chosen fields of each row to their columns, and checks the shape of the row. */
export class RowReader {
  count = 0;
  private readonly layout: Layout;
  private readonly reading: Reading;
  private readonly fields: Int32Array;
  private readonly builders: readonly ColumnBuilder[];
  private readonly scanner: Scanner;
  private readonly notes: NoteFinder;
  /** The line that follows the last row that was read. */
  private lineBelow: number;
  private lastFirstCell: Uint8Array = new Uint8Array(0);
  private lastLine = 0;
  private unread = 0;
  private readonly codes = new Int32Array(BATCH_FIELDS / 2);
  private readonly numbers = new Float64Array(BATCH_FIELDS / 2);

  constructor(layout: Layout, fields: readonly number[], builders: readonly ColumnBuilder[], reading: Reading) {
    this.layout = layout;
    this.reading = reading;
    this.fields = Int32Array.from(fields);
    this.builders = builders;
    this.scanner = new Scanner(layout.delimiter, reading.options.quotes ?? true);
    this.scanner.position = layout.position;
    this.scanner.nextLine = layout.line;
    this.lineBelow = layout.line;
    this.notes = new NoteFinder(layout, reading);
  }

  /** `size` is that of the whole text, if it is known. */
  async readAll(chunks: Chunks, size = 0): Promise<void> {
    const { scanner, reading } = this;
    // One buffer serves throughout, since fresh memory is slow to touch.
    let buffer = new Uint8Array(0);
    let held = 0;
    let enough = scanner.position;
    this.unread = size;
    for await (const chunk of chunks) {
      if (held + chunk.length > buffer.length) buffer = enlarged(buffer.subarray(0, held), 2 * (held + chunk.length));
      buffer.set(chunk, held);
      held += chunk.length;
      if (held < enough) continue;
      const used = this.read(buffer.subarray(0, held), false);
      buffer.copyWithin(0, used, held);
      held -= used;
      requireRowBytes(`the row on line ${scanner.nextLine} has`, held, reading);
      // A row that spans many chunks is scanned again only when it has doubled.
      enough = 2 * held;
    }
    this.read(buffer.subarray(0, held), true);
    warnOfTotal(unquote(new TextDecoder().decode(this.lastFirstCell), true), this.lastLine, reading);
  }

  /** Returns the number of bytes used. The rest start a row that is not yet whole. */
  private read(bytes: Uint8Array, isLast: boolean): number {
    const { scanner, fields, builders } = this;
    const stride = this.layout.width + 1;
    const most = Math.max(LEAST_BATCH_ROWS, Math.floor(BATCH_FIELDS / stride));
    const [chunk, view] = [new Chunk(bytes), viewOf(bytes)];
    for (let rows = most; rows === most; ) {
      rows = this.scanRows(bytes, isLast, stride, most);
      if (rows === 0) break;
      const { bounds } = scanner;
      const ahead = (rows * Math.max(0, this.unread - scanner.position)) / (scanner.position - bounds[0]);
      const forecast = Math.ceil(Math.min(this.count + rows + FORECAST_MARGIN * ahead, LIMITS.cells / fields.length));
      const batch = {
        chunk,
        view,
        bounds,
        stride,
        rows,
        forecast,
        codes: this.codes.subarray(0, rows),
        numbers: this.numbers.subarray(0, rows),
      };
      for (let at = 0; at < fields.length; at++) builders[at].add(batch, fields[at]);
      this.lastFirstCell = bytes.slice(bounds[(rows - 1) * stride], bounds[(rows - 1) * stride + 1] - 1);
      this.count += rows;
    }
    this.reading.requireCells(this.count, builders.length);
    const used = Math.min(scanner.position, bytes.length);
    this.unread -= used;
    scanner.position = 0;
    return used;
  }

  /** Leaves the bounds of up to `most` rows in the scanner, `stride` apart. */
  private scanRows(bytes: Uint8Array, isLast: boolean, stride: number, most: number): number {
    const { scanner } = this;
    const width = stride - 1;
    const notesFrom = bytes.length - NOTE_BYTES;
    let rows = 0;
    for (scanner.base = 0; rows < most && scanner.next(bytes, isLast); ) {
      if (scanner.unclosed) throw unclosedQuote(scanner.line, this.reading);
      if (scanner.isEmptyFrom(bytes, 0)) continue;
      if (scanner.position > notesFrom && this.stopsAtNotes(bytes, isLast)) break;
      if (scanner.count !== width && (scanner.count < width || !scanner.isEmptyFrom(bytes, width)))
        throw this.ragged(bytes);
      this.lastLine = scanner.line;
      this.lineBelow = scanner.nextLine;
      scanner.base = ++rows * stride;
    }
    return rows;
  }

  /** If it is too soon to tell, the row is left to be scanned again with more bytes. */
  private stopsAtNotes(bytes: Uint8Array, isLast: boolean): boolean {
    const { scanner } = this;
    if (scanner.count >= this.layout.width && !scanner.isEmptyFrom(bytes, 1)) return false;
    if (this.notes.judge(scanner, bytes, isLast, scanner.line > this.lineBelow) === "data") return false;
    scanner.position = scanner.bounds[scanner.base];
    scanner.nextLine = scanner.line;
    return true;
  }

  private ragged(bytes: Uint8Array): Error {
    const { line, count, base } = this.scanner;
    const bounds = this.scanner.bounds.subarray(base);
    const { width, headerLine, delimiter } = this.layout;
    const start = new TextDecoder().decode(bytes.subarray(bounds[0], Math.min(bounds[0] + 40, bounds[count] - 1)));
    const remedy = count > width ? "Put quotes round a value that holds the delimiter" : "Complete or delete that line";
    return this.reading.error(
      `line ${line} ("${start}") has ${counted(count, "field")}, but the header on line ${headerLine} has ${width}. ${remedy}. If that is not the header, set ${theOption("skip")}; if ${JSON.stringify(delimiter)} is not the delimiter, ${theOption("delimiter")}.`,
    );
  }
}

export function requireRowBytes(what: string, bytes: number, reading: Reading): void {
  reading.requireBytes(what, bytes, LIMITS.rowBytes, "Look there for a quote that is never closed.");
}
