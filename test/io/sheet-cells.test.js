import { readFileSync } from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { afterEach, expect, test, vi } from "vitest";
import { readTable } from "../../bindings/io/index.ts";
import { codesOf, expectTableOrTypedError, plain, valuesOf } from "./tables.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}.xlsx`, import.meta.url));
const TIMES = {
  day: ["2012-07-01", null, "1999-12-31"],
  hour: ["2020-03-01T02:00:00.000Z", "2020-03-01T07:00:00.000Z", "2020-03-01T23:00:00.000Z"],
  clock: ["08:30", "00:00:36", null],
  spell: ["37:30", null, "00:45"],
};

/** A workbook whose one column has these cells. Style 1 has the format. */
function column(cells, { format = "General", book = "", texts = "" } = {}) {
  const rows = ['<c t="inlineStr"><is><t>a</t></is></c>', ...cells].map((cell) => `<row>${cell}</row>`);
  const parts = {
    "xl/workbook.xml": `<x:workbook><x:sheets><x:sheet name="S" r:id="a"/></x:sheets>${book}</x:workbook>`,
    "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="a" Target="/xl/s.xml"/></Relationships>',
    "xl/s.xml": `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`,
    "xl/sharedStrings.xml": `<sst>${texts}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode='${format}'/></numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="164"/></cellXfs>
      <dxfs><dxf><numFmt numFmtId="164" formatCode="yyyy"/></dxf></dxfs></styleSheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}
const styled = (value) => `<c s="1"><v>${value}</v></c>`;
const typed = (text) => `<c t="str"><v>${text}</v></c>`;

afterEach(() => vi.unstubAllEnvs());

test.each(["1900", "1904", "iso"])("dates and times among NA, stored as %s, far from UTC", async (kind) => {
  vi.stubEnv("TZ", "Pacific/Auckland");
  const read = await readTable(fixture(`openpyxl-${kind}`));
  expect([plain(read), codesOf(read)]).toEqual([TIMES, ["times-as-hours", "times-as-hours"]]);
  expect(valuesOf(read.table.get("day"))).toEqual([Date.UTC(2012, 6, 1), null, Date.UTC(1999, 11, 31)]);
  expect(valuesOf(read.table.get("spell"))).toEqual([37.5, null, 0.75]);
});

test.each([
  ["yyyy-mm-dd", 59, "1900-02-28"],
  ["yyyy-mm-dd", 61, "1900-03-01"],
  ["[$-409]mmm", 43891, "2020-03-01"],
  ["d/m/yy h:mm", "43891.0833333333", "2020-03-01T02:00:00.000Z"],
  ["h:mm", 43891.5, "2020-03-01T12:00:00.000Z"],
  ["[mm]:ss", -0.0625, "-01:30"],
  ["mm:ss.0", 1.5 / 86400, "00:00:01.500"],
  ['0.0 "days"', 3.5, 3.5],
  ["#,##0\\ \\m;[Red]-0", 12, 12],
  ["[$USD] General", 12, 12],
  ["0.00E+00", 12, 12],
])("under the format %s, %s is %s", async (format, stored, shown) => {
  expect(plain(await readTable(column([styled(stored)], { format }))).a).toEqual([shown]);
});

test.each([
  ["true", "2024-03-02"],
  ["false", "2020-03-01"],
])("date1904 is %s", async (flag, day) => {
  const bytes = column([styled(43891)], { format: "yyyy-mm-dd", book: `<x:workbookPr date1904="${flag}"/>` });
  expect(plain(await readTable(bytes)).a).toEqual([day]);
});

test("among dates, a typed date is one, a missing code is none, and a word is named", async () => {
  const bytes = column([styled(43891), typed("2020-03-02"), styled(-99), typed("soon")], { format: "d/m/yyyy" });
  expect(plain(await readTable(bytes, { missing: ["-99", "soon"] })).a).toEqual([
    "2020-03-01",
    "2020-03-02",
    null,
    null,
  ]);
  expect((await readTable(bytes)).table.get("a").fault.message).toMatch(/holds dates, but row 4 has "soon"/);
});

test("text in runs, with escapes and a phonetic guide", async () => {
  const texts =
    '<si><r><t>R&amp;D</t></r><r><t xml:space="preserve"> &#x20BB7;_x0041_</t></r><rPh><t>yo</t></rPh></si>';
  expect(plain(await readTable(column(['<c t="s"><v>0</v></c>'], { texts }))).a).toEqual(["R&D 𠮷A"]);
});

test("formulas that a script saved as 0 get a warning", async () => {
  const [zero, two, book] = ["<c><f>1+1</f><v>0</v></c>", "<c><f>1+1</f><v>2</v></c>", '<calcPr fullCalcOnLoad="1"/>'];
  expect(codesOf(await readTable(column([zero, zero], { book })))).toEqual(["zero-formulas"]);
  expect(codesOf(await readTable(column([zero, two], { book })))).toEqual([]);
});

test("titles, a header of years, merged ids, notes and a styled cell far away", async () => {
  const read = await readTable(fixture("xlsxwriter-report"));
  expect(plain(read)).toEqual({
    country: ["Chile", "Chile", "Peru", "Peru"],
    flow: ["in", "out", "in", "out"],
    2021: [0.5, 1.5, 2.5, 3.5],
    2022: [7, null, null, null],
    2023: [0, 1, 2, 3],
  });
  expect(codesOf(read)).toEqual(["merged-cells", "title-skipped", "notes-skipped"]);
});

test("a sheet, altered or cut short, gives a table or a typed error", async () => {
  const path = "xl/worksheets/sheet1.xml";
  const parts = unzipSync(fixture("xlsxwriter-report"));
  const xml = strFromU8(parts[path]);
  const zipped = (text) => zipSync({ ...parts, [path]: strToU8(text) }, { level: 0 });
  for (let at = xml.indexOf("<sheetData"); at < xml.length; at += 11) {
    await expectTableOrTypedError(zipped(xml.slice(0, at) + '9Z"<'[at % 4] + xml.slice(at + 1)));
    await expect(readTable(zipped(xml.slice(0, at)))).rejects.toThrow(/valid xlsx/);
  }
});
