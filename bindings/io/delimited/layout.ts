// Guesses how a text file is laid out, from its first rows.
import { indexOfMax } from "../../arrays.js";
import { requireColumns } from "../../limits.js";
import { commonest, findHeader, type Header, SAMPLE_ROWS, type SampleRow } from "../cells/header.js";
import { type FileMark, guessMark } from "../cells/numerals.js";
import type { LabelDecoder } from "../decode-text.js";
import { theOption } from "../options.js";
import type { Reading } from "../reading.js";
import { startsWith } from "../source.js";
import { isQuoted, Scanner, unquote } from "./scanner.js";

/** The comma comes last, since it may be a decimal mark. */
const DELIMITERS = ["\t", ";", "|", ","];
/** Fewer rows are enough if they are very wide. */
const SAMPLE_CELLS = 20_000;

export interface Layout extends Header {
  delimiter: string;
  mark: FileMark;
  /** Whether quotes tell text from the rest, as in R's files. Some writers quote everything. */
  quotesMarkText: boolean;
  headerLine: number;
  /** Where the rows start, and on which line. */
  position: number;
  line: number;
}

type Start = Pick<Layout, "position" | "line">;

/** Nothing if `head` is too short to tell. */
export function guessLayout(
  head: Uint8Array,
  isWhole: boolean,
  decoder: LabelDecoder,
  reading: Reading,
): Layout | undefined {
  const { quotes = true, skip, decimal } = reading.options;
  const { start, declared } = preamble(head, skip ?? 0);
  const scannerFor = (delimiter: string): Scanner =>
    Object.assign(new Scanner(delimiter, quotes), { position: start.position, nextLine: start.line });
  const widths = (delimiter: string): number[] => {
    const scanner = scannerFor(delimiter);
    return sample(scanner, head, isWhole, () => scanner.count);
  };
  const delimiter =
    reading.options.delimiter ?? declared ?? steadiest(DELIMITERS, widths) ?? steadiest([" "], widths) ?? ",";
  const scanner = scannerFor(delimiter);
  // Digits and signs read the same in any encoding, so only the header is decoded with care.
  const lenient = new TextDecoder();
  const rows = sample(scanner, head, isWhole, (): SampleRow & { fields: string[]; from: number; after: Start } => {
    const fields = scanner.fields(head, lenient);
    const after = { position: scanner.position, line: scanner.nextLine };
    return {
      line: scanner.line,
      cells: fields.map((field) => unquote(field, quotes)),
      fields,
      from: scanner.bounds[0],
      after,
    };
  });
  if (!isWhole && rows.length < 10) return undefined;
  const header = findHeader(rows, reading, (at) => {
    scanner.position = rows[at].from;
    scanner.next(head, true);
    if (scanner.unclosed) throw unclosedQuote(rows[at].line, reading);
    return scanner.fields(head, decoder).map((field) => unquote(field, quotes));
  });
  const body = rows.slice(header.at + 1);
  return {
    ...header,
    ...rows[header.at].after,
    delimiter,
    mark: guessMark(
      body.flatMap(({ cells }) => cells),
      decimal,
      delimiter === ";",
    ),
    quotesMarkText: quotes && body.some(({ fields }) => fields.some((field) => field !== "" && !isQuoted(field))),
    headerLine: rows[header.at].line,
  };
}

export function unclosedQuote(line: number, reading: Reading): Error {
  return reading.error(
    `a quote in the row on line ${line} opens a field and does not close it. Correct it, or if quotes are plain text here, set ${theOption("quotes")}.`,
  );
}

/** Passes a byte-order mark, the lines to skip, and Excel's line that names the delimiter. */
function preamble(head: Uint8Array, skip: number): { start: Start; declared?: string } {
  let position = 0;
  while (startsWith(head.subarray(position), "\xef\xbb\xbf")) position += 3;
  const first = String.fromCharCode(...head.subarray(position, position + 8));
  const declared = /^"?sep=([\t -~])"?[\r\n]/i.exec(first)?.[1];
  let line = 1;
  for (; line <= Math.max(skip, declared ? 1 : 0) && position < head.length; line++) {
    while (position < head.length && head[position] !== 10 && head[position] !== 13) position++;
    position += head[position] === 13 && head[position + 1] === 10 ? 2 : 1;
  }
  return { start: { position, line }, declared };
}

function sample<Row>(scanner: Scanner, head: Uint8Array, isWhole: boolean, take: () => Row): Row[] {
  const rows: Row[] = [];
  let cells = 0;
  while (rows.length < SAMPLE_ROWS && (cells < SAMPLE_CELLS || rows.length < 10) && scanner.next(head, isWhole)) {
    if (scanner.isEmptyFrom(head, 0)) continue;
    requireColumns(scanner.count, `Line ${scanner.line} of the file`);
    rows.push(take());
    cells += scanner.count;
  }
  return rows;
}

/** The delimiter that splits the largest share of the rows into one number of fields, two or more. */
function steadiest(delimiters: readonly string[], widthsWith: (delimiter: string) => number[]): string | undefined {
  const scores = delimiters.map((delimiter) => {
    const widths = widthsWith(delimiter);
    const usual = commonest(widths.filter((width) => width > 1));
    const share = widths.filter((width) => width === usual).length / widths.length;
    // The last row must split too, or most rows: one delimiter in a title proves nothing.
    return share > 0.5 || (share > 0 && widths[widths.length - 1] > 1) ? share : 0;
  });
  return Math.max(...scores) > 0 ? delimiters[indexOfMax(scores)] : undefined;
}
