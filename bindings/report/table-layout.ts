// Fits a table into a page's width: by smaller type, then by breaking intervals and names over lines, and at last by
// setting the columns in several panels. Widths are in ems of the chosen size.
import { indices, total } from "../arrays.js";
import {
  type AlignedCell,
  type AlignedFigure,
  type AlignedRow,
  alignFigures,
  isAligned,
  isBalanced,
} from "./alignment.js";
import { type Grid, outcomeSpans, type Span } from "./grid.js";
import type { Cell, Row } from "./grid-rows.js";
import { piecesOf, widthOf } from "./text-width.js";

export interface Column {
  width: number;
  /** The space after it, which has room for what hangs to the right of its numbers. */
  gap: number;
}

export interface Panel {
  spans: Span[];
  labels?: string[];
  blocks: AlignedRow[][];
  labelWidth: number;
  columns: Column[];
}

export interface Layout {
  /** Which of the sizes of type. */
  size: number;
  panels: Panel[];
}

/** After the labels of the rows. */
export const LABEL_GAP = 0.8;
const [ROOMY_GAP, TIGHT_GAP] = [1.2, 0.5];
const STAR_WIDTH = 0.46;
/** A longer word does not widen its column, but is broken. */
const LONGEST_WORD = 7;

interface Attempt {
  /** Whether the ends of an interval stand one above the other. */
  stacked: boolean;
  /** A wider text in a column is broken over lines. */
  widestText: number;
  /** The rows' labels may be broken down to this width. */
  narrowestLabel: number;
  gap: number;
}

/** From the plainest to the tightest. */
const ATTEMPTS: Attempt[] = [
  { stacked: false, widestText: 14, narrowestLabel: 13, gap: ROOMY_GAP },
  { stacked: true, widestText: 9, narrowestLabel: 13, gap: ROOMY_GAP },
  { stacked: true, widestText: 3.9, narrowestLabel: 13, gap: TIGHT_GAP },
  { stacked: true, widestText: 3.9, narrowestLabel: 6.2, gap: TIGHT_GAP },
];

function stack([label, ...cells]: Row): Row[] {
  const pieces = cells.map((cell): Cell[] =>
    typeof cell === "string" ? [cell] : cell.figure.split(/(?<!∪) /).map((figure) => ({ figure })),
  );
  const lines = Math.max(...pieces.map(({ length }) => length));
  return indices(lines).map((line) => [line === 0 ? label : "", ...pieces.map((each) => each[line] ?? "")]);
}

function figureWidth(figure: string): number {
  // An exponent is set as a power of ten.
  return widthOf(figure.replace(/e\+?/g, " = 10 ").replaceAll("-", "−"));
}

function textWidth(text: string, widest: number): number {
  const word = Math.max(...piecesOf(text).map((piece) => widthOf(piece.trimEnd())));
  return Math.min(widthOf(text), Math.max(widest, Math.min(word, LONGEST_WORD)));
}

/** `heading` is the column's share of the width of its outcome. */
function measureColumn(cells: readonly AlignedCell[], heading: number, { widestText, gap }: Attempt): Column {
  const figures = cells.filter(isAligned);
  const coreOf = ({ padLeft, number, padRight }: AlignedFigure): number => figureWidth(padLeft + number + padRight);
  const widths = cells.map((cell) => {
    if (typeof cell === "string") return textWidth(cell, widestText);
    return isAligned(cell) ? coreOf(cell) + (isBalanced(cell) ? widthOf("()") : 0) : figureWidth(cell.figure);
  });
  const width = Math.max(heading, ...widths);
  const overhangs = figures.map((figure) => {
    const { after } = figure;
    // A closing bracket must also clear the opening one of the next column.
    const hanging = after.startsWith("*") ? STAR_WIDTH * after.length : after === "" ? 0 : 0.8;
    return hanging + gap / 2 - (width - coreOf(figure)) / 2;
  });
  return { width, gap: Math.max(gap, ...overhangs) };
}

export function columnsWidth(columns: readonly Column[]): number {
  return total(columns.map(({ width, gap }) => width + gap));
}

/** The columns from `first` to before `end`, with whatever width they leave to the labels. */
function measurePanel(grid: Grid, first: number, end: number, attempt: Attempt, ems: number): Panel {
  const rowsOf = (block: Row[]): Row[] =>
    block
      .map(([label, ...cells]): Row => [label, ...cells.slice(first, end)])
      .filter(([, ...cells]) => cells.some((cell) => cell !== ""))
      .flatMap((row) => (attempt.stacked ? stack(row) : [row]));
  const blocks = alignFigures(grid.blocks.map(rowsOf).filter((rows) => rows.length > 0));
  const rows = blocks.flat();
  const labels = grid.labels?.slice(first, end);
  const spans = outcomeSpans({ outcomes: grid.outcomes.slice(first, end) });
  const columns = spans.flatMap(({ text, first: start, count }) =>
    indices(count).map((at) =>
      measureColumn(
        [labels?.[start + at] ?? "", ...rows.map((row) => row[start + at + 1])],
        textWidth(text, attempt.widestText * count) / count,
        attempt,
      ),
    ),
  );
  const whole = Math.max(...rows.map(([label]) => widthOf(label)));
  const left = Math.max(attempt.narrowestLabel, ems - LABEL_GAP - columnsWidth(columns));
  return { spans, labels, blocks, columns, labelWidth: Math.min(whole, left) };
}

export function panelWidth({ labelWidth, columns }: Panel): number {
  return labelWidth + LABEL_GAP + columnsWidth(columns);
}

/**
 * `sizes` says how many ems the page's width is in each size of type that may be used, from the largest type down.
 * A size but the smallest is passed over unless the table `isShortEnough` in it.
 */
export function fitToWidth(
  grid: Grid,
  sizes: readonly number[],
  isShortEnough: (panels: Panel[], size: number) => boolean = () => true,
): Layout {
  const count = grid.outcomes.length;
  let layout: Layout = { size: 0, panels: [] };
  for (let parts = 1; parts <= count; parts++) {
    const edges = indices(parts + 1).map((part) => Math.ceil((part * count) / parts));
    for (const attempt of ATTEMPTS)
      for (const [size, ems] of sizes.entries()) {
        const isSmallest = size === sizes.length - 1;
        // Names are broken further only once the type is at its smallest.
        if (attempt.gap === TIGHT_GAP && !isSmallest) continue;
        const panels = indices(parts).map((part) => measurePanel(grid, edges[part], edges[part + 1], attempt, ems));
        layout = { size, panels };
        const isNarrowEnough = panels.every((panel) => panelWidth(panel) <= ems + 1e-9);
        if (isNarrowEnough && (isSmallest || isShortEnough(panels, size))) return layout;
      }
  }
  return layout;
}
