// Checks of one option each. They return the value, or throw an error that says what was wanted.
import { suggestion, UsageError } from "./errors.js";

/** What Stata, fixest and others call our options, in lower case and without punctuation. */
export const OPTION_SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    y: "outcome depvar",
    d: "treatment treat endog",
    controls: "x covariates",
    absorb: "fe fixef fixedeffects",
    instruments: "iv z",
    subset: "if where filter",
    panel: "panelid xtset tsset",
    weights: "aweight pweight aw pw",
    frequencyWeights: "fweight fw",
    base: "ref reference",
    variance: "vce vcov",
  }).flatMap(([option, names]) => names.split(" ").map((name) => [name, option] as const)),
);

export function requireKnownKeys(what: string, given: unknown, known: readonly string[]): void {
  if (typeof given !== "object" || given === null || Array.isArray(given)) {
    throw new UsageError("bad-option", `Give the ${what}s as an object.`);
  }
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  const synonym = OPTION_SYNONYMS.get(unknown.replace(/[-_.]/g, "").toLowerCase());
  const hint = synonym && known.includes(synonym) ? ` Here it is called "${synonym}".` : suggestion(unknown, known);
  throw new UsageError("unknown-option", `There is no ${what} "${unknown}".${hint}`);
}

export function choice<Choice extends string>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  const hint = suggestion(String(value), choices);
  throw new UsageError(
    "bad-option",
    `${name} is one of ${choices.join(", ")}, not "${value}".${hint.endsWith("?") ? hint : ""}`,
  );
}

export function checkedNumber(
  name: string,
  value: unknown,
  wanted: string,
  isValid: (value: number) => boolean,
): number {
  if (typeof value === "number" && Number.isFinite(value) && isValid(value)) return value;
  throw new UsageError(
    "bad-option",
    `${name} must be ${wanted}, not ${typeof value === "string" ? `"${value}"` : value}.`,
  );
}

export function wholeNumber(name: string, value: unknown, least: number): number {
  return checkedNumber(
    name,
    value,
    `a whole number, ${least} or more`,
    (count) => Number.isSafeInteger(count) && count >= least,
  );
}

export function flag(name: string, value: unknown): boolean {
  if (typeof value === "boolean") return value;
  throw new UsageError("bad-option", `${name} must be true or false, not ${JSON.stringify(value)}.`);
}

export function namesOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}
