// Tells the notes that publishers put below a table from its last rows.
import { counted } from "../../errors.js";
import type { Reading } from "../reading.js";
import { markOf } from "./numerals.js";

/** A longer run of lines is no note. */
export const MOST_NOTES = 100;

const HEADING = /^(?:[#*†©]+\s|(?:(?:data )?sources?|(?:foot)?notes?|last updated?|data from database)\s*:)/i;

/** Words in the first cell, in a row that has nothing else or is too short for the table. */
export function mayBeNote(cells: readonly string[], width: number): boolean {
  if (width < 2 || cells[0] === "" || markOf(cells[0]) !== "word") return false;
  return cells.length < width || isAlone(cells);
}

/** The first line must say that it is a note, or be a phrase below an empty row. Else it may be a row cut short. */
export function opensNotes(cells: readonly string[], belowGap: boolean): boolean {
  return HEADING.test(cells[0]) || (belowGap && /[\s:]/.test(cells[0]) && cells.slice(1).every(isWordOrEmpty));
}

const isAlone = (cells: readonly string[]): boolean => cells.every((cell, at) => at === 0 || cell === "");
const isWordOrEmpty = (cell: string): boolean => markOf(cell) === "word";

export function warnOfNotes(count: number, line: number, firstCell: string, reading: Reading): void {
  reading.warn(
    "notes-skipped",
    `The table was taken to end above line ${line} ("${firstCell.slice(0, 40)}"), and ${counted(count, "line")} of notes skipped.`,
  );
}
