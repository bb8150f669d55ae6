import { gzipSync } from "node:zlib";
import * as flechette from "@uwdata/flechette";
import * as arrow from "apache-arrow";
import * as aq from "arquero";
import { parquetWriteBuffer } from "hyparquet-writer";
import lz4 from "lz4js";
import { describe, expect, test } from "vitest";
import { fit } from "../../bindings/index.ts";
import { readTable } from "../../bindings/io/index.ts";
import { TableView } from "../../bindings/table/table.ts";
import { clusteredData } from "../support/random.js";
import { cellsOf, codesOf, plain } from "./tables.js";

const BIG = 2n ** 53n;
const COLUMNS = {
  real: [0.1, null, -3],
  small: [1n, null, -5n],
  id: [BIG, null, BIG + 1n],
  town: ["Köln", null, "NA"],
  flag: [true, null, false],
  price: [12.34, null, -0.07],
  day: [new Date("2020-02-29"), null, new Date("1969-12-31")],
  time: [new Date("2020-02-29T12:00:00Z"), null, new Date(0)],
};
const EXPECTED = {
  real: [0.1, null, -3],
  small: [1, null, -5],
  id: ["9007199254740992", null, "9007199254740993"],
  town: ["Köln", null, "NA"],
  flag: [1, null, 0],
  price: [12.34, null, -0.07],
  day: ["2020-02-29", null, "1969-12-31"],
  time: ["2020-02-29T12:00:00.000Z", null, "1970-01-01"],
};
const types = {
  real: flechette.float64(),
  small: flechette.int64(),
  id: flechette.int64(),
  town: flechette.dictionary(flechette.utf8()),
  price: flechette.decimal(10, 2),
  day: flechette.dateDay(),
  time: flechette.timestamp(flechette.TimeUnit.MICROSECOND),
};
const ipc = (options) => flechette.tableToIPC(flechette.tableFromArrays(COLUMNS, { types, maxBatchRows: 2 }), options);

function viewed(table) {
  const view = new TableView(table);
  return Object.fromEntries(view.names.map((name) => [name, cellsOf(view.column(name))]));
}

describe("the library takes", () => {
  test.each([
    ["apache-arrow", () => arrow.tableFromIPC(ipc())],
    ["flechette", () => flechette.tableFromIPC(ipc())],
    [
      "flechette with every option",
      () => flechette.tableFromIPC(ipc(), { useBigInt: true, useDate: true, useDecimalInt: true }),
    ],
    ["Arquero", () => aq.table(COLUMNS)],
    ["Arquero over Arrow", () => aq.fromArrow(ipc())],
  ])("%s", (_, make) => {
    expect(viewed(make())).toEqual(EXPECTED);
  });

  test("a slice of an Arrow table", () => {
    const tail = Object.fromEntries(Object.entries(EXPECTED).map(([name, cells]) => [name, cells.slice(1)]));
    expect(viewed(arrow.tableFromIPC(ipc()).slice(1))).toEqual(tail);
  });

  test("an Arquero table as it is filtered and ordered", () => {
    const { y, d, x, clusters } = clusteredData(1, { n: 120, p: 4, counts: [12] });
    const columns = { y, d, ...x, firm: clusters[0] };
    const model = { y: "y", d: "d", controls: ".", cluster: "firm" };
    const rows = aq
      .table(columns)
      .objects()
      .filter((row) => row.x1 > -1)
      .sort((a, b) => a.d - b.d);
    for (const table of [aq.table(columns), aq.fromArrow(flechette.tableFromArrays(columns))]) {
      const shaped = table.filter(aq.escape((row) => row.x1 > -1)).orderby("d");
      expect(viewed(shaped).y).toEqual(rows.map((row) => row.y));
      expect(fit(shaped, model)).toEqual(fit(rows, model));
    }
  });
});

describe("Arrow files", () => {
  test.each(["file", "stream"])("as a %s", async (format) => {
    const read = await readTable(ipc({ format }));
    expect([read.format, plain(read), read.warnings]).toEqual(["arrow", EXPECTED, []]);
  });

  test("packed with LZ4, and refused if they claim to unpack past the limit", async () => {
    const codec = flechette.CompressionType.LZ4_FRAME;
    flechette.setCompressionCodec(codec, { encode: (bytes) => lz4.compress(bytes), decode: lz4.decompress });
    const ones = new Float64Array(1000).fill(1);
    const bytes = Buffer.from(flechette.tableToIPC(flechette.tableFromArrays({ ones }), { codec }));
    expect(plain(await readTable(bytes)).ones).toEqual([...ones]);
    bytes.writeBigInt64LE(2n ** 40n, bytes.indexOf("04224d18", 0, "hex") - 8);
    await expect(readTable(bytes)).rejects.toMatchObject({ name: "LimitError", code: "too-large" });
  });

  test("cut short", async () => {
    await expect(readTable(ipc({ format: "file" }).subarray(0, -20))).rejects.toThrow(/valid Arrow/);
    expect(codesOf(await readTable(ipc({ format: "stream" }).subarray(0, -8)))).toEqual(["no-end-marker"]);
  });
});

describe("Parquet files", () => {
  const optional = (name, type, rest) => ({ name, type, repetition_type: "OPTIONAL", ...rest });
  const write = (columns, schema, options) =>
    new Uint8Array(
      parquetWriteBuffer({
        columnData: Object.entries(columns).map(([name, data]) => ({ name, data })),
        schema: [{ name: "root", num_children: Object.keys(columns).length }, ...schema],
        ...options,
      }),
    );
  const schema = [
    optional("real", "DOUBLE"),
    optional("small", "INT64"),
    optional("id", "FIXED_LEN_BYTE_ARRAY", { converted_type: "DECIMAL", type_length: 9, precision: 20, scale: 0 }),
    optional("town", "BYTE_ARRAY", { converted_type: "UTF8" }),
    optional("flag", "BOOLEAN"),
    optional("price", "INT32", { converted_type: "DECIMAL", precision: 8, scale: 2 }),
    optional("day", "INT32", { converted_type: "DATE" }),
    optional("time", "INT64", { converted_type: "TIMESTAMP_MICROS" }),
  ];

  test.each(["UNCOMPRESSED", "SNAPPY", "GZIP"])("packed with %s, in several row groups", async (codec) => {
    const bytes = write(COLUMNS, schema, { codec, rowGroupSize: 2, compressors: { GZIP: (page) => gzipSync(page) } });
    const read = await readTable(new Blob([bytes]));
    expect([read.format, plain(read)]).toEqual(["parquet", EXPECTED]);
  });

  test("cut short", async () => {
    await expect(readTable(write(COLUMNS, schema).subarray(0, -3))).rejects.toThrow(/valid Parquet/);
  });

  test("a column of structures stops only a model that uses it", async () => {
    const { y, d } = clusteredData(2, { n: 30, p: 1, counts: [] });
    const nested = [{ name: "tags", repetition_type: "OPTIONAL", num_children: 1 }, optional("size", "DOUBLE")];
    const bytes = write({ y, d, tags: y.map((size) => ({ size })) }, [
      optional("y", "DOUBLE"),
      optional("d", "DOUBLE"),
      ...nested,
    ]);
    const { table } = await readTable(bytes);
    expect(fit(table, { y: "y", d: "d", controls: ". - tags" })).toEqual(fit({ y, d }, { y: "y", d: "d" }));
    expect(() => fit(table, { y: "y", d: "d", controls: "." })).toThrow(/"tags" holds lists, structures/);
  });
});
