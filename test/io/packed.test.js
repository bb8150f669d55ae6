// Archives and compression, and damage to the files of R, SPSS and old Stata.
import { readFileSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { readTable } from "../../bindings/io/index.ts";
import { LIMITS } from "../../bindings/limits.ts";
import { runs, seeds } from "../support/properties.js";
import { range } from "../support/random.js";
import { bytesOf, codesOf, expectTableOrTypedError, pieces, plain } from "./tables.js";

const fixture = (name) => new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
const CSV = bytesOf("x,y\n1,a\n2,b\n");
const CELLS = { x: [1, 2], y: ["a", "b"] };
const zip = (files, level = 6) => zipSync(files, { level, mtime: "2020-01-01" });

test.each([0, 6])("a zip of level %i, over several blocks", async (level) => {
  const x = range(30_000, (row) => row * row);
  const bytes = zip({ "folder/data.csv": bytesOf(`x\n${x.join("\n")}`) }, level);
  for (const source of [bytes, new Blob([bytes]), pieces(bytes, 5000)])
    expect(plain(await readTable(source))).toEqual({ x });
});

test("a zip holds any format, and zip64's sizes", async () => {
  for (const name of ["r-xz.rds", "spss-byte.sav", "haven-118.dta"])
    expect(await readTable(zip({ [name]: fixture(name) }))).toEqual(await readTable(fixture(name)));
  expect(plain(await readTable(fixture("packed-zip64.zip")))).toEqual(CELLS);
});

test("clutter is passed over in silence, and notes with a warning", async () => {
  const files = { "a.csv": CSV, "__MACOSX/._a.csv": bytesOf("?"), ".DS_Store": bytesOf("?") };
  expect(codesOf(await readTable(zip(files)))).toEqual([]);
  const read = await readTable(zip({ "README.txt": bytesOf("Notes"), ...files }));
  expect([plain(read), codesOf(read)]).toEqual([CELLS, ["zip-member"]]);
});

test("several data files, and OpenDocument, are refused", async () => {
  await expect(readTable(zip({ "a.csv": CSV, "b.txt": CSV }))).rejects.toThrow(/a\.csv, b\.txt\. Unpack/);
  await expect(readTable(zip({ mimetype: CSV, "content.xml": CSV }))).rejects.toThrow(/\.ods.*LibreOffice/);
});

test("a changed digit in a zip fails its checksum", async () => {
  const bytes = Buffer.from(zip({ "a.csv": CSV }, 0));
  bytes.write("7", bytes.indexOf("1,a"));
  await expect(readTable(bytes)).rejects.toThrow(/valid zip/);
});

test.each(["bz2", "xz"])("joined streams of %s are all read", async (ending) => {
  expect(plain(await readTable(fixture(`packed-joined.csv.${ending}`)))).toEqual(CELLS);
});

const FILES = {
  rds: fixture("r-plain.rds"),
  RData: new Uint8Array(gunzipSync(fixture("r-workspace.RData"))),
  bzip2: fixture("r-bzip2.rds"),
  xz: fixture("r-xz.rds"),
  sav: fixture("spss-byte.sav"),
  "plain sav": fixture("spss-none.sav"),
  zsav: fixture("spss-zlib.zsav"),
  "Stata 110": fixture("foreign-110.dta"),
  zip: zip({ "a.csv": CSV }),
  zip64: fixture("packed-zip64.zip"),
};

test.each(Object.keys(FILES))("%s, altered or cut short, gives a table or a typed error", async (name) => {
  const original = FILES[name];
  const byte = fc.oneof(fc.constantFrom(0, 1, 127, 128, 255), fc.nat(255));
  const changes = fc.array(fc.tuple(seeds, byte), { maxLength: 4 });
  const property = fc.asyncProperty(changes, fc.option(seeds, { freq: 2 }), async (edits, cut) => {
    const bytes = original.slice(0, cut === null ? undefined : cut % original.length);
    for (const [place, value] of edits) bytes[place % original.length] = value;
    await expectTableOrTypedError(bytes);
  });
  await fc.assert(property, runs(100));
});

test.each(Object.keys(FILES).filter((name) => name !== "Stata 110"))("%s, cut anywhere, is an error", async (name) => {
  const bytes = FILES[name];
  for (let length = bytes.length - 1; length > 11; length -= Math.ceil(bytes.length / 40))
    await expect(readTable(bytes.subarray(0, length))).rejects.toThrow(/not a whole, valid/);
});

test.each([
  ["cells", "rds"],
  ["cells", "sav"],
  ["unpackedBytes", "rds"],
  ["unpackedBytes", "sav"],
  ["gzipBytes", "bzip2"],
  ["gzipBytes", "xz"],
  ["gzipBytes", "zip"],
])("the limit on %s holds for %s", async (limit, name) => {
  const usual = LIMITS[limit];
  onTestFinished(() => void Object.assign(LIMITS, { [limit]: usual }));
  LIMITS[limit] = 10;
  await expect(readTable(FILES[name])).rejects.toMatchObject({ code: "too-large" });
});

test("a block of a .zsav that declares too much is refused before it is unpacked", async () => {
  const bytes = Buffer.from(FILES.zsav);
  bytes.writeUInt32LE(4e9, bytes.length - 8);
  await expect(readTable(gzipSync(bytes))).rejects.toMatchObject({ code: "too-large" });
});
