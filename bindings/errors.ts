import { closest, distance } from "fastest-levenshtein";

const KIND = Symbol.for("multiway-lasso.error");

/** Every error that the library throws on purpose. `code` is stable; the message names the cause and the remedy. */
export class MultiwayLassoError extends Error {
  override name = "MultiwayLassoError";
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }

  get [KIND](): string {
    return this.name;
  }

  /** Under `require` each entry point has its own copy of these classes, and `instanceof` must hold across them. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const kind = (value as MultiwayLassoError | null | undefined)?.[KIND];
    // biome-ignore lint/complexity/noThisInStatic: `this` is the subclass asked about.
    return kind !== undefined && (this === MultiwayLassoError || kind === new this("", "").name);
  }
}

/** The call is wrong whatever the data: an unknown option or column, or terms that do not parse. */
export class UsageError extends MultiwayLassoError {
  override name = "UsageError";
}

/** The data cannot answer the question as asked. */
export class DataError extends MultiwayLassoError {
  override name = "DataError";
}

/** The job is past a stated limit, or past what this runtime can do. */
export class LimitError extends MultiwayLassoError {
  override name = "LimitError";
}

/** Something to know before trusting a result. */
export interface Warning {
  code: string;
  message: string;
}

/** Adds warnings, but none that the list has already. */
export function warnOnce(warnings: Warning[], ...more: Warning[]): void {
  for (const warning of more) if (!warnings.some(({ message }) => message === warning.message)) warnings.push(warning);
}

/** A sentence that offers the known name nearest to a mistyped one, if it is near. Otherwise it lists the first few. */
export function suggestion(name: string, known: readonly string[], mostListed?: number): string {
  if (known.length === 0) return "";
  const lowered = known.map((candidate) => candidate.toLowerCase());
  const typed = name.toLowerCase().slice(0, 200);
  const nearest = closest(typed, lowered);
  const longest = Math.max(typed.length, nearest.length);
  const sorted = (text: string): string => [...text].sort().join("");
  // Two letters that are swapped are two edits, but one slip.
  const slips = distance(typed, nearest) - Number(sorted(typed) === sorted(nearest));
  const completions = typed.length > 2 ? lowered.filter((candidate) => candidate.startsWith(typed)) : [];
  const isNear = slips < longest && slips <= Math.max(1, longest / 3.5);
  const match = isNear ? nearest : completions.length === 1 ? completions[0] : undefined;
  if (match !== undefined) return ` Did you mean "${known[lowered.indexOf(match)]}"?`;
  return ` Choose among ${listed(known, mostListed)}.`;
}

/** Names for a message, cut short when there are many. */
export function listed(names: readonly string[], most = 8): string {
  const shown = names.slice(0, most).join(", ");
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Thousands separators without Intl, which takes longer to load than a small fit takes to run. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}
