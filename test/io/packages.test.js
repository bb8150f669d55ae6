// Files of R, SPSS and old Stata. fixtures/make-packages.R wrote them, and the cells that R holds.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readTable } from "../../bindings/io/index.ts";
import { bytesOf, cellsOf, codesOf, pieces, plain, valuesOf } from "./tables.js";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const EXPECTED = JSON.parse(fixture("packages.json"));
const LABELS = { amount: "Amount in €", grade: "Grade" };

function expectEveryCell({ table, names }, expected) {
  expect(names).toEqual(Object.keys(expected));
  for (const [name, { cells, values }] of Object.entries(expected)) {
    const column = table.get(name);
    // A column none of whose values has a label is plain numbers.
    if (!values || column.codes) expect(cellsOf(column), name).toEqual(cells);
    else expect(cells.map((cell) => cell && Number(cell))).toEqual(values);
    if (values) expect(valuesOf(column), name).toEqual(values);
  }
}

/** The file with the first run of these bytes overwritten. */
function replaced(bytes, from, to) {
  const copy = Buffer.from(bytes);
  const at = copy.indexOf(from, 0, "latin1");
  expect(at).toBeGreaterThanOrEqual(0);
  copy.write(to, at, "latin1");
  return copy;
}

describe("R", () => {
  test("a factor keeps its order of levels", async () => {
    const { table } = await readTable(fixture("r-plain.rds"));
    expect(table.get("size")).toMatchObject({ categorical: true, levels: ["small", "mid", "large", "unused"] });
  });

  test.each(["plain", "gzip", "bzip2", "xz", "version-2"])("a tibble saved as %s", async (name) => {
    const bytes = fixture(`r-${name}.rds`);
    for (const source of [bytes, new Blob([bytes]), pieces(bytes, 100)]) {
      const read = await readTable(source);
      expect(read).toMatchObject({ format: "r", rows: 5, warnings: [] });
      expect(read.labels).toEqual(LABELS);
      expectEveryCell(read, EXPECTED.r);
    }
  });

  test("the fixture holds each kind of ALTREP vector", () => {
    for (const kind of ["compact_intseq", "compact_realseq", "wrap_real", "deferred_string"])
      expect(fixture("r-plain.rds").includes(kind), kind).toBe(true);
  });

  test("a workspace's data frames are found among functions, models and environments", async () => {
    const bytes = fixture("r-workspace.RData");
    const read = await readTable(bytes);
    expectEveryCell(read, EXPECTED.r);
    expect(read.warnings).toEqual([{ code: "sheet-guessed", message: expect.stringMatching(/"first", "second"/) }]);
    for (const sheet of ["second", 2]) expect(plain(await readTable(bytes, { sheet }))).toEqual({ x: [4, 5] });
    await expect(readTable(bytes, { sheet: "third" })).rejects.toThrow(/no data frame "third"/);
  });

  test("64-bit ids stay apart, an NA level is a level, and lists and matrices are faults", async () => {
    const { table } = await readTable(fixture("r-odd.rds"));
    expect(cellsOf(table.get("id"))).toEqual(["9007199254740992", "9007199254740993", null, "-1"]);
    expect(cellsOf(table.get("level"))).toEqual(["a", "<NA>", "a", "b"]);
    for (const name of ["items", "grid"]) expect(table.get(name).fault.code).toBe("unsupported-column");
  });

  test("times are named in UTC, and those within a millisecond stay apart", async () => {
    const time = (await readTable(fixture("r-odd.rds"))).table.get("time");
    expect(cellsOf(time)[0]).toBe("2020-09-13T12:26:40.123Z");
    expect(valuesOf(time)).toEqual([1600000000123, expect.closeTo(1000.25, 9), expect.closeTo(1000.5, 9), null]);
    expect(new Set(time.levels).size).toBe(3);
  });

  test("unmarked text has the encoding that the file declares", async () => {
    const latin1 = "\0\0\x40\x09\0\0\0\x04K\xf6ln";
    const unmarked = replaced(fixture("r-plain.rds"), latin1, "\0\0\0");
    const read = await readTable(replaced(unmarked, "UTF-8", "CP866"), { columns: ["latin"] });
    expect(plain(read).latin.slice(0, 2)).toEqual(["KЎln", "Köln"]);
    expect(codesOf(await readTable(unmarked))).toEqual(["encoding-guessed"]);
  });
});

describe("SPSS", () => {
  test.each(["none.sav", "byte.sav", "zlib.zsav"])("compression %s", async (name) => {
    const bytes = fixture(`spss-${name}`);
    const uncounted = Buffer.from(bytes);
    uncounted.writeInt32LE(-1, 80);
    for (const source of [bytes, pieces(bytes, 100), uncounted]) {
      const read = await readTable(source);
      expect(read).toMatchObject({ format: "spss", rows: 5, warnings: [] });
      expect(read.labels).toEqual(LABELS);
      expectEveryCell(read, EXPECTED.spss);
    }
  });

  test.each([4, 6, 2 ** 31 - 1])("a false count of %i cases is refused", async (rows) => {
    const bytes = fixture("spss-byte.sav");
    bytes.writeInt32LE(rows, 80);
    await expect(readTable(bytes)).rejects.toThrow(/valid SPSS/);
  });

  test("the file's weight is named, since it is not applied", async () => {
    const bytes = fixture("spss-byte.sav");
    bytes.writeInt32LE(2, 76);
    expect((await readTable(bytes)).warnings).toEqual([
      { code: "file-weights", message: expect.stringContaining('"count"') },
    ]);
  });
});

test.each(["r-gzip.rds", "spss-byte.sav"])("columns, missing and text apply to %s", async (name) => {
  const read = await readTable(fixture(name), { columns: ["count", "town"], missing: ["-99", "7"], text: ["count"] });
  expect(plain(read)).toEqual({
    count: ["1", null, "2147483647", null, "151"],
    town: ["Nîmes", null, "東京", "007", null],
  });
  expect(read.labels).toEqual({});
});

test("Stata's format 110, whose whole numbers reach higher", async () => {
  const read = await readTable(fixture("foreign-110.dta"));
  expect(plain(read)).toEqual(
    Object.fromEntries(Object.entries(EXPECTED.stata).map(([name, { cells }]) => [name, cells])),
  );
  expect(read.labels).toEqual({ amount: "Amount paid" });
});

test.each([
  ["an R model", fixture("r-model.rds"), /no data frame.*saveRDS/],
  ["R's text form", fixture("r-ascii.rds"), /text form.*saveRDS/],
  ["Stata 108", fixture("foreign-108.dta"), /format 108.*haven::read_dta/],
  ["SAS transport", bytesOf("HEADER RECORD*******LIBRARY"), /haven::read_xpt/],
  ["SPSS portable", bytesOf(`${"@".repeat(40)}ASCII SPSS PORT FILE`), /haven::read_por/],
  [".xls", Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0), /LibreOffice/],
])("%s is refused, with the way to convert it", async (_, bytes, message) => {
  await expect(readTable(bytes)).rejects.toMatchObject({
    code: "unsupported-format",
    message: expect.stringMatching(message),
  });
});
