// R's .rds, which holds one object, and .RData, which holds a list of named ones.
import { listed, UsageError } from "../../errors.js";
import { requireColumns } from "../../limits.js";
import type { Column } from "../../table/column.js";
import { ByteReader } from "../byte-reader.js";
import { declaredEncoding } from "../code-pages.js";
import { LabelDecoder } from "../decode-text.js";
import { variableLabels } from "../labelled.js";
import { theOption } from "../options.js";
import { withOverrides } from "../overrides.js";
import type { Contents, Reading } from "../reading.js";
import { type Input, startsWith } from "../source.js";
import { columnOf } from "./columns.js";
import { classesOf, type RObject, textsOf } from "./objects.js";
import { Unserializer } from "./unserialize.js";

type DataFrame = Extract<RObject, { type: "list" }>;

export async function readR(input: Input, reading: Reading): Promise<Contents> {
  const file = await ByteReader.open(input, "R data", reading);
  const declared = readOpening(file);
  const decoder = new LabelDecoder(reading, reading.options.encoding ?? declared);
  // R too reads its Latin-1 as Windows-1252.
  const decoders = {
    native: decoder,
    utf8: new LabelDecoder(reading),
    latin1: new LabelDecoder(reading, "windows-1252"),
  };
  const [sheet, frame] = pickFrame(new Unserializer(file, decoders).item(), reading);
  requireColumns(frame.items.length, "The file");
  const given = textsOf(frame.attributes?.get("names"));
  const names = frame.items.map((_, at) => given[at] || `...${at + 1}`);
  const rows = countRows(frame, file);
  const chosen = reading.choose(names);
  reading.requireCells(rows, chosen.length);
  const table = new Map<string, Column>();
  for (const { name, index } of chosen) {
    const column = columnOf(name, frame.items[index], rows, file);
    if (column) table.set(name, withOverrides(name, column, reading.options));
    else {
      const message = `Column "${name}" holds a list, a matrix or other objects that no model can use. Leave it out, or in R make plain columns of it.`;
      reading.columnFault(name, "unsupported-column", message);
    }
  }
  const labels = variableLabels(
    chosen.map(({ name, index }) => ({ name, label: textsOf(frame.items[index].attributes?.get("label"))[0] ?? "" })),
  );
  const dialect = { encoding: decoder.encoding, ...(sheet && { sheet }) };
  return { table, rows, names, labels, dialect };
}

/** Gives the encoding of unmarked text, which version 3 declares. */
function readOpening(file: ByteReader): string | undefined {
  if (startsWith(file.all, "RDX")) file.skip(5);
  if (!startsWith(file.bytes(2), "X\n")) throw file.damaged("it does not start as one");
  const version = file.int32();
  if (version !== 2 && version !== 3) throw file.damaged(`it has version ${version}, and 2 and 3 are read`);
  // The version of R that wrote it, and the oldest that reads it.
  file.skip(8);
  return version === 3 ? declaredEncoding(new TextDecoder().decode(file.bytes(file.int32()))) : undefined;
}

const isFrame = (object: RObject): object is DataFrame =>
  object.type === "list" &&
  [...classesOf(object), ...textsOf(object.attributes?.get(".S3Class"))].includes("data.frame");

/** The object itself, or one of the data frames of a workspace or a plain list. */
function pickFrame(root: RObject, reading: Reading): [name: string, frame: DataFrame] {
  if (isFrame(root)) return ["", root];
  const names = root.type === "pairlist" ? root.tags : textsOf(root.attributes?.get("names"));
  const items = "items" in root && classesOf(root).length === 0 ? root.items : [];
  const frames = items.flatMap((item, at): [string, DataFrame][] =>
    isFrame(item) ? [[names[at] || `...${at + 1}`, item]] : [],
  );
  if (frames.length === 0) {
    throw reading.error(
      'it holds no data frame. In R, save one with saveRDS(as.data.frame(x), "data.rds").',
      "unsupported-format",
    );
  }
  const { sheet } = reading.options;
  const all = listed(frames.map(([name]) => `"${name}"`));
  if (sheet === undefined) {
    if (frames.length > 1) {
      const message = `The file holds the data frames ${all}, and "${frames[0][0]}" was read. For another, set ${theOption("sheet")}.`;
      reading.warn("sheet-guessed", message);
    }
    return frames[0];
  }
  const frame = frames.find(([name]) => name === sheet) ?? frames[Number(sheet) - 1];
  if (!frame) throw new UsageError("unknown-sheet", `There is no data frame "${sheet}". The file holds ${all}.`);
  return frame;
}

/** Row names 1 to n are stored as NA and ±n. The count must be that of a column too, before anything is allocated. */
function countRows(frame: DataFrame, file: ByteReader): number {
  const rowNames = frame.attributes?.get("row.names");
  const column = frame.items.find((item) => "length" in item && !item.attributes?.has("dim"));
  if (column && "length" in column) {
    if (!rowNames) return column.length;
    if (countRowNames(rowNames) !== column.length) throw file.damaged("its row names and columns differ in length");
  }
  return rowNames ? countRowNames(rowNames) : 0;
}

function countRowNames(rowNames: RObject): number {
  if (!("length" in rowNames)) return 0;
  const [first, second] = rowNames.type === "integer" && rowNames.length === 2 ? rowNames.numbers() : [];
  return Number.isNaN(first) ? Math.abs(second) || 0 : rowNames.length;
}
