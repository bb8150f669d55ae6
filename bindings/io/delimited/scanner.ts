// Splits bytes into rows and fields. It is written here because papaparse and udsv make a string of every field, wanted
// or not, and each took about 150 ms on a 3 MB file in a new process. udsv also joins a short row to the next in silence.
import { enlarged } from "../dictionary.js";

const TAB = 9;
const LF = 10;
const CR = 13;
const END_OF_FILE = 26;
const SPACE = 32;
const QUOTE = 34;

export class Scanner {
  /** Field k of the row is from `bounds[base + k]` up to the next bound less one, with its quotes and spaces. */
  bounds = new Int32Array(2 ** 15);
  base = 0;
  count = 0;
  /** The line on which the row starts. */
  line = 0;
  /** Where the next row starts, and its line. */
  position = 0;
  nextLine = 1;
  /** Whether the row has a quote that opens a field and does not close it. */
  unclosed = false;
  private readonly delimiter: number;
  private readonly quote: number;
  private breaks = 0;

  constructor(delimiter: string, quotes: boolean) {
    this.delimiter = delimiter.charCodeAt(0);
    this.quote = quotes ? QUOTE : -1;
  }

  /** Finds the next row. False if the bytes end first; with `isLast`, their end also ends a row. */
  next(bytes: Uint8Array, isLast: boolean): boolean {
    const { delimiter, quote, base } = this;
    const end = bytes.length;
    let at = this.position;
    if (at >= end) return false;
    let count = 0;
    let byte = 0;
    this.breaks = 0;
    this.unclosed = false;
    this.bounds[base] = at;
    do {
      while (at < end && bytes[at] === SPACE && delimiter !== SPACE) at++;
      if (at < end && bytes[at] === quote) at = this.afterQuoted(bytes, at + 1);
      for (byte = -1; at < end; at++) {
        const next = bytes[at];
        if (next === delimiter || next === LF || next === CR) {
          byte = next;
          break;
        }
      }
      if (base + ++count + 1 >= this.bounds.length) this.bounds = enlarged(this.bounds, 2 * this.bounds.length);
      this.bounds[base + count] = ++at;
    } while (byte === delimiter);
    if (!isLast && (byte < 0 || (byte === CR && at === end))) return false;
    this.position = byte === CR && at < end && bytes[at] === LF ? at + 1 : at;
    this.count = count;
    this.line = this.nextLine;
    this.nextLine += this.breaks + 1;
    return true;
  }

  /** Whether the row holds nothing from this field on. */
  isEmptyFrom(bytes: Uint8Array, field: number): boolean {
    const end = this.bounds[this.base + this.count] - 1;
    for (let at = this.bounds[this.base + field]; at < end; at++) {
      const byte = bytes[at];
      if (byte !== this.delimiter && byte !== SPACE && byte !== TAB && byte !== this.quote && byte !== END_OF_FILE)
        return false;
    }
    return true;
  }

  /** The row's fields as they are written, with their quotes. */
  fields(bytes: Uint8Array, decoder: { decode(bytes: Uint8Array): string }): string[] {
    const bounds = this.bounds.subarray(this.base);
    return Array.from({ length: this.count }, (_, at) =>
      decoder.decode(bytes.subarray(bounds[at], bounds[at + 1] - 1)),
    );
  }

  private afterQuoted(bytes: Uint8Array, start: number): number {
    const earlier = this.breaks;
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === CR || (byte === LF && bytes[at - 1] !== CR)) this.breaks++;
      if (byte !== QUOTE) continue;
      if (++at < bytes.length && bytes[at] === QUOTE) continue;
      // Text after a quote that is lines away from the first means that a stray quote has swallowed rows.
      if (this.breaks > earlier && !this.endsField(bytes, at)) this.unclosed = true;
      return at;
    }
    this.unclosed = true;
    return bytes.length;
  }

  private endsField(bytes: Uint8Array, start: number): boolean {
    let at = start;
    while (bytes[at] === SPACE && this.delimiter !== SPACE) at++;
    return at >= bytes.length || bytes[at] === this.delimiter || bytes[at] === LF || bytes[at] === CR;
  }
}

export function isQuoted(field: string): boolean {
  const text = field.trim();
  return text.length > 1 && text.startsWith('"') && text.endsWith('"');
}

/** A field's text, without its quotes and the spaces round it. */
export function unquote(field: string, quotes: boolean): string {
  const text = field.trim();
  return quotes && isQuoted(text) ? text.slice(1, -1).replaceAll('""', '"').trim() : text;
}
