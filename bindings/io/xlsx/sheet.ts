// The cells of one sheet, after ECMA-376, part 1, 18.3. Only cells with a value are held.
import { counted, LimitError, type Warning } from "../../errors.js";
import { type Duration, type FormatKind, fromIso, fromSerial } from "./times.js";
import { type Attributes, cellText, isTrue, walk } from "./xml.js";

export type SheetCell = string | number | boolean | Date | Duration | undefined;

export interface SheetRow {
  /** Counted from 1. */
  line: number;
  cells: SheetCell[];
}

export interface Grid {
  /** Those with any cell, in order. */
  rows: SheetRow[];
  width: number;
  warnings: Warning[];
}

/** What a workbook's sheets share. */
export interface Shared {
  texts: readonly string[];
  styles: readonly FormatKind[];
  from1904: boolean;
  /** Whether the writer asks for every formula to be computed when the workbook is opened. */
  recalculates: boolean;
  /** Missing codes, which stay numbers under a date's format. */
  codes: ReadonlySet<number>;
}

const MOST_SHEET_CELLS = 100_000_000;

const REMARKS = {
  "error-cells": ["error cell", "Errors such as #DIV/0! were read as missing."],
  "unsaved-formulas": ["unevaluated formula", "They were read as missing. Open and save the workbook to compute them."],
  "zero-formulas": ["formula", "Each is saved as 0, as if never computed. Recalculate and save the workbook."],
  "merged-cells": ["merged range", "Each of their rows was given the value that the range shows."],
} as const;

type Remark = keyof typeof REMARKS;

export function readSheet(xml: Uint8Array, name: string, shared: Shared): Grid {
  const sheet = new SheetBuilder(name, shared);
  let cell: Attributes = {};
  let [text, inValue, inGuide, isFormula] = ["", false, false, false];
  walk(xml, {
    open(element, attributes) {
      if (element === "c") {
        cell = attributes();
        text = "";
        isFormula = false;
      } else if (element === "v" || element === "t") inValue = !inGuide;
      else if (element === "row") sheet.startRow(attributes().r);
      else if (element === "f") isFormula = true;
      else if (element === "rPh") inGuide = true;
      else if (element === "mergeCell") sheet.merges.push(attributes().ref ?? "");
    },
    close(element) {
      inValue = false;
      if (element === "c") sheet.add(cell, text, isFormula);
      else if (element === "rPh") inGuide = false;
    },
    text(part) {
      if (inValue) text += part;
    },
  });
  return sheet.finish();
}

class SheetBuilder {
  readonly merges: string[] = [];
  private readonly name: string;
  private readonly shared: Shared;
  private readonly rows = new Map<number, SheetCell[]>();
  private readonly remarks = new Map<Remark, { count: number; first: string }>();
  private line = 0;
  private column = -1;
  private height = 0;
  private width = 0;
  private isComputed = false;

  constructor(name: string, shared: Shared) {
    this.name = name;
    this.shared = shared;
  }

  /** A row or a cell that gives no place follows the one before it. */
  startRow(place: string | undefined): void {
    this.line = place === undefined ? this.line + 1 : Number(place);
    this.column = -1;
  }

  add({ r: place, t: type = "n", s: style }: Attributes, text: string, isFormula: boolean): void {
    if (place === undefined) this.column++;
    else [this.line, this.column] = placeOf(place);
    if (type === "e" && text !== "#N/A") this.remark("error-cells", place);
    if (isFormula && text === "0") this.remark("zero-formulas", place);
    else if (isFormula && text === "" && type !== "str") this.remark("unsaved-formulas", place);
    else if (isFormula) this.isComputed = true;
    const value = text === "" ? "" : this.valueOf(type, text, Number(style ?? 0));
    if (value === "") return;
    const { line, column } = this;
    if (!(Number.isInteger(line) && line > 0)) throw new Error("a row has no valid number");
    this.height = Math.max(this.height, line);
    this.width = Math.max(this.width, column + 1);
    if (this.height > 2 ** 20 || this.height * this.width > MOST_SHEET_CELLS) {
      throw new LimitError(
        "too-large",
        `Sheet "${this.name}" spans ${counted(this.height, "row")} and ${counted(this.width, "column")}, which is past the limit. Delete stray cells, or save it as CSV.`,
      );
    }
    if (!this.rows.has(line)) this.rows.set(line, []);
    (this.rows.get(line) as SheetCell[])[column] = value;
  }

  finish(): Grid {
    this.fillMerges();
    if (this.isComputed || !this.shared.recalculates) this.remarks.delete("zero-formulas");
    const warnings = [...this.remarks].map(([code, { count, first }]) => {
      const [noun, rest] = REMARKS[code];
      return { code, message: `Sheet "${this.name}" has ${counted(count, noun)} (the first is ${first}). ${rest}` };
    });
    const rows = [...this.rows].map(([line, cells]) => ({ line, cells })).sort((a, b) => a.line - b.line);
    return { rows, width: this.width, warnings };
  }

  /** The empty text stands for no value. */
  private valueOf(type: string, text: string, style: number): SheetCell {
    const { texts, styles, from1904, codes } = this.shared;
    if (type === "e") return "";
    if (type === "b") return isTrue(text.trim());
    if (type === "d") return fromIso(text.trim()) ?? text;
    if (type === "str" || type === "inlineStr") return cellText(text);
    if (type === "s") {
      const shared = texts[Number(text)];
      if (shared === undefined) throw new Error(`a text in row ${this.line} is missing`);
      return shared;
    }
    const number = Number(text);
    // A long whole number may be an id that a double would round.
    if (Number.isNaN(number) || text.trim() === "" || /^-?\d{16,}$/.test(text)) return text.trim();
    const kind = styles[style] ?? "number";
    return kind === "number" || codes.has(number) ? number : fromSerial(number, kind, from1904);
  }

  /** Down only: a title that is merged across the table must not pass for a row of names. */
  private fillMerges(): void {
    let covered = 0;
    for (const range of this.merges) {
      const [from, to = from] = range.split(":");
      const [[top, column], [bottom]] = [placeOf(from), placeOf(to)];
      const value = this.rows.get(top)?.[column];
      if (bottom <= top || value === undefined) continue;
      const last = Math.min(bottom, this.height);
      covered += last - top;
      if (covered > this.height * this.width) throw new Error("its merged ranges overlap");
      for (let line = top + 1; line <= last; line++) {
        const cells = this.rows.get(line);
        if (cells) cells[column] = value;
      }
      this.remark("merged-cells", range);
    }
  }

  private remark(code: Remark, place = `in row ${this.line}`): void {
    const { count = 0, first = place } = this.remarks.get(code) ?? {};
    this.remarks.set(code, { count: count + 1, first });
  }
}

/** B7 is line 7, column 1. */
function placeOf(reference: string): [line: number, column: number] {
  let [at, column] = [0, 0];
  for (; at < 3 && reference.charCodeAt(at) > 64; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  const line = Number(reference.slice(at));
  if (column === 0 || !(line > 0)) throw new Error(`"${reference.slice(0, 20)}" names no cell`);
  return [line, column - 1];
}
