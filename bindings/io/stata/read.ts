// Stata's .dta, formats 110 to 119, after the layout that "help dta" publishes.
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

  const references = stored.flatMap((column, at) =>
    variables[at].type === "strL" ? (column as Coded).dictionary.entries() : [],
  );
  const longString = await readLongStrings(cursor, format, references);
  const labelSets = await readValueLabels(cursor, format, new Set(variables.map(({ labelSet }) => labelSet)), decode);

  const table = new Map<string, Column>();
  for (const [at, { name, type, labelSet, display }] of variables.entries()) {
    const values = stored[at];
    const valueLabels = labelSet === "" ? undefined : labelSets.get(labelSet);
    let column: Column;
    if ("codes" in values) {
      const texts = values.dictionary.entries().map((entry) => decode(type === "strL" ? longString(entry) : entry));
      column = textColumn(values.codes, texts);
    } else column = labelledColumn(name, values, valueLabels, (label) => decode(untilZero(label)));
    const read = withOverrides(name, column, reading.options, type === "float");
    const calendar = calendarFor(display);
    table.set(name, calendar && !isFactor(read) ? withCalendar(read, calendar) : read);
  }
  const labels = variableLabels(variables.map(({ name, label }) => ({ name, label: decode(label) })));
  return { table, rows, names, labels, dialect: { encoding: decoder.encoding } };
}

/** %td (once %d) counts days from 1960, and %tc milliseconds. */
function calendarFor(display: string): Calendar | undefined {
  const [, unit] = /^%-?(t?d|tc)/.exec(display) ?? [];
  return unit === undefined ? undefined : { origin: -3653, unitsPerDay: unit === "tc" ? 86_400_000 : 1 };
}
