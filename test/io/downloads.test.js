// Tables as statistical offices publish them.
import { Readable } from "node:stream";
import { expect, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import { readTable } from "../../bindings/io/index.ts";
import { range } from "../support/random.js";
import { bytesOf, codesOf, pieces, plain, readText } from "./tables.js";

test.each(["..", "...", ":", ": c"])("a column that is mostly %s is numbers", async (mark) => {
  expect(plain(await readText(`a,b\n1,${mark}\n2,7\n3,${mark}\n`)).b).toEqual([null, 7, null]);
});

async function fitWith(cell, controls) {
  const rows = range(40, (row) => `${Math.sin(row)}\t${Math.cos(row)}\t${cell(row)}`);
  const { table } = await readText(["y\td\tx", ...rows].join("\n"));
  return fit(table, { y: "y", d: "d", controls, penalty: "none" });
}

test.each([
  ["18 p", (row) => `${18 + (row % 4)} p`],
  ["18.5e", (row) => (row % 4 ? "18.5e" : row)],
  ["0*", (row) => `${row}*`],
  ["-", (row) => (row % 4 ? "-" : row % 3)],
  ["n/a", (row) => (row % 4 ? "n/a" : row % 3)],
  ["withheld", (row) => (row % 4 ? "withheld" : row / 8)],
])("numbers among %s are never a factor", async (text, cell) => {
  for (const controls of ["x", "."])
    await expect(fitWith(cell, controls)).rejects.toMatchObject({
      code: "not-numeric",
      message: expect.stringContaining(`"${text}"`),
    });
});

test.each([[["1a", "1b", "2a"]], [["1 yes", "2 no"]], [["0", "1-4", "5+"]], [["low", "high", "-"]]])(
  "the categories %j stay a factor",
  async (levels) => {
    const cell = (row) => levels[row % levels.length];
    expect((await fitWith(cell, "x")).effects[0].estimate).toBe((await fitWith(cell, "factor(x)")).effects[0].estimate);
  },
);

test.each([
  ['"Source","Indicators",\n\n"Updated","2024-12-16",\n\n', ","],
  ["Source,Indicators,,,\nUpdated,2024-12-16,,,\n", ""],
  ["Trade, by country\n", ""],
])("the title %j above a header of years", async (title, end) => {
  const rows = ["name,code,2021,2022,2023", "Chile,CHL,,1.5,2", "Peru,PER,3,4,5", "Cuba,CUB,6,7,8"];
  const read = await readText(title + rows.map((row) => `${row}${end}\n`).join(""));
  expect([read.names, plain(read)[2021], codesOf(read)]).toEqual([rows[0].split(","), [null, 3, 6], ["title-skipped"]]);
});

const TABLE = "year,a,b\n2020,1,2\n2021,3,4\n2022,5,6\n";

test.each([
  ",,\n,,\nData from database: Indicators,,\nLast Updated: 12/16/2024,,\n",
  "* provisional\n",
  '"© Statistics office",,\n',
  "Source: census, second round\nProvisional",
  '\n"Figures are rounded, and\nprovisional."\n',
])("the notes %j are no rows", async (notes) => {
  const read = await readText(TABLE + notes);
  expect([plain(read).year, codesOf(read)]).toEqual([[2020, 2021, 2022], ["notes-skipped"]]);
});

test("a row with only a name is data, and so is a note above data", async () => {
  expect((await readText("name,a,b\nPeru,1,2\nCosta Rica,,\n")).rows).toBe(2);
  expect((await readText("name,a,b\nPeru,1,2\n\nCosta Rica,,\nChile,3,4\n")).rows).toBe(3);
  await expect(readText(`${TABLE}Source: census\n2023,7,8\n`)).rejects.toThrow(/line 5 .* has 1 field/);
  await expect(readText("name,a,b\nPeru,1,2\nChile,3,4\nCosta Ri")).rejects.toThrow(/line 4 .* has 1 field/);
});

test("notes are found however a stream is cut", async () => {
  const body = `name,a,b\n${`${"x".repeat(1000)},1,2\n`.repeat(1100)}`;
  const tail = "\nCosta Rica,,\nPeru,3,4\n\nSee the notes\nSource: census\n";
  for (const size of [1, 5, 17]) {
    const read = await readTable(Readable.from([bytesOf(body), ...pieces(bytesOf(tail), size)]));
    expect([read.rows, read.warnings]).toEqual([
      1102,
      [{ code: "notes-skipped", message: expect.stringMatching(/line 1106 .* 2 lines/) }],
    ]);
  }
});
