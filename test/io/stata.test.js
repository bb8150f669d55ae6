import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { readTable } from "../../bindings/io/index.ts";
import { pieces, plain, valuesOf } from "./tables.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}.dta`, import.meta.url));

test.each([113, 114, 115, 117, 118, 119])("format %i from haven", async (format) => {
  const read = await readTable(fixture(`haven-${format}`));
  expect(read).toMatchObject({ format: "stata", rows: 5, warnings: [] });
  expect(plain(read)).toEqual({
    amount: [1.5, -2.25, null, null, null],
    count: [1, -7, 2147483620, null, 0],
    town: ["Lund", null, "NA", "007", "7"],
    grade: ["low", "high (2)", "high (3)", "9", null],
    ...(format >= 117 && { note: ["long ".repeat(500), "short", null, "short", "end"] }),
  });
  expect(valuesOf(read.table.get("grade"))).toEqual([1, 2, 3, 9, null]);
});

test.each([114, 117, 118, 119].flatMap((format) => [`${format}-little`, `${format}-big`]))(
  "%s from pandas",
  async (name) => {
    expect(plain(await readTable(fixture(`pandas-${name}`)))).toEqual({
      tiny: [-127, 100, 0],
      small: [-32767, 32740, 0],
      large: [-2147483647, 2147483620, 0],
      single: [Math.fround(0.1), null, -3],
      wide: [0.1, null, -1e300],
      town: ["Nîmes", null, "Köln"],
      grade: ["low", null, "high"],
      note: ["first", "second", "first"],
    });
  },
);

test("a Blob, a stream and gzip give the same columns", async () => {
  const bytes = fixture("haven-118");
  for (const source of [new Blob([bytes]), pieces(bytes, 7), gzipSync(bytes)])
    expect(plain(await readTable(source, { columns: ["count"] }))).toEqual({ count: [1, -7, 2147483620, null, 0] });
});

test("the options missing and text apply", async () => {
  const { table } = await readTable(fixture("haven-118"), { missing: ["9", "NA"], text: ["count"] });
  expect(plain({ table })).toMatchObject({
    grade: ["low", "high (2)", "high (3)", null, null],
    town: ["Lund", null, null, "007", "7"],
    count: ["1", "-7", "2147483620", null, "0"],
  });
});

test("another format is named, with the mend", async () => {
  await expect(readTable(fixture("haven-113").with(0, 108))).rejects.toThrow(/format 108.*haven::read_dta/);
});

test("a count of rows that the file cannot hold is refused", async () => {
  const bytes = Buffer.from(fixture("haven-114"));
  bytes.writeUInt32LE(2 ** 31 - 1, 6);
  await expect(readTable(bytes)).rejects.toThrow(/not a whole, valid Stata file/);
});
