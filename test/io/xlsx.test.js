import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import writeExcel from "write-excel-file/node";
import { readTable } from "../../bindings/io/index.ts";
import { range } from "../support/random.js";
import { codesOf, plain } from "./tables.js";

const SHEET = "xl/worksheets/sheet1.xml";
const day = (text) => ({ value: new Date(text), format: "yyyy-mm-dd" });
const ROWS = [
  ["id", "wage", "typed", "union", "day"],
  ["007", 1.234, "1,5", true, day("2020-02-29")],
  ["7", "NA", 2.125, false, null],
];
const TABLE = { id: ["007", "7"], wage: [1.234, null], typed: [1.5, 2.125], union: [1, 0], day: ["2020-02-29", null] };

const workbook = (sheets) => writeExcel(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBuffer();

function edited(bytes, path, change) {
  const parts = unzipSync(bytes);
  return zipSync({ ...parts, [path]: strToU8(change(strFromU8(parts[path]))) });
}

test("numbers, text, numbers typed as text, booleans and dates", async () => {
  const read = await readTable(await workbook({ Data: ROWS }));
  expect([read.format, read.dialect, plain(read), read.warnings]).toEqual([
    "xlsx",
    { sheet: "Data", skip: 0 },
    TABLE,
    [],
  ]);
});

test("a title, empty rows and an empty first column", async () => {
  const read = await readTable(await workbook({ Data: [["Wages"], [], ...ROWS.map((row) => [null, ...row])] }));
  expect([plain(read), codesOf(read)]).toEqual([TABLE, ["title-skipped"]]);
});

test("the first sheet with a table is read, unless one is named", async () => {
  const bytes = await workbook({
    Notes: [["Read me"], ["first"]],
    "R&D": ROWS,
    More: [
      ["a", "b"],
      [1, 2],
    ],
  });
  const read = await readTable(bytes);
  expect([plain(read), read.dialect.sheet, codesOf(read)]).toEqual([TABLE, "R&D", ["sheet-guessed"]]);
  for (const sheet of ["More", 3, "3"]) expect(plain(await readTable(bytes, { sheet }))).toEqual({ a: [1], b: [2] });
  await expect(readTable(bytes, { sheet: "Mroe" })).rejects.toThrow(/Did you mean "More"/);
  const hidden = edited(bytes, "xl/workbook.xml", (xml) => xml.replace('name="R&amp;D"', '$& state="hidden"'));
  expect((await readTable(hidden)).dialect.sheet).toBe("More");
});

test.each([
  ["error-cells", '<c r="B2" t="e"><f>1/0</f><v>#DIV/0!</v></c>'],
  ["unsaved-formulas", '<c r="B2"><f>1+1</f><v></v></c>'],
])("%s are missing, with a warning", async (code, cell) => {
  const read = await readTable(
    edited(await workbook({ Data: ROWS }), SHEET, (xml) => xml.replace(/<c r="B2".*?<\/c>/, cell)),
  );
  expect(plain(read).wage).toEqual([null, null]);
  expect(read.warnings).toEqual([{ code, message: expect.stringContaining("B2") }]);
});

test("a sheet of many rows", async () => {
  const rows = range(2000, (row) => [row, row / 8]);
  expect(plain(await readTable(await workbook({ Data: [["a", "b"], ...rows] }))).b).toEqual(rows.map(([, b]) => b));
});

test("a huge span is refused", async () => {
  const bytes = await workbook({ Data: ROWS });
  const far = '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row></sheetData>';
  const spanning = edited(bytes, SHEET, (xml) => xml.replace("</sheetData>", far));
  await expect(readTable(spanning)).rejects.toMatchObject({ name: "LimitError", code: "too-large" });
});

test("another archive, or half a workbook, is named", async () => {
  await expect(readTable(zipSync({ "a.xml": strToU8("<a/>"), "b.xml": strToU8("<b/>") }))).rejects.toThrow(
    /zip archive with no data file/,
  );
  await expect(readTable((await workbook({ Data: ROWS })).subarray(0, 900))).rejects.toThrow(/valid xlsx/);
});
