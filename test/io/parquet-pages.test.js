// The files are written here byte by byte, since no writer at hand makes these encodings.
import { ByteWriter } from "hyparquet-writer";
import { serializeTCompactProtocol } from "hyparquet-writer/src/thrift.js";
import { expect, test } from "vitest";
import { readTable } from "../../bindings/io/index.ts";

const [PLAIN, RLE, BIT_PACKED, RLE_DICTIONARY] = [0, 3, 4, 8];
const DOUBLE = 5;
const INDICES = [2, 0, 1, 1, 2, 0, 2, 1];
const DICTIONARY = [1.5, 2.5, 3.5];

/** A Thrift structure, from its fields by number. */
const struct = (fields) => Object.fromEntries(Object.entries(fields).map(([id, value]) => [`field_${id}`, value]));

function thrift(value) {
  const writer = new ByteWriter();
  serializeTCompactProtocol(writer, value);
  return Buffer.from(writer.getBuffer());
}

const page = (type, body, header) => [thrift(struct({ 1: type, 2: body.length, 3: body.length, ...header })), body];

/** One optional column of eight values, as one bit-packed run of dictionary indices. */
function parquet({ width, levels = RLE, version = 1 }) {
  const bits = INDICES.reduce((all, index, at) => all | (BigInt(index) << BigInt(at * width)), 0n);
  const indices = [width, 3, ...Array.from({ length: width }, (_, at) => Number((bits >> BigInt(8 * at)) & 255n))];
  const present = levels === BIT_PACKED ? [255] : version === 1 ? [2, 0, 0, 0, 16, 1] : [16, 1];
  const body = Buffer.from([...present, ...indices]);
  const dictionary = Buffer.concat(
    page(2, Buffer.from(Float64Array.from(DICTIONARY).buffer), { 7: struct({ 1: 3, 2: PLAIN }) }),
  );
  const data =
    version === 1
      ? page(0, body, { 5: struct({ 1: 8, 2: RLE_DICTIONARY, 3: levels, 4: BIT_PACKED }) })
      : page(3, body, { 8: struct({ 1: 8, 2: 0, 3: 8, 4: RLE_DICTIONARY, 5: 2, 6: 0 }) });
  const pages = Buffer.concat([dictionary, ...data]);
  const [size, dataAt] = [BigInt(pages.length), BigInt(4 + dictionary.length)];
  const chunk = struct({ 1: DOUBLE, 2: [RLE_DICTIONARY], 3: ["x"], 4: 0, 5: 8n, 6: size, 7: size, 9: dataAt, 11: 4n });
  const schema = [struct({ 4: "root", 5: 1 }), struct({ 1: DOUBLE, 3: 1, 4: "x" })];
  const group = struct({ 1: [struct({ 2: 4n, 3: chunk })], 2: size, 3: 8n });
  const footer = thrift(struct({ 1: 1, 2: schema, 3: 8n, 4: [group] }));
  const magic = Buffer.from("PAR1");
  return Buffer.concat([magic, pages, footer, Buffer.from(Uint32Array.of(footer.length).buffer), magic]);
}

test.each([1, 2])("in pages of version %i, indices are read up to 25 bits and refused above", async (version) => {
  for (const width of [2, 24, 25]) {
    const { table } = await readTable(parquet({ width, version }));
    expect([...table.get("x")]).toEqual(INDICES.map((index) => DICTIONARY[index]));
  }
  for (const width of [26, 32])
    await expect(readTable(parquet({ width, version }))).rejects.toThrow(
      `"x" uses dictionary indices of ${width} bits`,
    );
});

test("BIT_PACKED levels are refused by name", async () => {
  await expect(readTable(parquet({ width: 2, levels: BIT_PACKED }))).rejects.toMatchObject({
    code: "unsupported-format",
    message: expect.stringContaining('"x" uses the deprecated BIT_PACKED levels'),
  });
});
