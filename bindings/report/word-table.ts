// The table as Word's own, with the rules of booktabs. This is the only file that loads the library docx.
import { Document, type ITableCellOptions, Packer, Paragraph, Table, TableCell, TableRow, TextRun } from "docx";
import { total } from "../arrays.js";
import { type AlignedCell, isAligned } from "./alignment.js";
import { printable } from "./columns.js";
import { cellText, type Grid } from "./grid.js";
import { withMinus } from "./html.js";
import { fitToWidth, LABEL_GAP, type Panel, panelWidth } from "./table-layout.js";

/** In points: A4 within margins of an inch, which is also less than Letter leaves. */
const TEXT_WIDTH = 450;
const POINT_SIZES = [11, 10, 9];
/** Word measures lengths in twentieths of a point, and type in halves. */
const [TWIPS, HALVES] = [20, 2];
/** In ems, before the numbers of a column, since nothing can hang outside a cell. */
const BRACKET_ROOM = 0.2;
const NO_RULE = { style: "none", size: 0 } as const;
const [LIGHT_RULE, HEAVY_RULE] = [4, 10].map((size) => ({ style: "single" as const, size }));

function centred(text: string): Paragraph {
  return new Paragraph({ alignment: "center", text: printable(text) });
}

/** In ems of Times, for the characters of a figure. */
function timesWidth(text: string): number {
  return total([...text].map((each) => (".,".includes(each) ? 0.25 : ")]".includes(each) ? 0.333 : 0.5)));
}

/** `room` is the ems that the page has. What the table leaves of it goes to the columns, in case Times is missing. */
function writePanel(panel: Panel, pointSize: number, room: number): Table {
  const { spans, labels, blocks, labelWidth, columns } = panel;
  const twips = (ems: number): number => Math.floor(ems * pointSize * TWIPS);
  const slack = Math.max(0, Math.min(2, (room - panelWidth(panel)) / columns.length));
  const widths = [labelWidth + LABEL_GAP, ...columns.map(({ width, gap }) => width + gap + slack)].map(twips);
  // A number is placed by its indent. A decimal tab would look for the reader's own decimal mark, which may be a comma.
  const cellParagraph = (cell: AlignedCell, at: number): Paragraph => {
    if (!isAligned(cell)) return centred(typeof cell === "string" ? cell : withMinus(cellText(cell)));
    const { width, gap } = columns[at];
    const margin = (width + slack - timesWidth(cell.padLeft + cell.number + cell.padRight)) / 2 + gap - BRACKET_ROOM;
    const right = twips(Math.max(0, margin + timesWidth(cell.padRight) - timesWidth(cell.after)));
    return new Paragraph({
      alignment: "right",
      indent: { right },
      text: cell.before + withMinus(cell.number) + cell.after,
    });
  };
  const cell = (paragraph: Paragraph, at: number, more: Partial<ITableCellOptions> = {}): TableCell => {
    const size = total(widths.slice(at, at + (more.columnSpan ?? 1)));
    return new TableCell({ children: [paragraph], width: { size, type: "dxa" }, verticalAlign: "bottom", ...more });
  };
  const heading = (cells: TableCell[]): TableRow =>
    new TableRow({ tableHeader: true, children: [cell(centred(""), 0), ...cells] });
  const outcomes = spans.map(({ text, first, count }) =>
    cell(centred(text), first + 1, { columnSpan: count, borders: { bottom: LIGHT_RULE } }),
  );
  const body = blocks.flatMap((rows) =>
    rows.map(([label, ...cells], line) => {
      const paragraphs = cells.map(cellParagraph);
      const more = line === 0 ? { borders: { top: LIGHT_RULE } } : {};
      const children = [new Paragraph(printable(label)), ...paragraphs].map((each, at) => cell(each, at, more));
      return new TableRow({ cantSplit: true, children });
    }),
  );
  return new Table({
    alignment: "center",
    layout: "fixed",
    width: { size: total(widths), type: "dxa" },
    columnWidths: widths,
    margins: { left: 0, right: 0, top: TWIPS, bottom: TWIPS },
    borders: {
      top: HEAVY_RULE,
      bottom: HEAVY_RULE,
      left: NO_RULE,
      right: NO_RULE,
      insideHorizontal: NO_RULE,
      insideVertical: NO_RULE,
    },
    rows: [
      heading(outcomes),
      ...(labels ? [heading(labels.map((text, at) => cell(centred(text), at + 1)))] : []),
      ...body,
    ],
  });
}

export async function writeDocument(grid: Grid, textWidth = TEXT_WIDTH): Promise<Uint8Array<ArrayBuffer>> {
  const { size, panels } = fitToWidth(
    grid,
    POINT_SIZES.map((points) => textWidth / points),
  );
  const points = POINT_SIZES[size];
  const text = (words: string, run: { bold?: boolean; size?: number }): TextRun =>
    new TextRun({ text: printable(words), ...run });
  const spacing = { before: 4 * TWIPS, after: 4 * TWIPS };
  const children = [
    ...(grid.caption
      ? [
          new Paragraph({
            alignment: "center",
            keepNext: true,
            spacing,
            children: [text(grid.caption, { bold: true })],
          }),
        ]
      : []),
    // Word would join tables that touch.
    ...panels.flatMap((panel, at) => [...(at > 0 ? [centred("")] : []), writePanel(panel, points, textWidth / points)]),
    new Paragraph({ spacing, children: [text(grid.note, { size: 9 * HALVES })] }),
  ];
  const document = new Document({
    creator: "multiway-lasso",
    lastModifiedBy: "multiway-lasso",
    styles: { default: { document: { run: { font: "Times New Roman", size: points * HALVES } } } },
    sections: [{ children }],
  });
  return new Uint8Array(await Packer.toArrayBuffer(document));
}
