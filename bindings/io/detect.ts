import type { FileFormat } from "./options.js";
import type { Reading } from "./reading.js";
import { startsWith } from "./source.js";

const SIGNATURES: [string, FileFormat][] = [
  ["<stata_dta>", "stata"],
  ["X\n\0\0\0", "r"],
  ["RDX2\nX\n", "r"],
  ["RDX3\nX\n", "r"],
  ["$FL2@", "spss"],
  ["$FL3@", "spss"],
  ["PAR1\x15", "parquet"],
  ["ARROW1\0", "arrow"],
  ["\xff\xff\xff\xff", "arrow"],
  ["PK\x03\x04", "xlsx"],
];

const FROM_R = 'Load it in R, and write it again with saveRDS(x, "data.rds")';
const WITH_7ZIP = "Unpack it first, as with 7-Zip";
export const FROM_SPREADSHEET = "Open it in LibreOffice and save it as .xlsx, or run: soffice --convert-to xlsx FILE";

export const withHaven = (reader: string): string => `In R, run: saveRDS(haven::${reader}("FILE"), "data.rds")`;

/** Formats that are not read, and what to do about each. */
const OTHERS: [signature: string, kind: string, remedy: string][] = [
  ["\xd0\xcf\x11\xe0", "an old .xls workbook, or one with a password", FROM_SPREADSHEET],
  ["\xc1\xe2\xc3\xc9\xc9@\xe2\xd7\xe2\xe2", "an SPSS portable file", withHaven("read_por")],
  ["\x1c\0\0\0\0\0\0\0ENCRYPTED", "an SPSS file with a password", "With PSPP, run: pspp-convert FILE data.sav"],
  [`${"\0".repeat(12)}\xc2\xea\x81\x60`, "a SAS file", withHaven("read_sas")],
  ["HEADER RECORD*******", "a SAS transport file", withHaven("read_xpt")],
  ["RDA2\n", "an R data file in text form", FROM_R],
  ["RDA3\n", "an R data file in text form", FROM_R],
  ["B\n\x02\0\0\0", "an R data file in native byte order", FROM_R],
  ["B\n\x03\0\0\0", "an R data file in native byte order", FROM_R],
  ["FEA1\0", "a Feather file of version 1", 'In R, run: saveRDS(arrow::read_feather("FILE"), "data.rds")'],
  ["SQLite format 3\0", "an SQLite database", 'Run: sqlite3 -csv -header FILE "select * from TABLE" > data.csv'],
  ["MATLAB ", "a MATLAB file", "Load it in GNU Octave, and write it as CSV"],
  ["BZh91AY", "packed twice", WITH_7ZIP],
  ["\xfd7zXZ", "packed twice", WITH_7ZIP],
  ["Rar!\x1a\x07", "a RAR archive", WITH_7ZIP],
  ["PK\x05\x06", "an empty zip archive", "Pack or download it again"],
  ["\x28\xb5\x2f\xfd", "packed with zstd", "Unpack it first, with zstd -d FILE"],
  ["7z\xbc\xaf", "a 7-Zip archive", WITH_7ZIP],
  ["\x1f\x8b", "packed with gzip twice", "Unpack it first"],
  ["\xff\xfe\0\0", "UTF-32 text", "Save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32 text", "Save it as UTF-8"],
  ["%PDF-", "a PDF document", "Give the data as CSV"],
  ["<!DOCTYPE", "a web page", "Download the raw file"],
  ["<!doctype", "a web page", "Download the raw file"],
  ["<html", "a web page", "Download the raw file"],
  ["<?xml", "an XML document", "Export it as CSV"],
  ['[{"', "JSON", "Export it as CSV, or give the parsed rows to fit()"],
  ['{"', "JSON", "Export it as CSV, or give the parsed rows to fit()"],
  ["version https://git-lfs", "a Git LFS pointer", "Fetch the data with git lfs pull"],
];

/** Those whose mark is not a fixed start. */
const OTHER_PATTERNS: [pattern: RegExp, kind: string, remedy: string][] = [
  [/^A\r?\n[23]\r?\n\d{6}\r?\n(131840|197888)\r?\n/, "an R data file in text form", FROM_R],
  [/^.{0,200}ASCII SPSS PORT FILE/s, "an SPSS portable file", withHaven("read_por")],
  [/^.{257}ustar(\0| {2}\0)/s, "a tar archive", "Unpack it first, with tar -xf FILE"],
];

/** By content, since names mislead. Whatever has no signature is taken for text. */
export function detectFormat(head: Uint8Array, reading: Reading): FileFormat {
  const known = SIGNATURES.find(([signature]) => startsWith(head, signature));
  if (known) return known[1];
  // Before format 117, a Stata file starts with its format, its byte order and a 1.
  if (head[0] >= 102 && head[0] <= 116 && head[1] <= 2 && head[2] === 1) return "stata";
  const text = String.fromCharCode(...head.subarray(0, 512));
  const other =
    OTHERS.find(([signature]) => text.startsWith(signature)) ?? OTHER_PATTERNS.find(([pattern]) => pattern.test(text));
  if (other) throw reading.error(`it is ${other[1]}. ${other[2]}.`, "unsupported-format");
  return "delimited";
}
