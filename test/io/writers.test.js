// Files as other programs write them. fixtures/make-writers.py states each value.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { readTable } from "../../bindings/io/index.ts";
import { unpackLz4 } from "../../bindings/io/lz4.ts";
import { range } from "../support/random.js";
import { expectTableOrTypedError, plain } from "./tables.js";

const fixture = (name) => new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
const FILES = ["polars-lz4.arrow", "polars-zstd.arrow", "pyarrow-lz4.parquet", "duckdb-delta.parquet"];
const TABLE = {
  wage: range(200, (row) => (row % 7 === 0 ? null : row / 8)),
  firm: range(200, (row) => `the firm with number ${row % 5}`),
  revenue: range(200, (row) => (row === 3 ? null : 2 ** 32 - 1 - row * row)),
  single: range(200, (row) => Math.fround([999.9, 99999999, 0.5][row % 3])),
  double: range(200, () => 1e8),
  nothing: range(200, () => null),
};

test.each(FILES)("every cell of %s", async (name) => {
  expect(plain(await readTable(fixture(name)))).toEqual(TABLE);
});

test.each(FILES)("missing codes match the 32-bit floats of %s, and no double near them", async (name) => {
  const single = range(200, (row) => (row % 3 === 2 ? 0.5 : null));
  expect(plain(await readTable(fixture(name), { missing: ["999.9", "99999999"] }))).toEqual({ ...TABLE, single });
});

test("a missing code matches Stata's float", async () => {
  const { single } = plain(await readTable(fixture("pandas-118-little.dta"), { missing: ["0.1"] }));
  expect(single).toEqual([null, null, -3]);
});

test("LZ4 with linked blocks and checksums, of which no byte can change unseen", () => {
  const frame = fixture("linked-blocks.lz4");
  const expected = Uint8Array.from({ length: 140_003 }, (_, at) => (at * at) % 251);
  expect(Buffer.compare(unpackLz4(frame, expected.length), expected)).toBe(0);
  expect(() => unpackLz4(frame, expected.length + 1)).toThrow(/not as long/);
  for (let at = 15; at < frame.length; at += 7) {
    expect(() => unpackLz4(frame.with(at, frame[at] ^ 4), expected.length)).toThrow();
    expect(() => unpackLz4(frame.subarray(0, at), expected.length)).toThrow();
  }
});

test("Polars' file, altered, gives a table or a typed error", async () => {
  const bytes = fixture("polars-lz4.arrow");
  for (let at = 0; at < bytes.length; at += 13) await expectTableOrTypedError(bytes.with(at, bytes[at] ^ 0x55));
});
