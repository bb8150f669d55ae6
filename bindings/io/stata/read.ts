// Stata's .dta, formats 110 to 119, after the layout that "help dta" publishes.
import { indices } from "../../arrays.js";
import { type Calendar, withCalendar } from "../../table/calendar.js";
import { type Column, isFactor } from "../../table/column.js";
import { LabelDecoder } from "../decode-text.js";
import { labelledColumn, textColumn, variableLabels } from "../labelled.js";
import { withOverrides } from "../overrides.js";
import type { Contents, Reading } from "../reading.js";
import type { Input } from "../source.js";
import { Cursor, untilZero } from "./cursor.js";
import { readHeader } from "./header.js";
import { type Coded, readRows } from "./rows.js";
import { readLongStrings, readValueLabels } from "./trailer.js";

export async function readStata(input: Input, reading: Reading): Promise<Contents> {
  const cursor = new Cursor(await input.whole(), reading);
  const decoder = new LabelDecoder(reading, reading.options.encoding);
  const decode = (bytes: Uint8Array): string => decoder.decode(bytes);
  const header = await readHeader(cursor, decoder);
  const { format, rows } = header;
  const names = header.variables.map(({ name }) => name);
  const variables = reading.choose(names).map(({ index }) => header.variables[index]);
  reading.requireCells(rows, variables.length);
  const stored = await readRows(cursor, header, variables);

  const references = stored.flatMap((column, at) => (variables[at].type === "strL" ? entries(column as Coded) : []));
  const longString = await readLongStrings(cursor, format, references);
  const labelSets = await readValueLabels(cursor, format, new Set(variables.map(({ labelSet }) => labelSet)), decode);

  const table = new Map<string, Column>();
  for (const [at, { name, type, labelSet, display }] of variables.entries()) {
    const values = stored[at];
    const column =
      "codes" in values
        ? textColumn(
            values.codes,
            entries(values).map((entry) => decode(type === "strL" ? longString(entry) : entry)),
          )
        : labelled(name, values, labelSet === "" ? undefined : labelSets.get(labelSet), decode);
    const read = withOverrides(name, column, reading.options, type === "float");
    const calendar = calendarFor(display);
    table.set(name, calendar && !isFactor(read) ? withCalendar(read, calendar) : read);
  }
  const labels = variableLabels(variables.map(({ name, label }) => ({ name, label: decode(label) })));
  const encoding = reading.options.encoding ?? (decoder.fellBack ? "windows-1252" : "utf-8");
  return { table, rows, names, labels, dialect: { encoding } };
}

/** %td (once %d) counts days from 1960, and %tc milliseconds. */
function calendarFor(display: string): Calendar | undefined {
  const [, unit] = /^%-?(t?d|tc)/.exec(display) ?? [];
  return unit === undefined ? undefined : { origin: -3653, unitsPerDay: unit === "tc" ? 86_400_000 : 1 };
}

function entries({ dictionary }: Coded): Uint8Array[] {
  return indices(dictionary.size).map((code) => dictionary.entry(code));
}

/** The column stays numeric, as it is in Stata. */
function labelled(
  name: string,
  numbers: Float64Array,
  labels: ReadonlyMap<number, Uint8Array> | undefined,
  decode: (bytes: Uint8Array) => string,
): Column {
  if (!labels) return numbers;
  return labelledColumn(name, numbers, (value) => {
    const label = labels.get(value);
    return label && decode(untilZero(label));
  });
}
