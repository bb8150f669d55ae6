import { MOST_NOTES, mayBeNote, opensNotes, warnOfNotes } from "../cells/notes.js";
import type { Reading } from "../reading.js";
import type { Layout } from "./layout.js";
import { Scanner, unquote } from "./scanner.js";

const QUOTE = 34;
const COLON = 58;
/** #, *, and the first bytes of © and † in UTF-8. */
const SIGNS = [35, 42, 0xc2, 0xe2];

/** Looks ahead from a row that may open the notes below the table. They are notes only if no data follow. */
export class NoteFinder {
  private readonly width: number;
  private readonly reading: Reading;
  private readonly scanner: Scanner;
  private readonly decoder = new TextDecoder();
  /** Every row above this line is known to be part of the table. */
  private dataLine = 0;

  constructor({ width, delimiter }: Layout, reading: Reading) {
    this.width = width;
    this.reading = reading;
    this.scanner = new Scanner(delimiter, reading.options.quotes ?? true);
  }

  /** What the row that `from` has just found is. `unknown` asks for more bytes. */
  judge(from: Scanner, bytes: Uint8Array, isLast: boolean, belowGap: boolean): "data" | "notes" | "unknown" {
    const { scanner } = this;
    if (from.line < this.dataLine || !(belowGap || mayHaveHeading(from, bytes))) return "data";
    const first = this.cellsOf(from, bytes);
    if (!mayBeNote(first, this.width) || !opensNotes(first, belowGap)) return "data";
    scanner.position = from.position;
    scanner.nextLine = from.nextLine;
    let count = 1;
    while (scanner.next(bytes, isLast)) {
      if (scanner.isEmptyFrom(bytes, 0)) continue;
      if (++count <= MOST_NOTES && !scanner.unclosed && mayBeNote(this.cellsOf(scanner, bytes), this.width)) continue;
      this.dataLine = scanner.line;
      return "data";
    }
    if (!isLast) return "unknown";
    warnOfNotes(count, from.line, first[0], this.reading);
    return "notes";
  }

  private cellsOf(scanner: Scanner, bytes: Uint8Array): string[] {
    const { quotes = true } = this.reading.options;
    return scanner.fields(bytes, this.decoder).map((field) => unquote(field, quotes));
  }
}

/** A heading starts with a sign or has a colon. Looking for those spares a sparse table the decoding of its rows. */
function mayHaveHeading({ bounds, base }: Scanner, bytes: Uint8Array): boolean {
  const start = bounds[base];
  for (let at = start; at < bounds[base + 1] - 1; at++) if (bytes[at] === COLON) return true;
  return SIGNS.includes(bytes[bytes[start] === QUOTE ? start + 1 : start]);
}
