// Columns as statistical packages store them: coded text, numbers with value labels, and dates.
import { cached } from "../arrays.js";
import { type Column, dateLabel, type Factor, readLabels } from "../table/column.js";

/** The empty text is missing, as are the `missing` ones. A text that is stored more than once becomes one level. */
export function textColumn(codes: Int32Array, texts: readonly string[], missing: readonly string[] = []): Factor {
  const levels: string[] = [];
  const known = new Map(["", ...missing].map((text) => [text, -1]));
  const recoded = texts.map((text) => cached(known, text, () => levels.push(text) - 1));
  return { codes: codes.map((code) => recoded[code] ?? -1), levels };
}

/** Numbers with value labels, which are decoded only if a row uses them. */
export function labelledColumn<Label>(
  name: string,
  numbers: Float64Array,
  labels: ReadonlyMap<number, Label> | undefined,
  decode: (label: Label) => string,
): Column {
  if (!labels?.size) return numbers;
  return namedNumbers(name, numbers, (value) => {
    const label = labels.get(value);
    return label === undefined ? undefined : decode(label);
  });
}

/** The column stays numeric. Values that share a label stay apart, and are named apart. */
function namedNumbers(name: string, numbers: Float64Array, labelOf: (value: number) => string | undefined): Column {
  if (!numbers.some((value) => !Number.isNaN(value) && labelOf(value) !== undefined)) return numbers;
  const factor = readLabels(name, numbers);
  const texts = factor.levels.map((numeral) => labelOf(Number(numeral)) || numeral);
  const uses = new Map<string, number>();
  for (const text of texts) uses.set(text, (uses.get(text) ?? 0) + 1);
  return {
    ...factor,
    levels: texts.map((text, at) => (uses.get(text) === 1 ? text : `${text} (${factor.levels[at]})`)),
  };
}

/**
 * Times stored in steps of `unit` milliseconds, with 1970 at `epoch` steps, as milliseconds since 1970. One that is
 * finer than a millisecond is labelled by its number, so that no two merge.
 */
export function dateColumn(name: string, stored: Float64Array, unit: number, epoch = 0): Column {
  const milliseconds = stored.map((time) => {
    const whole = Math.round(time * unit);
    return whole / unit === time ? whole - epoch * unit : (time - epoch) * unit;
  });
  return namedNumbers(name, milliseconds, (time) => (Number.isInteger(time) ? dateLabel(new Date(time)) : ""));
}

/** The variable labels that are not empty, by column. */
export function variableLabels(variables: readonly { name: string; label: string }[]): Record<string, string> {
  return Object.fromEntries(variables.flatMap(({ name, label }) => (label === "" ? [] : [[name, label]])));
}
