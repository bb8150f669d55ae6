// Lines the figures of a column up on their decimal points. Brackets and stars hang outside the number.
import type { Cell, Row } from "./grid-rows.js";

export interface Figure {
  /** An opening bracket. */
  before: string;
  number: string;
  /** A closing bracket, a comma or stars. */
  after: string;
}

export interface AlignedFigure extends Figure {
  /** Unseen signs and digits on each side, which make the number as wide as the widest of its column. */
  padLeft: string;
  padRight: string;
}

export type AlignedCell = Cell | AlignedFigure;
export type AlignedRow = [label: string, ...cells: AlignedCell[]];

const ONE_NUMBER = /^([([]?)(-?\d+(?:\.\d+)?)([)\],]?|\*+)$/;

export function isAligned(cell: AlignedCell): cell is AlignedFigure {
  return typeof cell !== "string" && "number" in cell;
}

/** Two parentheses balance each other in a centred cell, and need not hang. */
export function isBalanced({ before, after }: Figure): boolean {
  return before + after === "()";
}

function parts(cell: Cell): Figure | undefined {
  const [, before, number, after] = (typeof cell !== "string" && ONE_NUMBER.exec(cell.figure)) || [];
  return number === undefined ? undefined : { before, number, after };
}

function measured(number: string): { sign: number; whole: number; fraction: number } {
  const sign = Number(number.startsWith("-"));
  const point = number.includes(".") ? number.indexOf(".") : number.length;
  return { sign, whole: point - sign, fraction: number.length - point };
}

/** Each block is aligned by itself, so that a long statistic does not push the estimates aside. */
export function alignFigures(blocks: readonly Row[][]): AlignedRow[][] {
  return blocks.map(alignBlock);
}

/** Text, whole intervals and numbers with exponents are left as they are, to be centred. */
function alignBlock(rows: readonly Row[]): AlignedRow[] {
  const widest = rows[0].map((_, column) => {
    const sizes = rows.flatMap((row) => parts(row[column]) ?? []).map(({ number }) => measured(number));
    const most = (part: "sign" | "whole" | "fraction"): number => Math.max(0, ...sizes.map((size) => size[part]));
    return { sign: most("sign"), whole: most("whole"), fraction: most("fraction") };
  });
  const align = (cell: Cell, column: number): AlignedCell => {
    const figure = parts(cell);
    if (!figure) return cell;
    const [own, most] = [measured(figure.number), widest[column + 1]];
    return {
      ...figure,
      padLeft: "-".repeat(most.sign - own.sign) + "0".repeat(most.whole - own.whole),
      padRight: ".".padEnd(most.fraction, "0").slice(own.fraction, most.fraction),
    };
  };
  return rows.map(([label, ...cells]) => [label, ...cells.map(align)]);
}
